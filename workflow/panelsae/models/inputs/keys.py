"""The grid of a fit, from the codes in its tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices
from panelsae.cells import CELL, Grid, calendar_position, positions
from panelsae.errors import InputError, Problem
from panelsae.models.inputs.columns import check_complete, refuse_rows, require_columns

_LONGEST_SPAN = 5000
_PERIOD_REMEDY = "Use whole numbers that count periods, labels such as 2021Q1, or pandas Periods."


def build_grid(tables: Mapping[str, pd.DataFrame], *, timed: bool) -> Grid:
    """The grid of every area and period in the named tables."""
    areas = _codes(tables, "area")
    try:
        areas = areas.sort_values()
    except TypeError:
        cause = "area codes mix numbers and text"
        raise InputError(Problem(" and ".join(tables), cause, "Give them one type.")) from None
    if not timed:
        return Grid(areas)
    periods = _codes(tables, "period")
    times = _calendar(periods, " and ".join(tables))
    return Grid(areas, periods.take(np.argsort(times)))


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
        found = [calendar_position(period) for period in periods]
    except ValueError as error:
        raise InputError(Problem(place, f"a period is unusable: {error}", _PERIOD_REMEDY)) from None
    times = np.array([time for time, _ in found], dtype=float)
    if len({frequency for _, frequency in found}) > 1:
        cause = "periods of different lengths are mixed"
    elif len(np.unique(times)) < len(times):
        cause = "two different labels stand for the same period"
    elif np.ptp(times) > _LONGEST_SPAN:
        cause = f"the periods span {np.ptp(times):.0f} steps, so they do not count periods"
    else:
        return times
    raise InputError(Problem(place, cause, _PERIOD_REMEDY))


def known_positions(grid: Grid, key: str, table: pd.DataFrame, column: str, place: str) -> Indices:
    """Where a column's codes stand on the grid's axis `key`."""
    require_columns(table, [column], place)
    found = positions(grid.axes[key], table[column])
    remedy = "Use the codes of the data, in the same type, or leave those rows out."
    refuse_rows(table, found < 0, place, f"{column} is not among the data's", remedy)
    return found


def key_columns(table: pd.DataFrame, place: str) -> list[str]:
    """`area`, and the other keys of a cell that the table has."""
    keys = [key for key in CELL if key == "area" or key in table]
    require_columns(table, keys, place)
    check_complete(table, keys, place)
    return keys
