"""What a cell is, and how cells lie in arrays.

A cell is one place in one period, and where there are groups, in one group. An array on a grid has
a row for each place, and a column for each of a place's cells: by period, then by group.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.arrays import Flags, Floats, Indices, diagonal, divide
from panelsae.errors import listing
from panelsae.periods import parse_period, sorted_periods

CELL = ["area", "period"]
PROVINCE_CELL = ["province", "period"]
# Two cells of one area, as a table of covariances names them.
PAIR = [*CELL, "other_period"]
# Below this many codes, a dict matches them faster than pandas does.
_FEW = 1000
_TEXT = pd.api.types.pandas_dtype("str")


@dataclass(frozen=True)
class Grid:
    """`level` is the column that holds a place's code. Cells are numbered row by row.

    Codes keep the types that they were given in. A model without time has no `periods`.
    """

    places: "pd.Index[Any]"
    periods: "pd.Index[Any] | None" = None
    groups: "pd.Index[Any] | None" = None
    level: str = "area"

    @classmethod
    def by_group(cls, areas: Iterable[str], periods: Iterable[str], groups: Iterable[str]) -> Self:
        places, times, cells = (pd.Index([*each], dtype="str") for each in (areas, periods, groups))
        return cls(places, times, cells)

    @classmethod
    def of(cls, table: pd.DataFrame, level: str = "area") -> Self:
        """Of one of the pipeline's tables: its places as they come, its periods by the calendar."""
        periods = pd.Index(sorted_periods(table["period"].unique()), dtype="str")
        return cls(pd.Index(table[level].unique(), dtype="str"), periods, level=level)

    @cached_property
    def axes(self) -> dict[str, "pd.Index[Any]"]:
        """Each key with its codes."""
        every = {self.level: self.places, "period": self.periods, "group": self.groups}
        return {key: codes for key, codes in every.items() if codes is not None}

    @cached_property
    def shape(self) -> tuple[int, int]:
        places, *others = map(len, self.axes.values())
        return places, math.prod(others)

    @cached_property
    def times(self) -> Floats:
        """Each column's place in the calendar."""
        times = [0] if self.periods is None else [calendar_position(p)[0] for p in self.periods]
        return np.repeat(np.array(times, dtype=float), self.shape[1] // len(times))

    def locate(self, table: pd.DataFrame) -> Indices:
        """Each row's cell, or -1 for a row that is not on the grid."""
        found = [positions(codes, table[key]) for key, codes in self.axes.items()]
        cells = np.ravel_multi_index(found, [*map(len, self.axes.values())], mode="clip")
        return np.where(np.min(found, axis=0) < 0, -1, cells)

    def keys(self, cells: Indices | None = None) -> dict[str, Any]:
        """The key columns of some cells, or of all."""
        cells = np.arange(math.prod(self.shape)) if cells is None else cells
        found = np.unravel_index(cells, [*map(len, self.axes.values())])
        return {key: self.axes[key].take(at) for key, at in zip(self.axes, found, strict=True)}

    def table(self, **columns: NDArray[Any]) -> pd.DataFrame:
        """One row a cell."""
        return pd.DataFrame(self.keys() | {name: each.ravel() for name, each in columns.items()})

    def values(self, table: pd.DataFrame | None, column: str) -> Floats:
        """A column as an array, with NaN where the table, the column or the row is absent."""
        if table is None or column not in table:
            return np.full(self.shape, np.nan)
        return self.columns(table, column)[0]

    def columns(self, table: pd.DataFrame, *names: str) -> list[Floats]:
        """As `values` of each, for the price of finding the rows once."""
        cells = self.locate(table)
        arrays = [np.full(self.shape, np.nan) for _ in names]
        for given, values in zip(floats_of(table, *names), arrays, strict=True):
            values.flat[cells[cells >= 0]] = given[cells >= 0]
        return arrays

    def pairs(self, covariances: Floats) -> pd.DataFrame:
        """Each place's pairs of cells that covary, each once, the earlier first."""
        place, first, second = np.nonzero(np.triu(covariances, 1))
        keys, others = (self.keys(place * self.shape[1] + column) for column in (first, second))
        keys |= {f"other_{key}": others[key] for key in others if key != self.level}
        return pd.DataFrame({**keys, "covariance": covariances[place, first, second]})

    def covariances(self, pairs: pd.DataFrame | None, variances: Floats) -> Floats:
        """The way back from `pairs`: each place's matrix. An absent pair does not covary."""
        width = self.shape[1]
        matrices = np.zeros((*self.shape, width))
        if pairs is not None:
            others = {key: pairs[f"other_{key}"] for key in self.axes if key != self.level}
            first, second = self.locate(pairs), self.locate(pairs.assign(**others))
            inside = (first >= 0) & (second >= 0)
            (place, first), second = np.divmod(first[inside], width), second[inside] % width
            values = pairs["covariance"].to_numpy(float)[inside]
            matrices[place, first, second] = matrices[place, second, first] = values
        diagonal(matrices)[:] = variances
        return matrices

    def names(self, marked: Flags) -> list[str]:
        """The marked cells for a message, such as 3201 (2021Q1)."""
        keys = zip(*self.keys(np.flatnonzero(marked)).values(), strict=True)
        return [cell_name(*key) for key in keys]


@dataclass(frozen=True)
class Nesting:
    """Areas within provinces. `province_of` is each area's row among the provinces."""

    areas: Grid
    provinces: Grid
    province_of: Indices

    @classmethod
    def of(cls, areas: pd.DataFrame, grid: Grid) -> Self:
        """With the columns of `grid`. Areas stay in their table's order, and 2 comes before 10."""
        codes = sorted(set(areas["province"]), key=lambda code: (len(code), code))
        provinces = replace(grid, places=pd.Index(codes, dtype="str"), level="province")
        province_of = positions(provinces.places, areas["province"])
        return cls(
            replace(grid, places=pd.Index(areas["area"], dtype="str")), provinces, province_of
        )

    def sum(self, values: NDArray[Any]) -> Floats:
        """Add the first axis up, from areas to provinces."""
        sums = np.zeros((len(self.provinces.places), *values.shape[1:]))
        np.add.at(sums, self.province_of, values.astype(float))
        return sums

    def shares(self, weights: Floats) -> Floats:
        """Weights that add up to 1 in each of a province's cells, or are all 0. NaN counts as 0."""
        weights = np.nan_to_num(weights)
        return divide(weights, self.sum(weights)[self.province_of], otherwise=0.0)


def floats_of(table: pd.DataFrame, *names: str) -> list[Floats]:
    """Each column, with NaN where it is empty or absent."""
    absent = np.full(len(table), np.nan)
    return [table[x].to_numpy(float, na_value=np.nan) if x in table else absent for x in names]


def cell_name(place: object, *within: object) -> str:
    return f"{place} ({', '.join(map(str, within))})" if within else str(place)


def cell_listing(keys: pd.DataFrame) -> str:
    """The rows of a table of keys, for a message."""
    return listing(cell_name(*key) for key in keys.itertuples(index=False))


def positions(codes: "pd.Index[Any]", column: "pd.Series[Any]") -> Indices:
    """Where each value stands among the codes, or -1."""
    if len(column) + len(codes) < _FEW and column.dtype == codes.dtype == _TEXT:
        known = {code: at for at, code in enumerate(codes.to_numpy(object))}
        return np.array([known.get(code, -1) for code in column.to_numpy(object)], dtype=np.intp)
    # Text is matched far faster once for each distinct code than once for each row.
    rows, distinct = pd.factorize(column, use_na_sentinel=False)
    return codes.get_indexer(distinct)[rows]


def calendar_position(period: object) -> tuple[float, object]:
    """Of a label, a whole number or a pandas Period; and its frequency."""
    if isinstance(period, pd.Period):
        return period.ordinal, period.freqstr
    if isinstance(period, Real):
        if not float(period).is_integer():
            raise ValueError("it is not a whole number")
        return float(period), None
    parsed = parse_period(str(period))
    return parsed.ordinal, parsed.per_year
