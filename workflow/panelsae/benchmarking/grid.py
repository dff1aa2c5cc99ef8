"""Areas, provinces and periods as array axes, and the way between tables and arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.errors import InputError, Problem, listing
from panelsae.periods import sorted_periods

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Axes:
    """Places by periods. `key` is the column that holds a place's code."""

    key: str
    places: "pd.Index[str]"
    periods: "pd.Index[str]"

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.places), len(self.periods)

    def values(self, table: pd.DataFrame | None, column: str) -> Floats:
        """A column as an array, with NaN where the table, the column or the row is absent."""
        values = np.full(self.shape, np.nan)
        if table is not None and column in table:
            rows, (place, period) = self._positions(table, ["period"])
            values[place, period] = table[column].to_numpy(float, na_value=np.nan)[rows]
        return values

    def covariance(self, pairs: pd.DataFrame | None, variances: Floats) -> Floats:
        """Each place's periods x periods matrix. An absent pair does not covary."""
        matrices = np.zeros((*self.shape, len(self.periods)))
        if pairs is not None:
            rows, (place, first, second) = self._positions(pairs, ["period", "other_period"])
            values = pairs["covariance"].to_numpy(float)[rows]
            matrices[place, first, second] = matrices[place, second, first] = values
        return with_diagonal(matrices, variances)

    def table(self, **columns: NDArray[Any]) -> pd.DataFrame:
        """One row a cell, by place and then by period."""
        index = pd.MultiIndex.from_product([self.places, self.periods], names=[self.key, "period"])
        flat = {name: values.ravel() for name, values in columns.items()}
        return pd.DataFrame(flat, index=index).reset_index()

    def names(self, cells: Mask) -> list[str]:
        return [f"{self.places[i]} ({self.periods[t]})" for i, t in np.argwhere(cells).tolist()]

    def _positions(
        self, table: pd.DataFrame, periods: list[str]
    ) -> tuple[Mask, list[NDArray[np.intp]]]:
        positions = [self.places.get_indexer(pd.Index(table[self.key]))]
        positions += [self.periods.get_indexer(pd.Index(table[column])) for column in periods]
        rows = np.logical_and.reduce([position >= 0 for position in positions])
        return rows, [position[rows] for position in positions]


@dataclass(frozen=True)
class Grid:
    """`province_of` is each area's position among the provinces."""

    areas: Axes
    provinces: Axes
    province_of: NDArray[np.intp]

    def sum(self, values: NDArray[Any]) -> Floats:
        """Add the first axis up, from areas to provinces."""
        sums = np.zeros((len(self.provinces.places), *values.shape[1:]))
        np.add.at(sums, self.province_of, values.astype(float))
        return sums

    def shares(self, weights: Floats) -> Floats:
        """Weights that add up to 1 in a province and period, or are all 0. NaN counts as 0."""
        weights = np.nan_to_num(weights)
        return divide(weights, self.sum(weights)[self.province_of], otherwise=0.0)


def make_grid(areas: pd.DataFrame, predictions: pd.DataFrame) -> Grid:
    """Areas stay in their table's order; provinces 2 and 10 come in that order."""
    periods = pd.Index(sorted_periods(predictions["period"]), dtype="str")
    codes = sorted(set(areas["province"]), key=lambda code: (len(code), code))
    provinces = pd.Index(codes, dtype="str")
    axes = Axes("area", pd.Index(areas["area"], dtype="str"), periods)
    if (absent := np.isnan(axes.values(predictions, "model"))).any():
        cause = f"there is none for {listing(axes.names(absent))}."
        raise InputError(Problem("the predictions", cause, "Predict every area in every period."))
    province_of = provinces.get_indexer(pd.Index(areas["province"]))
    return Grid(axes, Axes("province", provinces, periods), province_of)


def divide(numerator: Floats, denominator: Floats, otherwise: float = np.nan) -> Floats:
    """The quotient, or `otherwise` where the denominator is 0."""
    quotient = np.full(np.broadcast_shapes(numerator.shape, denominator.shape), otherwise)
    np.divide(numerator, denominator, out=quotient, where=denominator != 0)
    return quotient


def first_known(*choices: Floats) -> Floats:
    """In each cell, the first of the choices that is not NaN."""
    chosen = choices[0]
    for choice in choices[1:]:
        chosen = np.where(np.isnan(chosen), choice, chosen)
    return chosen


def last_known(values: Floats) -> Floats:
    """Fill a place's gaps from the period before, or failing that from the one after."""
    return pd.DataFrame(values).ffill(axis=1).bfill(axis=1).to_numpy(float)


def diagonal(matrices: Floats) -> Floats:
    return np.diagonal(matrices, axis1=1, axis2=2)


def with_diagonal(matrices: Floats, variances: Floats) -> Floats:
    steps = np.arange(matrices.shape[1])
    matrices = matrices.copy()
    matrices[:, steps, steps] = variances
    return matrices


def weighted(matrices: Floats, weights: Floats) -> Floats:
    """The covariance over time of each place's figure times its weight; 0 without weight."""
    products = weights[:, :, None] * weights[:, None, :]
    return np.where(products == 0, 0.0, products * matrices)
