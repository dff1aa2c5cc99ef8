"""Checked access to the columns of an input table. Messages give row numbers, never values."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, Indices
from panelsae.errors import InputError, Problem, listing, raise_problems, suggestion


def numbered(table: object, place: str) -> pd.DataFrame:
    """The table with its rows numbered from 1, so that a part of it still knows their places."""
    if not isinstance(table, pd.DataFrame):
        cause = f"it is a {type(table).__name__}, not a table"
        raise InputError(Problem(place, cause, "Pass a pandas DataFrame."))
    if table.columns.has_duplicates:
        cause = f"it has two columns named {listing(table.columns[table.columns.duplicated()])}"
        raise InputError(Problem(place, cause, "Rename or drop one of them."))
    return table.set_axis(pd.RangeIndex(1, len(table) + 1))


def require_columns(table: pd.DataFrame, names: Iterable[str], place: str) -> None:
    raise_problems(
        Problem(
            place,
            f"it has no column '{name}'.{suggestion(name, map(str, table.columns))}",
            f"Add it, or rename one of: {listing(table.columns, 20)}.",
        )
        for name in names
        if name not in table.columns
    )


def refuse_rows(table: pd.DataFrame, bad: Flags, place: str, cause: str, remedy: str) -> None:
    """Raise InputError for the rows marked `bad`, if there are any."""
    if bad.any():
        raise InputError(Problem(place, f"{cause} in rows {listing(table.index[bad])}", remedy))


def check_complete(table: pd.DataFrame, names: Iterable[str], place: str) -> None:
    for name in names:
        column = table[name]
        if pd.api.types.is_float_dtype(column.dtype):
            bad = ~np.isfinite(column.to_numpy(dtype=float, na_value=np.nan))
        else:
            bad = np.asarray(pd.isna(column.array))
        remedy = "Fill them in, or leave those rows out."
        refuse_rows(table, bad, place, f"{name} is missing or infinite", remedy)


def numbers(table: pd.DataFrame, name: str, place: str, *, missing: bool = False) -> Floats:
    """A column of finite numbers; NaN may stand for a missing one if `missing` is set."""
    require_columns(table, [name], place)
    column = table[name].infer_objects()
    if not pd.api.types.is_numeric_dtype(column) and column.notna().any():
        remedy = "Convert it to numbers; look for decimal commas and for codes such as '-'."
        raise InputError(Problem(place, f"{name} is not numeric", remedy))
    values = column.to_numpy(dtype=float, na_value=np.nan)
    bad = np.isinf(values) if missing else ~np.isfinite(values)
    cause = f"{name} is {'' if missing else 'missing or '}infinite"
    refuse_rows(table, bad, place, cause, "Correct them, or leave those rows out.")
    return values


def positive_numbers(table: pd.DataFrame, name: str, place: str, remedy: str) -> Floats:
    values = numbers(table, name, place)
    refuse_rows(table, values <= 0, place, f"{name} is zero or negative", remedy)
    return values


def check_unique(table: pd.DataFrame, keys: Indices, place: str, what: str) -> None:
    repeated = pd.Index(keys).duplicated(keep=False)
    remedy = f"Keep one row for each {what}."
    refuse_rows(table, repeated, place, f"there are duplicates: the same {what} appears", remedy)
