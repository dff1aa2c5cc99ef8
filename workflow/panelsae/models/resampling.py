"""Compare estimators by resampling each cell's units, as Surida, Kurnia and Muchlisoh do.

The sample stands for the population, so its cell means count as the truth. They hold the original
sampling error, which no model should follow: the comparison favours the direct estimator.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from warnings import warn

import numpy as np
import pandas as pd

from panelsae.cells import CELL
from panelsae.errors import FitError, InputError, Problem, UnusedInputWarning
from panelsae.models.api import fit_model
from panelsae.models.catalogue import specification
from panelsae.models.families.rates.counts import read_counts
from panelsae.models.inputs.unit_data import read_unit_data
from panelsae.models.request import FitRequest
from panelsae.models.specification import ModelSpecification

_FAILURES_ALLOWED = 0.05


@dataclass(frozen=True)
class Resampling:
    """`mse`: area, period and a column for each estimator. `replicates`: those that all fitted."""

    mse: pd.DataFrame
    replicates: int

    @property
    def summary(self) -> pd.DataFrame:
        """The spread of each estimator's MSE over the cells."""
        columns = self.mse.drop(columns=CELL)
        return columns.agg(["min", "mean", "median", "std", "max"])


def resample_units(
    formula: str,
    data: pd.DataFrame,
    models: Mapping[str, ModelSpecification] | None = None,
    replicates: int = 150,
    seed: int = 0,
    maximum: float = 1.0,
) -> Resampling:
    """The MSE of the direct mean and of `models`: by default `unit_ar1` and `unit_ar1_logit`.

    `formula` and `data` are as for `unit_ar1_logit`. Each model gets the units' rates, from 0 to
    `maximum`, with their sizes.
    """
    if replicates < 1:
        raise InputError(Problem("replicates", f"it is {replicates}", "Give 1 or more."))
    models = models or {
        "unit_ar1": specification("unit_ar1"),
        "unit_ar1_logit": specification("unit_ar1_logit", maximum=maximum),
    }
    units = read_unit_data(FitRequest(formula, data), over_time=True)
    if units.weight is not None:
        cause = "resampling redraws units with equal chances, and cannot use the column weight"
        warn(f"{cause}.", UnusedInputWarning, stacklevel=2)
        units = replace(units, table=units.table.drop(columns="weight"), weight=None)
    counts, cell = read_counts(units, maximum), units.cell
    rates = maximum * counts.rates
    table = units.table.drop(columns="trials", errors="ignore")
    table = table.assign(**{units.response: rates, "size": counts.trials})
    sampled, sizes = np.unique(cell), units.counts.ravel()
    truth = units.cell_means(rates).ravel()[sampled]
    by_cell, first = np.argsort(units.draw_order), np.cumsum(sizes) - sizes
    cell = cell[by_cell]
    squares = []
    for generator in np.random.default_rng(seed).spawn(replicates):
        rows = by_cell[first[cell] + generator.integers(sizes[cell])]
        estimates = [np.bincount(cell, rates[rows])[sampled] / sizes[sampled]]
        try:
            fits = [
                fit_model(specification(model), FitRequest(formula, table.iloc[rows])).estimates
                for model in models.values()
            ]
        except FitError:
            continue
        estimates += [each.loc[each["sampled"], "estimate"].to_numpy() for each in fits]
        squares.append((np.array(estimates) - truth) ** 2)
    if replicates - len(squares) > _FAILURES_ALLOWED * replicates:
        cause = f"only {len(squares)} of {replicates} replicates could be fitted"
        raise FitError(Problem("resampling", cause, "Fix rho, or use fewer covariates."))
    columns = dict(zip(["direct", *models], np.mean(squares, axis=0), strict=True))
    return Resampling(pd.DataFrame({**units.grid.keys(sampled), **columns}), len(squares))
