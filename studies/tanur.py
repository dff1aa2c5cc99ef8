"""The simulation of Tanur and Kurnia (2022), with a measurement error really drawn.

Two periods, 27 areas, and a population a hundred times the sample. Each of the 27 scenarios has
several populations, and each population several samples. Errors are those of an area in a period.
"""

from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import typer

import panelsae
from panelsae.models.catalogue import specification
from panelsae.simulation.population import autoregression
from studies.replicates import run_all

SAMPLE_SIZES = (
    *(40, 44, 31, 31, 36, 39, 26, 31, 40, 26, 26, 31, 29, 16),
    *(29, 23, 16, 10, 6, 7, 29, 5, 12, 11, 3, 10, 4),
)
SLOPE, SIGMA2_INNOVATION, SIGMA2_E = 0.92, 0.01, 0.12
FORMULA = "y ~ x1 + x2 + w"
ESTIMATORS = {
    "default": specification("unit_ar1_me"),
    "paper": specification("unit_ar1_me", predictor="paper"),
    "plain": specification("unit_ar1_log", predictor="plain"),
}


@dataclass(frozen=True)
class Scenario:
    """The areas take `error_variances` in turn. `unsampled` further areas have no sample."""

    rho: float
    sigma2_v: float
    sigma2_w: float
    error_variances: tuple[float, ...]
    unsampled: int = 0


SCENARIOS = [
    Scenario(rho, sigma2_v, sigma2_w, (sigma2_w / 3,))
    for rho, sigma2_v, sigma2_w in product((0.1, 0.5, 0.9), (0.006, 0.06, 0.6), (0.002, 0.02, 0.2))
]
UNEQUAL_ERRORS = Scenario(0.5, 0.006, 0.2, (0.005, 0.2), unsampled=10)


def draw_population(scenario: Scenario, rng: np.random.Generator) -> pd.DataFrame:
    """One row for each unit and period; `n` is its cell's sample size."""
    sizes = np.array([*SAMPLE_SIZES, *[0] * scenario.unsampled])
    area = np.tile(np.repeat(np.arange(len(sizes)), np.maximum(100 * sizes, 300)), 2)
    period = np.repeat([0, 1], len(area) // 2)
    w = rng.normal(13, scenario.sigma2_w**0.5, len(sizes))
    variance = np.resize(scenario.error_variances, len(sizes))
    u = autoregression(scenario.rho, 2, len(sizes), rng)
    u *= (SIGMA2_INNOVATION / (1 - scenario.rho**2)) ** 0.5
    effects = SLOPE * w + rng.normal(0, scenario.sigma2_v**0.5, len(sizes)) + u
    x1, x2 = rng.uniform(0, 0.03, len(area)), rng.uniform(0, 0.0003, len(area))
    logs = 0.96 - 9.34 * x1 + 4186.77 * x2 + effects[period, area]
    return pd.DataFrame(
        {
            "area": area,
            "period": period + 1,
            "n": sizes[area],
            "x1": x1,
            "x2": x2,
            "w": rng.normal(w, variance**0.5)[area],
            "w_variance": variance[area],
            "y": rng.lognormal(logs, SIGMA2_E**0.5),
        }
    )


def draw_sample(population: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    cells, sizes = population.groupby(["area", "period"]).indices, population["n"].to_numpy()
    rows = [rng.choice(each, sizes[each[0]], replace=False) for each in cells.values()]
    return population.iloc[np.concatenate(rows)]


def score_population(samples: int, case: tuple[int, int]) -> pd.DataFrame:
    """Each estimator's relative bias, RMSE and CV over the samples, averaged over the cells."""
    scenario, rng = SCENARIOS[case[0]], np.random.default_rng(case)
    population = draw_population(scenario, rng)
    truth = population.groupby(["area", "period"])["y"].mean().to_numpy()
    drawn, rows = [draw_sample(population, rng) for _ in range(samples)], []
    for name, model in ESTIMATORS.items():
        fits = (panelsae.fit(model, FORMULA, each, population=population) for each in drawn)
        estimates, mse = np.stack([fit.estimates[["estimate", "mse"]] for fit in fits], axis=0).T
        errors = estimates.T - truth
        rmse = np.sqrt((errors**2).mean(axis=0))
        rows.append(
            {
                **{key: getattr(scenario, key) for key in ("rho", "sigma2_v", "sigma2_w")},
                "estimator": name,
                "relative_bias": (errors / truth).mean(),
                "rmse": rmse.mean(),
                "cv": 100 * (rmse / truth).mean(),
                "covered": 100 * (np.abs(errors) < 1.96 * np.sqrt(mse.T)).mean(),
            }
        )
    return pd.DataFrame(rows)


def score_unequal_errors(seed: int) -> pd.DataFrame:
    rng = np.random.default_rng(seed)
    population = draw_population(UNEQUAL_ERRORS, rng)
    cells, sample = population.groupby(["area", "period"]).mean(), draw_sample(population, rng)
    groups = pd.cut(cells["n"], [-1, 0, 10, 100], labels=["unsampled", "up to 10", "larger"])
    tables = []
    for name in ("unit_ar1_me", "unit_ar1_log"):
        fit = panelsae.fit(name, FORMULA, sample, population=population)
        estimates = fit.estimates.set_index(["area", "period"])
        errors = estimates["estimate"] - cells["y"]
        scores = {
            "sample": groups,
            "error_variance": cells["w_variance"].round(3),
            "squared": (errors / estimates["estimate"]) ** 2,
            "covered": 100 * (errors.abs() < 1.96 * np.sqrt(estimates["mse"])),
        }
        slope = fit.coefficients["estimate"].iloc[-1]
        tables.append(pd.DataFrame(scores).assign(model=name, slope=slope, seed=seed))
    return pd.concat(tables)


def main(populations: int = 4, samples: int = 12, further: int = 300) -> None:
    cases = list(product(range(len(SCENARIOS)), range(populations)))
    scores = pd.concat(run_all(partial(score_population, samples), cases, "Populations"))
    table = scores.groupby(["rho", "sigma2_v", "sigma2_w", "estimator"]).mean().unstack()
    print(table.round(4).to_string(), end="\n\n")
    cells = pd.concat(run_all(score_unequal_errors, range(further), "Unequal errors"))
    groups = cells.groupby(["sample", "error_variance", "model"])[["squared", "covered"]].mean()
    groups["cv"] = 100 * groups.pop("squared") ** 0.5
    print(groups.unstack().round(1).to_string(), end=f"\n\nThe coefficient, truly {SLOPE}:\n")
    slopes = cells.groupby(["model", "seed"])["slope"].first().groupby("model")
    print(slopes.agg(["mean", "sem", "median"]).round(3).to_string())


if __name__ == "__main__":
    typer.run(main)
