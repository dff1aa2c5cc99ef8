"""The method of the R packages sae and emdi: draw whole censuses, and measure each."""

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices


def gini(y: Floats, weight: Floats) -> float:
    """Half the mean absolute difference over the mean."""
    order = np.argsort(y)
    y, weight = np.maximum(y[order], 0), weight[order]
    ranked = (weight * y) @ (2 * np.cumsum(weight) - weight)
    return float(ranked / (weight.sum() * (weight @ y)) - 1)


def quantile(y: Floats, weight: Floats, probability: float = 0.5) -> float:
    return float(np.quantile(y, probability, weights=weight, method="inverted_cdf"))


def poverty_by_simulation(
    regression: Floats,
    area: Indices,
    effect: Floats,
    effect_variance: Floats,
    unit_variance: float,
    line: float,
    draws: int = 200,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """The headcount and gap of each area, under the log model. `area` numbers them from 0."""
    rng, sizes = np.random.default_rng(seed), np.bincount(area)
    headcount, gap = np.zeros((2, len(sizes)))
    for _ in range(draws):
        effects = rng.normal(effect, np.sqrt(effect_variance))
        y = np.exp(regression + effects[area] + unit_variance**0.5 * rng.standard_normal(len(area)))
        headcount += np.bincount(area, y < line)
        gap += np.bincount(area, np.maximum(1 - y / line, 0))
    return 100 * headcount / draws / sizes, 100 * gap / draws / sizes


def measures_of(y: Floats, weight: Floats, line: float) -> dict[str, object]:
    lack = np.clip(1 - y / line, 0, 1)
    return {
        "headcount": 100 * np.average(y < line, weights=weight),
        "gap": 100 * np.average(lack, weights=weight),
        "severity": 100 * np.average(lack**2, weights=weight),
        "gini": gini(y, weight),
        "median": quantile(y, weight),
        "quantile_0.1": quantile(y, weight, 0.1),
        "mean": np.average(y, weights=weight),
    }


def census(
    seed: int = 0,
    areas: int = 20,
    size: int = 1500,
    sampled: int = 25,
    power: float = 0.0,
    shift: float = 0.0,
    uneven: float = 0.0,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Simulated households, and a sample of all areas but the last two."""
    rng = np.random.default_rng(seed)
    area = np.repeat(np.arange(areas), size)
    frame = pd.DataFrame({"area": area, "x": rng.normal(rng.normal(0, 0.5, areas)[area])})
    frame["weight"] = 1.0 + rng.poisson(2.5, len(frame))
    errors = 0.5 * np.exp(rng.normal(0, uneven, areas))[area] * rng.normal(size=len(frame))
    z = 0.3 * frame["x"] + rng.normal(0, 0.2, areas)[area] + errors
    relative = np.maximum(1 + power * z, 1e-3) ** (1 / power) if power else np.exp(z)
    frame["y"] = 1000 * relative - shift
    return frame, frame[(frame.index % size < sampled) & (area < areas - 2)]
