"""A table as its file holds it, before any cell is given a meaning."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Self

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
# Among words, these are words too: Nan is a province of Thailand.
_ALSO_NAMES = ("Nan", "NAN", "Na", "Null")
EXPORT_AGAIN = "Export it as CSV, SPSS, Stata, SAS, dBase, Excel, Parquet or Feather."
# From this on, a 32-bit float no longer holds every whole number.
SINGLE_LIMIT = 2**24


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
        twice = [name for name, count in Counter(chosen.values()).items() if count > 1]
        if wanted := [name for name in twice if name_key(name) in self.keys]:
            raise self.error(f"has more than one column named {listing(wanted)}.", "Rename one.")
        if twice:  # in a file without a header, these would be a person's values
            numbers = listing(at + 1 for at, name in chosen.items() if name in twice)
            remedy = "Give each column a name of its own, in a first row."
            raise self.error(f"has more than one column of one name: numbers {numbers}.", remedy)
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
    `short_floats` has the columns stored in fewer than eight bytes, each with the number from which
    it loses digits. `percentages` has the rows in which a spreadsheet shows 0.052 as 5.2%;
    it is None for the kinds of workbook in which that cannot be seen.
    `implied` has what each column of a fixed-width file was divided by, for its implied decimals.
    """

    file: str
    read: ReadSettings
    format: str
    header: list[str]
    cells: pd.DataFrame
    labels: Mapping[str, Mapping[object, str]] = field(default_factory=dict)
    skipped_rows: int = 0
    ends_abruptly: bool = False
    short_floats: Mapping[str, int] = field(default_factory=dict)
    percentages: Mapping[str, Collection[int]] | None = field(default_factory=dict)
    doubtful_header: bool = False
    implied: Mapping[str, int] = field(default_factory=dict)

    def origin(self, name: str) -> "RawTable":
        """The table whose file and settings a column has: another, if it was joined."""
        return self

    def find(self, name: str, taken: Collection[str] = ()) -> str | None:
        """The loaded column that `name` means."""
        wanted = self.read.columns.get(name, name)
        loaded = self.cells.columns.tolist()
        free = [column for column in loaded if column == wanted or column not in taken]
        found = matching_names(wanted, map(str, free))
        if len(found) > 1:
            cause = f"'{wanted}' could mean any of the columns {listing(found)}."
            raise InputError(Problem(self.file, cause, "Spell it as the file does, or rename one."))
        return found[0] if found else None

    @property
    def safe_names(self) -> list[str]:
        """The names that a message may show: none, if they could be a person's record."""
        return [] if self.doubtful_header else [name for name in self.header if name]

    def missing_column(self, name: str, remedy: str, also: Collection[str] = ()) -> Problem:
        wanted = self.read.columns.get(name, name)
        cause = f"has no column '{wanted}'."
        if self.doubtful_header:
            cause += " It seems to have no row of column names, so none are shown."
            if len(self.cells.index) > limits.ROWS_ABOVE_HEADER and not self.read.header_row:
                cause += (
                    f" Below the limit of {limits.ROWS_ABOVE_HEADER} rows, that row is found "
                    "only with `read.header_row`."
                )
            return Problem(self.file, cause, remedy)
        names = self.safe_names
        hint = suggestion(wanted, [*names, *also]) or f" Its columns are {listing(names, 20)}."
        return Problem(self.file, cause + hint, remedy)

    def place(self, *columns: str) -> str:
        return f"{self.file}, column {' and '.join(columns)}"

    def rows(self, wanted: NDArray[np.bool_]) -> Self:
        return self if wanted.all() else replace(self, cells=self.cells[wanted])

    def distinct(self, name: str) -> tuple[Self, NDArray[np.intp]]:
        """A table of one column's distinct cells, and where each row's cell is in it."""
        positions, cells = pd.factorize(self.cells[name], use_na_sentinel=False)
        return replace(self, cells=pd.DataFrame({name: cells}, dtype=cells.dtype)), positions

    def missing_codes(self, name: str, *, general: bool) -> list[str]:
        """Those that the config names for this column; if `general`, also those for all."""
        codes = self._listed_codes(name, general=general)
        if (divisor := self.implied.get(name, 1)) == 1:
            return codes
        # The codebook may give 999.99 as the file holds it: 99999.
        return [*codes, *(cell_text(code / divisor) for code in numeric_codes(codes))]

    def _listed_codes(self, name: str, *, general: bool) -> list[str]:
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
        return self._without_codes(name, general=False)

    def present(self, name: str) -> pd.Series:
        """As `column`, and also without the usual words for a missing value."""
        return _without_no_values(self.column(name))

    def measured(self, name: str) -> pd.Series:
        """As `present`, and also without the missing codes that the config names for all."""
        return _without_no_values(self._without_codes(name, general=True))

    def names(self, name: str) -> pd.Series:
        """As `measured`, for a column that must be filled: in a list in capitals, NA is a name."""
        cells = self._without_codes(name, general=True)
        text = as_text(cells)
        is_name = text.isin(_ALSO_NAMES)
        if text.nunique() > 1 and text.dropna().str.isupper().all():
            is_name |= text.isin(["NA", "NULL"])
        return cells.where(is_name, _without(cells, _NO_VALUE))

    def _without_codes(self, name: str, *, general: bool) -> pd.Series:
        codes = self.missing_codes(name, general=general)
        if self.short_floats.get(name) == SINGLE_LIMIT:  # where 99999999 is stored as 100000000
            long = (code for code in numeric_codes(codes) if SINGLE_LIMIT <= abs(code) < 1e38)
            codes = [*codes, *(cell_text(float(np.float32(code))) for code in long)]
        return _without(self.cells[name], codes)

    def labelled(self, name: str) -> pd.Series:
        """The cells, with each value that has a label replaced by it."""
        cells, labels = self.column(name), self.labels.get(name)
        return cells.map(lambda value: labels.get(value, value)) if labels else cells


