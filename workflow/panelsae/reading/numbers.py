"""Numbers written as text, with either decimal mark and any thousands separator."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.reading.raw import RawTable, numeric_codes
from panelsae.reading.validation import Bounds, in_rows

_SPACES = " '\u00a0\u2009\u202f\u2019"
_OTHER_MARK = {".": ",", ",": "."}
_FIRST_ROWS = 200
_WORDS = {"true": "1", "false": "0"}
# From marks on a column's distinct cells to the rows that hold them.
_RowFinder = Callable[[pd.Series], pd.Index]
_SET_DECIMAL = 'Set `read: {decimal: "."}` or `read: {decimal: ","}` for this file in the config.'


def _pattern(decimal: str) -> str:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{_OTHER_MARK[decimal]}{_SPACES}]\d{{3}})+)"
    return rf"[+-]?(({whole}([{decimal}]\d*)?|[{decimal}]\d+)(e[+-]?\d+)?|inf|infinity)"


def parse_numbers(text: pd.Series, decimal: str) -> pd.Series:
    """NaN where a text is no number under this decimal mark."""
    if not text.str.fullmatch(rf"-?[0-9]+([{decimal}][0-9]+)?").all():
        text = _narrow_digits(text).str.lower().str.replace("\u2212", "-").replace(_WORDS)
        text = text.where(text.str.fullmatch(_pattern(decimal)))
        text = text.str.replace(f"[+{_OTHER_MARK[decimal]}{_SPACES}]", "", regex=True)
    return _floats(text.str.replace(",", "."))


def _floats(text: pd.Series) -> pd.Series:
    """Arrow's conversion is correctly rounded, so text gives the very floats that were written."""
    floats = text.astype("float64[pyarrow]")
    return pd.Series(floats.to_numpy(float, na_value=float("nan")), index=text.index)


def _narrow_digits(text: pd.Series) -> pd.Series:
    """East Asian keyboards type wide ones. Unicode's folding would also make 52 of 5 squared."""
    if not text.str.contains("[\uff10-\uff19]").any():
        return text
    return text.str.translate({code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)})


def holds_numbers(cells: pd.Series) -> bool:
    """Whether at least half of the cells are numbers, so that the rest are mistakes."""
    if cells.dtype == float:
        return True
    text = _text_cells(cells).dropna().str.strip("%$ ").str.removeprefix("Rp").str.strip(". ")
    words = parse_numbers(text, ".").isna() & parse_numbers(text, ",").isna()
    return bool(2 * words.sum() <= cells.count())


