"""The time and memory of the joint model, for 514 districts by 6 groups by 20 quarters.

The cells are drawn at the sizes of the simulated national survey's labour force.
"""

import resource
import time

import numpy as np
import pandas as pd
import typer
from scipy.special import expit

from panelsae.cells import Grid
from panelsae.crossing import Crossing
from panelsae.models.families.groups import GroupData, GroupEffects, fit_groups
from panelsae.models.group_errors import GroupErrors
from panelsae.models.links import LinkScale
from panelsae.periods import period_range

CROSSING = Crossing.of({"sex": ["men", "women"], "age": ["young", "prime", "old"]})
PERIODS = period_range("2020Q1", "2024Q4")
SIZES, LOGITS = np.array([35, 170, 20, 25, 105, 12]), np.array([-1.7, -2.9, -3.2, -1.5, -2.7, -3.3])
VARIANCES, RHO = [0.09, 0.004, 0.02, 0.015, 0.014, 0.002], 0.7


def main(districts: int = 514) -> None:
    rng, lags = np.random.default_rng(0), np.arange(len(PERIODS))
    grid = Grid(pd.Index(map(str, range(districts))), pd.Index(PERIODS), pd.Index(CROSSING.labels))
    covariance, _ = GroupEffects(grid.times, CROSSING, 1).covariance(
        np.append(np.log(VARIANCES), RHO)[None]
    )
    x = rng.normal(size=(districts, 1, 2)).repeat(grid.shape[1], axis=1)
    effects = rng.multivariate_normal(np.tile(LOGITS, len(PERIODS)), covariance[0, 0], districts)
    truth = expit(effects + x @ [0.2, -0.1])
    size = rng.poisson(np.tile(SIZES, len(PERIODS)) * rng.uniform(0.5, 1.5, (districts, 1)))
    y = 100 * rng.binomial(size, truth) / np.maximum(size, 1)
    alone = [float(lag == 0) for lag in lags]
    errors = GroupErrors(alone, [0.0] * len(lags), alone, [1.0] * len(SIZES))
    start = time.process_time()
    fit = fit_groups(
        GroupData(grid, CROSSING, y, 1.0 * size, errors, LinkScale("logit"), x, ["a", "b"])
    )
    seconds, found = time.process_time() - start, fit.prediction
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    covered = 100 * (np.abs(found.estimate - 100 * truth) < 1.96 * found.se).mean()
    print(f"{seconds:.1f} s of processor time, {megabytes:.0f} MB, {fit.rounds} rounds")
    print(f"Intervals cover {covered:.1f}%.", {k: round(v, 4) for k, v in fit.parameters.items()})


if __name__ == "__main__":
    typer.run(main)
