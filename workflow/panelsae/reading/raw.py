"""A table as its file holds it, before any cell is given a meaning."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.reading import limits
from panelsae.reading.names import matching_names, name_key, tidy_name

# How R, Stata, SAS, databases, spreadsheets and printed tables write that there is no value.
_NO_VALUE = (
    *("na", "n/a", "n.a.", "nan", "<na>", "null", "\\n", "#n/a", "#null!"),
    *(".", "..", "...", "\u2026", "-", "\u2013", "\u2014"),
)


@dataclass(frozen=True)
class Request:
    """The file as the user names it, and the columns to load if it has them."""

    file: str
    read: ReadSettings
    names: Sequence[str]
    everything: bool = False

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(name_key(self.read.columns.get(name, name)) for name in self.names)

    def select(self, header: Sequence[str]) -> dict[int, str]:
        """The columns to load, by position."""
        limits.check_column_count(self.file, len(header))
        skipped = {"", *map(name_key, self.read.skip)}
        chosen = {
            position: tidy_name(name)
            for position, name in enumerate(header)
            if (key := name_key(name)) not in skipped and (self.everything or key in self.keys)
        }
        if twice := [name for name, count in Counter(chosen.values()).items() if count > 1]:
            raise self.error(f"has more than one column named {listing(twice)}.", "Rename one.")
        return chosen

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(Problem(self.file, cause, remedy))

    def damaged(self, kind: str) -> InputError:
        cause = f"is truncated or damaged, and cannot be read as {kind}."
        return self.error(cause, "Copy or export the file again.")


@dataclass(frozen=True)
class RawTable:
    """`cells` is indexed by row number: as an editor shows it, or from 1 where there is no header.

    A column is trimmed text, or floats where the file stores numbers, or objects where it has both.
    """

    file: str
    read: ReadSettings
    format: str
    header: list[str]
    cells: pd.DataFrame
    labels: Mapping[str, Mapping[object, str]] = field(default_factory=dict)
    skipped_rows: int = 0
    ends_abruptly: bool = False

    def find(self, name: str, taken: Collection[str] = ()) -> str | None:
        """The loaded column that `name` means."""
        wanted = self.read.columns.get(name, name)
        free = [column for column in self.cells if column == wanted or column not in taken]
        found = matching_names(wanted, map(str, free))
        if len(found) > 1:
            cause = f"'{wanted}' could mean any of the columns {listing(found)}."
            raise InputError(Problem(self.file, cause, "Spell it as the file does, or rename one."))
        return found[0] if found else None

    @property
    def lacks_header(self) -> bool:
        """Where nothing matched, the supposed header may be a person's record: never show it."""
        is_numeric = (not re.search(r"[^\W\d]", name) for name in self.header if name)
        return self.cells.columns.empty and any(is_numeric)

    def missing_column(self, name: str, remedy: str, also: Collection[str] = ()) -> Problem:
        wanted = self.read.columns.get(name, name)
        names = [column for column in self.header if column]
        cause = f"has no column '{wanted}'."
        if self.lacks_header:
            return Problem(self.file, f"{cause} It seems to have no row of column names.", remedy)
        hint = suggestion(wanted, [*names, *also]) or f" Its columns are {listing(names, 20)}."
        return Problem(self.file, cause + hint, remedy)

    def place(self, *columns: str) -> str:
        return f"{self.file}, column {' and '.join(columns)}"

    def rows(self, wanted: NDArray[np.bool_]) -> "RawTable":
        return self if wanted.all() else replace(self, cells=self.cells[wanted])

    def missing_codes(self, name: str, *, general: bool) -> list[str]:
        """Those that the config names for this column; if `general`, also those for all."""
        if isinstance(self.read.missing, list):
            return self.read.missing if general else []
        return [
            code
            for given, listed in self.read.missing.items()
            if name_key(self.read.columns.get(given, given)) == name_key(name)
            for code in listed
        ]

    def column(self, name: str) -> pd.Series:
        """The cells, without the missing codes that the config names for this very column."""
        return _without(self.cells[name], self.missing_codes(name, general=False))

    def present(self, name: str) -> pd.Series:
        """As `column`, and also without the usual words for a missing value."""
        return _without(self.column(name), _NO_VALUE)

    def measured(self, name: str) -> pd.Series:
        """As `present`, and also without the missing codes that the config names for all."""
        return _without(self.cells[name], [*_NO_VALUE, *self.missing_codes(name, general=True)])

    def labelled(self, name: str) -> pd.Series:
        """The cells, with each value that has a label replaced by it."""
        cells, labels = self.column(name), self.labels.get(name)
        return cells.map(lambda value: labels.get(value, value)) if labels else cells


def on_distinct(cells: pd.Series, convert: Callable[[pd.Series], pd.Series]) -> pd.Series:
    """Convert each distinct value once. Missing cells stay missing."""
    positions, distinct = pd.factorize(cells)
    converted = convert(pd.Series(distinct)).array.take(positions, allow_fill=True)
    return pd.Series(converted, index=cells.index)


def as_text(cells: pd.Series) -> pd.Series:
    """Trimmed text, in which the number 3201.0 is 3201 and an empty cell is missing."""
    if cells.dtype != "str":
        cells = on_distinct(cells, lambda distinct: distinct.map(cell_text).astype("str"))
    cells = cells.str.strip()
    is_empty = cells == ""
    return cells.mask(is_empty) if is_empty.any() else cells


def cell_text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return np.format_float_positional(value, trim="-")
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d")
    return str(value)


def numeric_codes(codes: Sequence[str]) -> list[float]:
    return pd.to_numeric(pd.Series(codes), errors="coerce").dropna().astype(float).tolist()


def _without(cells: pd.Series, codes: Sequence[str]) -> pd.Series:
    if not codes:
        return cells
    numbers = numeric_codes(codes)
    if cells.dtype == float:
        return cells.mask(cells.isin(numbers))
    distinct = pd.Series(cells.unique()).dropna()
    text = as_text(distinct).str.lower()
    if numbers:  # 099 and 99.0 are 99. Whether 99.000 is, shows only once it is read as a number.
        text = text.str.replace(r"^0*(-?\d+)([.,]0{1,2})?$", r"\1", regex=True)
    absent = distinct[
        text.isin([*(code.strip().lower() for code in codes), *map(cell_text, numbers)])
    ]
    return cells.mask(cells.isin(absent)) if len(absent) else cells