class NumberReader:
    """Reads a table's columns as numbers.

    A column's own values show its decimal mark. Where all are like 1.234, its bounds decide,
    or else the `witnesses`: the other columns that are read as numbers.
    """

    def __init__(self, raw: RawTable, witnesses: Sequence[str]) -> None:
        self.raw = raw
        self._witnesses = witnesses
        self._marks: dict[str, list[str]] = {}

    def numbers(self, name: str, bounds: Bounds | None = None, *, coded: bool = False) -> pd.Series:
        """A column that is `coded` keeps the missing codes that the config names for all."""
        if self.raw.cells[name].dtype == float:
            return self.raw.present(name) if coded else self.raw.measured(name)
        distinct, positions = self.raw.distinct(name)
        cells = distinct.present(name) if coded else distinct.measured(name)
        text, codes = _text_cells(cells), self.raw.missing_codes(name, general=not coded)
        rows = self.raw.cells.index
        numbers = self._read(
            name, text, bounds or Bounds(), lambda marked: rows[marked.to_numpy()[positions]]
        )
        if codes:
            numbers = numbers.mask(numbers.isin(numeric_codes(codes)))
        if cells.dtype != "str":
            numbers = numbers.fillna(cells[text.isna()].astype(float))
        return pd.Series(numbers.to_numpy()[positions], rows, copy=False)

    def plain_numbers(self, name: str) -> pd.Series:
        """As `numbers` of a coded column, but much faster where it holds nothing else."""
        text = self.raw.column(name)
        if text.dtype != "str":
            return self.numbers(name, coded=True)
        start, stated = text.iloc[:_FIRST_ROWS].dropna(), self.raw.origin(name).read.decimal
        marks = [mark for mark in stated or ".," if parse_numbers(start, mark).notna().all()]
        others = [_OTHER_MARK[mark] for mark in marks]
        if marks and not any(text.str.contains(mark, regex=False).any() for mark in others):
            with suppress(ValueError):
                return _floats(text.str.replace(",", ".") if marks == [","] else text)
        return self.numbers(name, coded=True)

    def _read(self, name: str, text: pd.Series, bounds: Bounds, rows_of: _RowFinder) -> pd.Series:
        readings = self._readings(name, text)
        unread = {mark: text.notna() & numbers.isna() for mark, numbers in readings.items()}
        possible = [mark for mark in readings if not unread[mark].any()]
        if not possible:
            raise InputError(self._unreadable(name, unread, rows_of))
        if len(possible) == 1 or readings["."].equals(readings[","]):
            return readings[possible[0]]
        within = [mark for mark in possible if bounds.admit(readings[mark])]
        marks = within if len(within) == 1 else self._witnessed_marks(name)
        if len(marks) == 1:
            return readings[marks[0]]
        rows = rows_of(text.notna() & (readings["."] != readings[","]))
        cause = (
            f"can be read in two ways {in_rows(rows)}: the mark in a number written like 1.234 "
            "or 1,234 may separate decimals or thousands."
        )
        raise InputError(Problem(self.raw.place(name), cause, _SET_DECIMAL))

    def _readings(self, name: str, text: pd.Series) -> dict[str, pd.Series]:
        stated = self.raw.origin(name).read.decimal
        if stated:
            return {stated: parse_numbers(text, stated)}
        if not text.str.contains("[.,]").any():
            return {".": parse_numbers(text, ".")}
        # The first cells usually rule one mark out, which saves reading the column twice.
        start = text.iloc[:_FIRST_ROWS].dropna()
        likely = [mark for mark in ".," if parse_numbers(start, mark).notna().all()]
        readings = {mark: parse_numbers(text, mark) for mark in likely}
        if any(numbers.count() == text.count() for numbers in readings.values()):
            return readings
        return {mark: parse_numbers(text, mark) for mark in ".,"}

    def _witnessed_marks(self, doubtful: str) -> list[str]:
        """Only its own file can speak for a column."""
        if (file := self.raw.origin(doubtful).file) not in self._marks:
            own = [name for name in self._witnesses if self.raw.origin(name).file == file]
            self._marks[file] = self._marks_in(own)
        return self._marks[file]

    def _marks_in(self, names: Sequence[str]) -> list[str]:
        marks = set()
        for name in names:
            text = _text_cells(self.raw.distinct(name)[0].measured(name)).dropna()
            point, comma = (parse_numbers(text, mark).notna().all() for mark in ".,")
            if point != comma:
                marks.add("." if point else ",")
        return sorted(marks)

    def _unreadable(self, name: str, unread: dict[str, pd.Series], rows_of: _RowFinder) -> Problem:
        place = self.raw.place(name)
        never = pd.concat(unread, axis=1).all(axis=1)
        if never.any():
            stated = self.raw.origin(name).read.decimal
            under = f" with the decimal mark '{stated}'" if stated else ""
            remedy = (
                "Write plain numbers, without units or %; if the text stands for a missing value, "
                "list it under `read: {missing: [...]}`."
            )
            return Problem(place, f"is not a number{under} {in_rows(rows_of(never))}.", remedy)
        commas, points = (rows_of(unread[mark]) for mark in ".,")
        cause = f"has decimal commas {in_rows(commas)}, but decimal points {in_rows(points)}."
        return Problem(place, cause, "Use one decimal mark throughout the column.")


def _text_cells(cells: pd.Series) -> pd.Series:
    """A spreadsheet's column may hold true numbers too; their value is not in doubt."""
    if cells.dtype == "str":
        return cells
    return cells.where(cells.map(lambda cell: isinstance(cell, str))).astype("str")
