"""Read one of a user's small tables: typed, checked, and with its codes harmonised."""

import logging
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.periods import Frequency
from panelsae.reading.any_format import load_pieces, load_table
from panelsae.reading.codes import check_digits, match_codes, plain_codes, spelled_codes
from panelsae.reading.dates import PERIOD_COLUMNS, find_period_columns, read_periods
from panelsae.reading.numbers import NumberReader, holds_numbers
from panelsae.reading.percentages import check_formats_are_known, check_one_scale, in_percent
from panelsae.reading.raw import RawTable, as_text
from panelsae.reading.validation import Bounds, value_problems

logger = logging.getLogger("panelsae")


@dataclass(frozen=True)
class Column:
    """A wanted column, found under its name or an alias, in any letter case.

    A `code` comes back as `known` spells it; a row with any other code stops the reading, or is
    dropped. A `period` comes back as its label, and may be given as year and quarter columns.
    A `number` is a finite float within the bounds. A column that is not required and not in the
    file is not in the result.

    A spreadsheet holds 5.2% as 0.052. Where the `unit` is %, such a cell is 5.2; where it is
    plain %, it is refused. A column that is the `error_of` another must be formatted like it.
    """

    name: str
    kind: Literal["code", "period", "number", "text"]
    required: bool = True
    nullable: bool = False
    aliases: Sequence[str] = ()
    known: Collection[str] | None = None
    unknown: Literal["stop", "drop"] = "stop"
    minimum: float | None = None
    maximum: float | None = None
    whole: bool = False
    unit: Literal["%", "plain %", "% squared"] | None = None
    error_of: str | None = None

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.nullable, self.minimum, self.maximum, self.whole)


def read_table(
    table: TableFile,
    columns: Sequence[Column],
    *,
    unique: Sequence[str] = (),
    others: bool = False,
    frequency: Frequency | None = None,
) -> pd.DataFrame:
    """The wanted columns, in the file's order of rows, indexed by the file's row numbers.

    No two rows may agree in all of the `unique` columns that are present. With `others`, every
    other column follows, under the file's name for it: floats if it holds numbers, else text.
    Raises one InputError with all the problems found.
    """
    raw = load_table(table.file, table.read, _names(columns), everything=others)
    return _typed(raw, columns, unique, frequency, others=others)


def read_pieces(
    table: TableFile, columns: Sequence[Column], *, frequency: Frequency | None = None
) -> Iterator[pd.DataFrame]:
    """As `read_table`, for a table that need not fit in memory. It stops at a faulty piece."""
    for raw in load_pieces(table.file, table.read, _names(columns)):
        yield _typed(raw, columns, (), frequency, others=False)


def _names(columns: Sequence[Column]) -> list[str]:
    names = [name for column in columns for name in (column.name, *column.aliases)]
    return [*names, *PERIOD_COLUMNS] if any(each.kind == "period" for each in columns) else names


def _typed(
    raw: RawTable,
    columns: Sequence[Column],
    unique: Sequence[str],
    frequency: Frequency | None,
    *,
    others: bool,
) -> pd.DataFrame:
    sources, problems = _locate(raw, columns)
    if raw.doubtful_header:
        raise_problems(problems)
    wanted = [column for column in columns if column.name in sources]
    if others:
        wanted += _other_columns(raw, sources)
    sources = {column.name: {"": column.name} for column in wanted} | sources
    reader = NumberReader(raw, [sources[c.name][""] for c in wanted if c.kind == "number"])
    frame = pd.DataFrame(index=raw.cells.index)
    for column in wanted:
        try:
            frame[column.name] = _values(reader, column, sources[column.name], frequency)
            if column.unit:
                frame[column.name] = _in_percent(raw, column, sources, frame[column.name])
        except InputError as error:
            problems += error.problems
    frame = _without_dropped_rows(frame, raw, wanted, sources)
    read = [column for column in wanted if column.name in frame]
    places = {column.name: raw.place(*sources[column.name].values()) for column in read}
    problems += value_problems(frame, {column.name: column.bounds for column in read}, places)
    keys = [column for column in wanted if column.name in unique]
    if keys and all(column in read for column in keys):
        problems += _duplicate_problems(frame, keys, raw.file)
    raise_problems(problems)
    return frame


