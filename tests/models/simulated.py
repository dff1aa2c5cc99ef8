"""Simulated inputs: unbalanced, with unequal sizes, a skipped period and an unsampled area."""

import numpy as np
import pandas as pd
from scipy.special import expit, logit, ndtri

PERIODS = (1, 2, 3, 5, 6)


def ar1(generator, areas, periods, rho, deviation):
    series = generator.normal(0, deviation, (areas, periods))
    for t in range(1, periods):
        series[:, t] = rho * series[:, t - 1] + np.sqrt(1 - rho**2) * series[:, t]
    return series


def cells(generator, areas, periods):
    """Every area and period, with a covariate and the true effect."""
    area, period = (part.ravel() for part in np.meshgrid(range(areas), periods, indexing="ij"))
    effects = generator.normal(0, 2, (areas, 1)) + ar1(generator, areas, max(periods), 0.5, 1.5)
    return pd.DataFrame(
        {
            "area": [f"A{number:03}" for number in area],
            "period": period,
            "x": generator.normal(1, 1, len(area)),
            "effect": effects[area, period - 1],
        }
    )


def units(seed=1, areas=12, periods=PERIODS):
    """Units in three rotating panels, and the population's table. The last area has no sample."""
    generator = np.random.default_rng(seed)
    population = cells(generator, areas, periods)
    data = population[population.area != population.area.max()]
    data = data.loc[data.index.repeat(3)].reset_index(drop=True)
    data["panel"] = data.period + data.index % 3
    data["size"] = generator.uniform(0.5, 3, len(data))
    data["x"] += generator.normal(0, 0.5, len(data))
    panel = data.groupby(["area", "panel"]).ngroup()
    noise = generator.normal(0, 1.5, panel.max() + 1)[panel] + generator.normal(0, 2, len(data))
    data["y"] = 10 + 2 * data.x + data.effect + noise / np.sqrt(data["size"])
    data = data[generator.random(len(data)) < 0.75].reset_index(drop=True)
    return data.drop(columns="effect"), population.drop(columns="effect")


def direct(seed=1, areas=20, periods=PERIODS):
    """Direct estimates, some empty, and the upper triangle of their sampling covariance."""
    generator = np.random.default_rng(seed)
    data = cells(generator, areas, periods)
    data["variance"] = generator.uniform(0.3, 2, len(data))
    errors = ar1(generator, areas, max(periods), 0.4, 1)[:, np.array(periods) - 1].ravel()
    data["y"] = 10 + 2 * data.x + data.pop("effect") + errors * np.sqrt(data.variance)
    pairs = data.merge(data, on="area", suffixes=("", "_other")).query("period < period_other")
    lag = pairs.period_other - pairs.period
    pairs["covariance"] = 0.4**lag * np.sqrt(pairs.variance * pairs.variance_other)
    pairs = pairs.rename(columns={"period_other": "other_period"})
    data.loc[(generator.random(len(data)) < 0.1) | (data.area == data.area.max()), "y"] = np.nan
    return data, pairs[["area", "period", "other_period", "covariance"]].reset_index(drop=True)


def rates(seed=1, areas=40, periods=8, rate=0.08, persons=(30, 80), spread=0.27):
    """Percentages of panels whose persons tend to keep their status, and each cell's truth."""
    generator = np.random.default_rng(seed)
    effects = generator.normal(0, spread, (areas, 1)) + ar1(generator, areas, periods, 0.7, 0.14)
    truth = expit(logit(rate) + effects + 0.3 * (np.arange(periods) == 2))
    size = generator.integers(*persons, areas)
    present = np.arange(persons[1]) < size[:, None]
    tables = []
    for panel in range(periods + 3):
        propensity = ar1(generator, present.size, 4, 0.85, 1).reshape(*present.shape, 4)
        for wave, period in enumerate(range(panel - 3, panel + 1)):
            if 0 <= period < periods:
                cases = (propensity[..., wave] < ndtri(truth[:, period, None])) & present
                columns = {"area": np.arange(areas), "period": period + 1, "panel": panel}
                tables.append(
                    pd.DataFrame({**columns, "size": size, "y": 100 * cases.sum(1) / size})
                )
    return pd.concat(tables, ignore_index=True), 100 * truth.ravel()