def on_distinct(cells: pd.Series, convert: Callable[[pd.Series], pd.Series]) -> pd.Series:
    """Convert each distinct value once. Missing cells stay missing."""
    positions, distinct = pd.factorize(cells)
    converted = convert(pd.Series(distinct)).array
    if cells.dtype == "str" and converted.equals(distinct.array):
        return pd.Series(cells.array, index=cells.index)
    return pd.Series(converted.take(positions, allow_fill=True), index=cells.index)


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


def as_typed(singles: pd.Series) -> pd.Series:
    """Four-byte floats as the decimals that they stand for: 11.01, and not 11.010000228881836."""

    def decimals(distinct: pd.Series) -> pd.Series:
        stored = distinct.to_numpy(np.float32)
        is_short = np.abs(stored) < SINGLE_LIMIT
        return pd.Series(np.where(is_short, stored.astype(str).astype(float), stored))

    return on_distinct(singles, decimals)


def is_no_value(text: str) -> bool:
    return not text or text.lower() in _NO_VALUE


def in_one_form(text: pd.Series) -> pd.Series:
    """The same text, whether its accents are composed or not, and its digits wide or narrow."""
    if text.dropna().str.isascii().all():
        return text
    return text.map(partial(unicodedata.normalize, "NFKC"), na_action="ignore").astype("str")


def numeric_codes(codes: Sequence[str]) -> list[float]:
    """Those that are numbers, also as YAML writes them: 999_999 and .inf."""
    return list(_numeric_codes(tuple(codes)))


@cache
def _numeric_codes(codes: tuple[str, ...]) -> list[float]:
    plain = [re.sub(r"(?<=\d)_(?=\d{3}(?!\d))|\.(?=inf$)", "", code.lower()) for code in codes]
    return pd.to_numeric(pd.Series(plain), errors="coerce").dropna().astype(float).tolist()


def _without_no_values(cells: pd.Series) -> pd.Series:
    if cells.dtype == float or (cells.dtype == "str" and cells.str.isdecimal().all()):
        return cells
    present = _without(cells, _NO_VALUE)
    if present is cells or not (is_name := cells.isin(_ALSO_NAMES)).any():
        return present
    others = as_text(pd.Series(present.dropna().unique())).str.lower()
    words = sum(text[:1].isalpha() and text not in ("true", "false") for text in others)
    return cells.where(is_name, present) if 2 * words > len(others) else present


def _without(cells: pd.Series, codes: Sequence[str]) -> pd.Series:
    if not codes:
        return cells
    numbers = numeric_codes(codes)
    if cells.dtype == float:
        return cells.mask(cells.isin(numbers))
    distinct = pd.Series(cells.unique()).dropna()
    text = in_one_form(as_text(distinct)).str.lower()
    if numbers:  # 099 and 99.0 are 99. Whether 99.000 is, shows only once it is read as a number.
        text = text.str.replace(r"^0*(-?\d+)([.,]0{1,2})?$", r"\1", regex=True)
    words = (unicodedata.normalize("NFKC", code).strip().lower() for code in codes)
    absent = distinct[text.isin([*words, *map(cell_text, numbers)])]
    return cells.mask(cells.isin(absent)) if len(absent) else cells