def _locate(
    raw: RawTable, columns: Sequence[Column]
) -> tuple[dict[str, dict[str, str]], list[Problem]]:
    """For each column found, the file's columns by their part in it; only a period has several."""
    sources: dict[str, dict[str, str]] = {}
    problems = []
    for column in columns:
        # A table may hold both n and N, and neither may stand in for the other.
        taken = {other.name for other in columns if other is not column}
        found = (raw.find(name, taken) for name in (column.name, *column.aliases))
        if source := next(filter(None, found), None):
            sources[column.name] = {"period" if column.kind == "period" else "": source}
        elif column.name == "period" and (parts := find_period_columns(raw)):
            sources[column.name] = parts
        elif column.required or column.name in raw.read.columns:
            remedy = f"Rename the column, or set `read: {{columns: {{{column.name}: ITS_NAME}}}}`."
            problems.append(raw.missing_column(column.name, remedy))
    return sources, problems


def _in_percent(
    raw: RawTable, column: Column, sources: dict[str, dict[str, str]], stored: pd.Series
) -> pd.Series:
    name = sources[column.name][""]
    if not column.error_of:
        check_formats_are_known(raw, name, stored)
    elif column.error_of in sources and stored.notna().any():
        check_one_scale(raw, sources[column.error_of][""], name if column.unit == "%" else None)
    if column.unit == "plain %":
        check_one_scale(raw, name, None)
    return in_percent(raw, name, stored) if column.unit == "%" else stored


def _other_columns(raw: RawTable, sources: dict[str, dict[str, str]]) -> list[Column]:
    used = {*sources, *(name for parts in sources.values() for name in parts.values())}
    return [
        Column(name, "number" if holds_numbers(raw.measured(name)) else "text", nullable=True)
        for name in raw.cells.columns
        if name not in used
    ]


def _values(
    reader: NumberReader, column: Column, source: dict[str, str], frequency: Frequency | None
) -> pd.Series:
    raw = reader.raw
    if column.kind == "period":
        parts = {part: raw.labelled(name) for part, name in source.items()}
        return read_periods(parts, frequency, raw.place(*source.values()))
    name = source[""]
    if column.kind == "number":
        return reader.numbers(name, column.bounds)
    if column.kind == "text":
        given = raw.measured(name) if column.nullable else raw.names(name)
        text = as_text(raw.labelled(name)).where(given.notna())
        return text.str.normalize("NFC").str.replace("[\\s\xa0]+", " ", regex=True)
    check_digits(raw, name)
    codes = spelled_codes(raw.column(name), raw.place(name))
    if column.known is None:
        return codes
    matched = match_codes(codes, column.known)
    strangers = codes[codes.notna() & matched.isna()]
    if len(strangers) and (column.unknown == "stop" or matched.isna().all()):
        raise InputError(unknown_codes(raw.place(name), strangers))
    return matched


def unknown_codes(place: str, codes: pd.Series) -> Problem:
    """For codes, indexed by their row numbers, that `match_codes` could not place."""
    cause = (
        f"the area table lacks the codes {listing(sorted(codes.unique()), 40)} "
        f"(rows {listing(codes.index)})."
    )
    return Problem(place, cause, "Correct or remove these rows, or add them to the area table.")


def _without_dropped_rows(
    frame: pd.DataFrame, raw: RawTable, columns: list[Column], sources: dict[str, dict[str, str]]
) -> pd.DataFrame:
    for column in columns:
        if column.unknown == "drop" and column.name in frame:
            name = sources[column.name][""]
            given = as_text(raw.column(name)).loc[frame.index]
            strangers = given[given.notna() & frame[column.name].isna()]
            if len(strangers):
                codes = listing(strangers.unique(), 40)
                logger.warning("%s: not in the area table, so unused: %s.", raw.place(name), codes)
            frame = frame.drop(strangers.index)
    return frame


def _duplicate_problems(frame: pd.DataFrame, keys: list[Column], file: str) -> list[Problem]:
    names = [key.name for key in keys]
    compared = frame[names].dropna(subset=[key.name for key in keys if not key.nullable])
    for key in keys:
        if key.kind == "code":
            compared[key.name] = plain_codes(compared[key.name])
    repeated = frame.loc[compared.index[compared.duplicated(keep=False)], names]
    if repeated.empty:
        return []
    shown = (" ".join(map(str, row.dropna())) for _, row in repeated.drop_duplicates().iterrows())
    each = " and ".join(names)
    cause = f"duplicate {each}: {listing(shown)} (rows {listing(repeated.index)})."
    return [Problem(file, cause, f"Keep one row for each {each}.")]
