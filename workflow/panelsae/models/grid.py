"""The grid of areas by periods on which a model works. Tables meet on it by code."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from panelsae.errors import InputError, Problem, listing
from panelsae.models.arrays import Floats, Indices
from panelsae.models.columns import check_complete, refuse_rows, require_columns
from panelsae.periods import parse_period

_LONGEST_SPAN = 5000
_PERIOD_REMEDY = "Use whole numbers that count periods, labels such as 2021Q1, or pandas Periods."


@dataclass(frozen=True)
class Grid:
    """Sorted areas and periods, in the types given. `times` are the periods' calendar positions.

    Without time there is one period, and `periods` is None. Cells are numbered area by area.
    """

    areas: "pd.Index[Any]"
    periods: "pd.Index[Any] | None"
    times: Floats

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.areas), len(self.times)

    def area_index(self, table: pd.DataFrame, place: str, column: str = "area") -> Indices:
        return _positions(self.areas, table, column, place)

    def period_index(self, table: pd.DataFrame, place: str, column: str = "period") -> Indices:
        if self.periods is None:
            return np.zeros(len(table), dtype=np.intp)
        return _positions(self.periods, table, column, place)

    def cells(self, table: pd.DataFrame, place: str) -> Indices:
        return self.area_index(table, place) * len(self.times) + self.period_index(table, place)

    def keys(self, cells: Indices) -> dict[str, Any]:
        """The columns `area` and, if there is time, `period`, of the given cells."""
        area, period = np.divmod(cells, len(self.times))
        keys = {"area": self.areas.take(area)}
        return keys if self.periods is None else {**keys, "period": self.periods.take(period)}

    def describe(self, cells: Indices) -> str:
        """Cells for a message."""
        return listing(
            " in ".join(map(str, key)) for key in zip(*self.keys(cells).values(), strict=True)
        )


def build_grid(tables: Mapping[str, pd.DataFrame], *, timed: bool) -> Grid:
    """The grid of every area and period in the named tables."""
    areas = _codes(tables, "area")
    try:
        areas = areas.sort_values()
    except TypeError:
        cause = "area codes mix numbers and text"
        raise InputError(Problem(" and ".join(tables), cause, "Give them one type.")) from None
    if not timed:
        return Grid(areas, None, np.zeros(1))
    periods = _codes(tables, "period")
    times = _calendar(periods, " and ".join(tables))
    return Grid(areas, periods.take(np.argsort(times)), np.sort(times))


def in_every_period(population: pd.DataFrame, data: pd.DataFrame) -> pd.DataFrame:
    """A population table without periods holds for each period of the data."""
    if "period" in population:
        return population
    periods = data[["period"]].drop_duplicates()
    return population.merge(periods, how="cross").set_axis(population.index.repeat(len(periods)))


def _codes(tables: Mapping[str, pd.DataFrame], column: str) -> "pd.Index[Any]":
    found = []
    for place, table in tables.items():
        require_columns(table, [column], place)
        check_complete(table, [column], place)
        if len(table):
            found.append(pd.Index(table[column].unique()))
    kinds = {(isinstance(codes[0], str), isinstance(codes[0], pd.Period)) for codes in found}
    if len(kinds) > 1:
        types = " and ".join(type(codes.tolist()[0]).__name__ for codes in found)
        cause = f"the {column} codes differ in type ({types}), so none would match"
        raise InputError(Problem(" and ".join(tables), cause, "Give them one type in both."))
    codes = found[0]
    for others in found[1:]:
        if not (known := others.isin(codes)).all():
            codes = codes.append(others[~known])
    kept = isinstance(found[0].dtype, pd.CategoricalDtype) or found[0].dtype == object
    typed: pd.Index[Any] = pd.Index(codes, dtype=found[0].dtype.name) if kept else codes
    return typed


def _calendar(periods: "pd.Index[Any]", place: str) -> Floats:
    try:
        positions = [_position(period) for period in periods]
    except ValueError as error:
        raise InputError(Problem(place, f"a period is unusable: {error}", _PERIOD_REMEDY)) from None
    times = np.array([time for time, _ in positions], dtype=float)
    if len({frequency for _, frequency in positions}) > 1:
        cause = "periods of different lengths are mixed"
    elif len(np.unique(times)) < len(times):
        cause = "two different labels stand for the same period"
    elif np.ptp(times) > _LONGEST_SPAN:
        cause = f"the periods span {np.ptp(times):.0f} steps, so they do not count periods"
    else:
        return times
    raise InputError(Problem(place, cause, _PERIOD_REMEDY))


def _position(period: object) -> tuple[float, object]:
    """A period's place in the calendar, and its frequency."""
    if isinstance(period, pd.Period):
        return period.ordinal, period.freqstr
    if isinstance(period, Real):
        if not float(period).is_integer():
            raise ValueError("it is not a whole number")
        return float(period), None
    parsed = parse_period(str(period))
    return parsed.ordinal, parsed.per_year


def _positions(codes: "pd.Index[Any]", table: pd.DataFrame, column: str, place: str) -> Indices:
    require_columns(table, [column], place)
    # Text is matched far faster once for each distinct code than once for each row.
    rows, distinct = pd.factorize(table[column], use_na_sentinel=False)
    positions = codes.get_indexer(distinct)[rows]
    remedy = "Use the codes of the data, in the same type, or leave those rows out."
    refuse_rows(table, positions < 0, place, f"{column} is not among the data's", remedy)
    return positions
