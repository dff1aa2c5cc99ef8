"""Simulated direct estimates on an awkward graph."""

import numpy as np
import pandas as pd


def awkward_graph(areas, rng):
    """Unconnected groups with uneven, partly one-way weights; the last two areas are islands."""
    places = rng.random((areas - 2, 2))
    places[: areas // 4] += 5
    nearest = np.linalg.norm(places[:, None] - places, axis=2).argsort(axis=1)[:, 1:4]
    pairs = {"area": np.repeat(np.arange(areas - 2), 3), "neighbour": nearest.ravel()}
    return pd.DataFrame({**pairs, "weight": rng.uniform(0.5, 2, nearest.size)})


def sample(areas=60, periods=None, spatial_rho=0.6, seed=0):
    """data (with `truth`), neighbours, and a sampling covariance. Areas 3 and the last lack y."""
    rng = np.random.default_rng(seed)
    neighbours = awkward_graph(areas, rng)
    w = np.zeros((areas, areas))
    w[neighbours["area"], neighbours["neighbour"]] = neighbours["weight"]
    w /= np.maximum(w.sum(axis=1, keepdims=True), 1e-300)
    v = np.linalg.solve(np.eye(areas) - spatial_rho * w, rng.normal(size=areas))
    times = np.array(periods or [0])
    shape, lag = (areas, len(times)), np.abs(times[:, None] - times)
    u = rng.multivariate_normal(0 * times, 0.8 * 0.5**lag, areas) * bool(periods)
    deviation = rng.uniform(0.3, 1.1, shape)
    e = deviation * rng.multivariate_normal(0 * times, 0.4**lag, areas)
    x = rng.normal(size=shape)
    truth = 10 + x + v[:, None] + u
    data = pd.DataFrame(
        {"area": np.repeat(np.arange(areas), len(times)), "period": np.tile(times, areas)}
    )
    data = data.assign(
        x=x.ravel(), truth=truth.ravel(), y=(truth + e).ravel(), variance=deviation.ravel() ** 2
    )
    empty = data["area"].isin([3, areas - 1]) | (rng.random(len(data)) < 0.1)
    data.loc[empty, ["y", "variance"]] = np.nan
    if not periods:
        return data.drop(columns="period"), neighbours, None
    both = data.dropna().merge(data.dropna(), on="area").query("period_x < period_y")
    value = np.sqrt(both["variance_x"] * both["variance_y"]) * 0.4 ** (
        both["period_y"] - both["period_x"]
    )
    covariance = {
        "area": both["area"],
        "period": both["period_x"],
        "other_period": both["period_y"],
    }
    return data, neighbours, pd.DataFrame({**covariance, "covariance": value})
