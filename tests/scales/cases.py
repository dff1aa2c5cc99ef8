"""Small unbalanced samples, and dense textbook algebra to check the models against."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import expit

KEYS = ["area", "period"]


@cache
def counts(areas=12, periods=5, rate=-2.0, seed=0):
    """Panels that stay for three periods. Area 0 has no sample, and area 1 lacks a period."""
    rng = np.random.default_rng(seed)
    cells = pd.MultiIndex.from_product([range(areas), range(1, periods + 1)], names=KEYS)
    cells = cells.to_frame(index=False).assign(x=rng.normal(size=areas * periods))
    eta = rate + 0.3 * cells["x"] + rng.normal(0, 0.5, areas)[cells["area"]]
    cells["eta"] = eta + rng.normal(0, 0.35, areas * periods)
    units = cells.merge(pd.DataFrame({"wave": [0, 1, 2]}), how="cross")
    units = units.query("area > 0 and not (area == 1 and period == 2)").reset_index(drop=True)
    units["panel"] = units["period"] + units["wave"]
    panel = rng.normal(0, 0.4, (areas, periods + 3))[units["area"], units["panel"]]
    units["trials"] = rng.integers(5, 90, len(units))
    units["events"] = rng.binomial(units["trials"], expit(units["eta"] + panel))
    return units.drop(columns="eta"), cells


@cache
def consumption(areas=20, periods=3, size=60, error_variances=(0.01, 0.12), seed=0):
    """A sample of 2 to 9 units a cell, none in area 0, and the population that it came from."""
    rng = np.random.default_rng(seed)
    area = np.repeat(np.arange(areas), periods * size)
    period = np.tile(np.repeat(np.arange(1, periods + 1), size), areas)
    w, variance = rng.normal(3, 0.5, areas), np.resize(error_variances, areas)
    effects = (0.8 * w + rng.normal(0, 0.25, areas))[area]
    effects += rng.normal(0, 0.15, (areas, periods + 1))[area, period]
    x = rng.gamma(2, 0.4, len(area))
    population = pd.DataFrame({"area": area, "period": period, "x": x}).assign(
        w=rng.normal(w, np.sqrt(variance))[area],
        w_variance=variance[area],
        y=rng.lognormal(1 + 0.7 * x + effects, 0.5),
    )
    taken = (np.arange(len(area)) % size < 2 + (area + period) % 8) & (area > 0)
    return population[taken], population


def effect_covariance(parameters, rows, columns):
    """Of v + u, between the rows of two tables."""
    lag = np.abs(rows["period"].to_numpy()[:, None] - columns["period"].to_numpy())
    rho = parameters["rho"]
    series = parameters["sigma2_innovation"] / (1 - rho**2) * rho**lag
    return same(rows, columns, "area") * (parameters["sigma2_v"] + series)


def same(rows, columns, name):
    return rows[name].to_numpy()[:, None] == columns[name].to_numpy()


def design(table, *names):
    return np.column_stack([np.ones(len(table)), *(table[name] for name in names)])
