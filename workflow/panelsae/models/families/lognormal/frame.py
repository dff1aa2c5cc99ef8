"""The mean of exp(x'b) over a cell's units outside the sample, which their mean x does not give."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from panelsae.arrays import Floats, Indices, divide
from panelsae.errors import InputError, Problem, listing
from panelsae.models.inputs.columns import (
    numbered,
    positive_numbers,
)
from panelsae.models.inputs.formula import ModelFormula
from panelsae.models.inputs.keys import key_columns
from panelsae.models.inputs.unit_data import UnitData


@dataclass(frozen=True)
class Frame:
    """The population's units. `share` adds up to 1 in a cell.

    concentration: for each cell, the sum of its units' squared shares.
    """

    x: Floats
    cell: Indices
    share: Floats
    concentration: Floats


def cells_of_frame(population: pd.DataFrame | None, formula: ModelFormula) -> pd.DataFrame | None:
    """One row for each cell, with its N, if `population` lists units; otherwise None."""
    if population is None or "N" in (table := numbered(population, "population")):
        return None
    keys = key_columns(table, "population")
    if not (repeated := table.duplicated(keys)).any() and not _counts_units(table, formula):
        return None
    counts = pd.Series(_units_in_rows(table, formula), table.index)
    return table.assign(N=counts.groupby([table[key] for key in keys]).transform("sum"))[~repeated]


def _counts_units(table: pd.DataFrame, formula: ModelFormula) -> bool:
    return "units" in table and "units" not in formula.covariates


def _units_in_rows(table: pd.DataFrame, formula: ModelFormula) -> Floats:
    if not _counts_units(table, formula):
        return np.ones(len(table))
    return positive_numbers(table, "units", "population", "Leave out the empty rows.")


def read_frame(
    units: UnitData, population: pd.DataFrame, formula: ModelFormula
) -> tuple[UnitData, Frame]:
    """The frame, and the units with its mean covariates. Without periods it serves them all."""
    table, grid = numbered(population, "population"), units.grid
    weight = counts = _units_in_rows(table, formula)
    if "weight" in table:
        weight = positive_numbers(table, "weight", "population", "Leave out the empty units.")
    squares = weight**2 / counts
    if "squared_weights" in table:
        squares = positive_numbers(table, "squared_weights", "population", "Correct them.")
    if grid.periods is not None and "period" not in table:
        periods = len(grid.periods)
        table = table.loc[table.index.repeat(periods)]
        weight, squares = weight.repeat(periods), squares.repeat(periods)
        table = table.assign(period=grid.periods.take(np.arange(len(table)) % periods))
    terms, (_, x) = formula.design({"data": units.table, "population": table})
    if terms != units.terms:
        cause = f"no sampled unit has {listing(set(terms) - set(units.terms))}"
        raise InputError(Problem("population", cause, "Merge that category with another."))
    cell = grid.locate(table)
    total, squares = (
        np.bincount(cell, each, units.wanted.size).astype(float) for each in (weight, squares)
    )
    frame = Frame(x, cell, weight / total[cell], divide(squares, total**2, otherwise=0.0))
    means = np.asarray(_by_cell(frame.share, cell, units) @ x)
    return replace(units, target_x=means.reshape(units.target_x.shape)), frame


class OutsideCovariates:
    """Rows of covariates, whose signed weights leave each cell's units outside the sample."""

    def __init__(self, units: UnitData, share: Floats, frame: Frame | None) -> None:
        self._shape = units.grid.shape
        self._deviations = np.zeros((1, len(units.terms)))
        sampled = np.where(units.sampled_share < 1, units.sampled_share, 0).ravel()
        if frame is None:
            cells = np.flatnonzero(np.ones(self._shape))
            means = np.asarray(_by_cell(share, units.cell, units) @ units.x)
            outside = units.target_x.reshape(means.shape) - sampled[:, None] * means
            self._x = outside / (1 - sampled[:, None])
            self._weights = _by_cell(np.ones(len(cells)), cells, units)
            deviations = units.x - means[units.cell]
            if np.any(np.abs(deviations) > 1e-9 * np.abs(units.x).max(axis=0)):
                self._deviations = deviations
        else:
            cell = np.concatenate([frame.cell, units.cell])
            signed = np.concatenate([frame.share, -sampled[units.cell] * share])
            self._x = np.concatenate([frame.x, units.x])
            self._weights = _by_cell(signed / (1 - sampled[cell]), cell, units)
        self._wanted = units.wanted.ravel()

    @property
    def is_approximate(self) -> bool:
        """Whether the sample's spread of x within cells stands in for the population's."""
        return len(self._deviations) > 1

    @property
    def rows(self) -> int:
        return len(self._x)

    def log_mean(self, coefficients: Floats) -> Floats:
        """log of the mean of exp(x'b) on the grid, for one b or a batch."""
        means = (self._weights @ np.exp(self._x @ coefficients.T)).T
        with np.errstate(invalid="ignore", divide="ignore"):
            logs = np.log(np.where(self._wanted, means, 1))
        logs += np.log(np.exp(coefficients @ self._deviations.T).mean(axis=-1))[..., None]
        return np.asarray(logs.reshape(*coefficients.shape[:-1], *self._shape))

    def gradient(self, coefficients: Floats) -> Floats:
        """The derivative of `log_mean`, (areas, T, terms)."""
        values, spread = np.exp(self._x @ coefficients), np.exp(self._deviations @ coefficients)
        means = np.where(self._wanted, self._weights @ values, 1)
        slopes = self._weights @ (values[:, None] * self._x) / means[:, None]
        slopes += spread @ self._deviations / spread.sum()
        return np.asarray(slopes.reshape(*self._shape, -1))


def _by_cell(weights: Floats, cell: Indices, units: UnitData) -> "csr_array[np.float64]":
    return csr_array((weights, (cell, np.arange(len(cell)))), (units.wanted.size, len(cell)))
