"""Hash a user's table period by period, as it may gain a period and leave the others alone."""

import hashlib
import json
from collections.abc import Iterator, Mapping

from pydantic import BaseModel

from panelsae.audit.paths import with_relative_paths
from panelsae.config.project import Config
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.periods import Frequency
from panelsae.reading.any_format import load_table
from panelsae.reading.dates import PERIOD_COLUMNS
from panelsae.reading.raw import as_text
from panelsae.reading.tables import Column, read_table

_PERIODS = [
    Column("area", "text", required=False, nullable=True),  # it locates the header
    Column("period", "period", required=False),
    Column("other_period", "period", required=False),
]


def hashes_by_period(config: Config) -> dict[str, dict[str, str]]:
    """For each file whose tables all have periods, the SHA-256 of each period's rows."""
    tables: dict[str, list[dict[str, list[str]] | None]] = {}
    for table in _tables_in([config.auxiliary, config.indicators]):
        tables.setdefault(table.file, []).append(_rows_by_period(table, config.frequency))
    return {
        with_relative_paths(str(file)): _hashes([rows for rows in sheets if rows])
        for file, sheets in tables.items()
        if all(sheets)
    }


def _tables_in(value: object) -> Iterator[TableFile]:
    if isinstance(value, TableFile):
        yield value
    elif isinstance(value, BaseModel):
        yield from _tables_in(dict(value))
    elif isinstance(value, Mapping):
        yield from _tables_in(list(value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from _tables_in(item)


def _rows_by_period(table: TableFile, frequency: Frequency | None) -> dict[str, list[str]] | None:
    """None for a table that gives no periods: it then counts as a whole."""
    try:
        dated = read_table(table, _PERIODS, frequency=frequency).drop(
            columns="area", errors="ignore"
        )
        if "period" not in dated:
            return None
        cells = load_table(table.file, table.read, ["area", *PERIOD_COLUMNS], everything=True).cells
    except InputError:
        return None
    rows: dict[str, list[str]] = {}
    texts = cells.loc[dated.index].apply(as_text).fillna("").to_dict("records")
    # A covariance of two periods belongs to the later, and labels sort as the calendar does.
    for period, row in zip(dated.max(axis=1), texts, strict=True):
        rows.setdefault(period, []).append(json.dumps(row, sort_keys=True))
    return rows


def _hashes(sheets: list[dict[str, list[str]]]) -> dict[str, str]:
    def hashed(period: str) -> str:
        rows = sorted({row for sheet in sheets for row in sheet.get(period, [])})
        return hashlib.sha256("\n".join(rows).encode()).hexdigest()

    return {period: hashed(period) for period in sorted({key for each in sheets for key in each})}
