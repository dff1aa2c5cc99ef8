"""Read the user's official provincial figures and denominators."""

from typing import Literal

import pandas as pd

from panelsae.cells import CELL, PROVINCE_CELL
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import frequency_of, parse_period
from panelsae.reading.groups import GROUP_COLUMN
from panelsae.reading.tables import Column, read_table

_PERIOD = Column("period", "period", required=False)


def read_official(
    table: TableFile, areas: pd.DataFrame, periods: list[str], kind: str, *, by_group: bool = False
) -> pd.DataFrame:
    """A row without an estimate is no figure. Other provinces and periods are not used."""
    least, most = (0, 100) if kind == "rate" else (None, None)
    unit: Literal["%"] | None = "%" if kind == "rate" else None
    columns = [
        Column("province", "code", known=areas["province"], unknown="drop"),
        _PERIOD,
        *[GROUP_COLUMN] * by_group,
        Column("estimate", "number", nullable=True, minimum=least, maximum=most, unit=unit),
        Column("se", "number", False, True, minimum=0, unit=unit, error_of="estimate"),
        Column("denominator", "number", required=False, nullable=True, minimum=0),
    ]
    official = read_table(
        table, columns, unique=[*PROVINCE_CELL, "group"], frequency=frequency_of(periods[0])
    )
    _refuse_zero_denominators(official, table)
    if "period" not in official:
        if len(periods) > 1:
            cause = f"has no column period, and the release has {len(periods)} periods."
            raise InputError(Problem(table.file, cause, "Add the column."))
        official = official.assign(period=periods[0])
    return _within(official.dropna(subset="estimate"), periods, table)


def read_denominators(
    table: TableFile, areas: pd.DataFrame, periods: list[str], *, by_group: bool = False
) -> pd.DataFrame:
    """A row for a year holds for each period in it, and one without a period for all."""
    columns = [
        Column("area", "code", known=areas["area"], unknown="drop"),
        _PERIOD,
        *[GROUP_COLUMN] * by_group,
        Column("denominator", "number", nullable=True, minimum=0),
    ]
    given = read_table(table, columns, unique=[*CELL, "group"], frequency=frequency_of(periods[0]))
    _refuse_zero_denominators(given, table)
    given = given.dropna(subset="denominator")
    labels = given["period"] if "period" in given else [None] * len(given)
    parts = {label: _periods_in(label, periods) for label in set(labels)}
    spread = given.assign(
        period=pd.Series([parts[label] for label in labels], given.index, object)
    ).explode("period")
    spread = _within(spread, periods, table)
    if len(rows := spread.index[spread.filter([*CELL, "group"]).duplicated(keep=False)].unique()):
        cause = f"gives an area's denominator twice for one period (rows {listing(rows)})."
        raise InputError(Problem(table.file, cause, "Give either the year or its parts."))
    return spread


def _periods_in(label: str | None, periods: list[str]) -> list[str]:
    if label is None:
        return periods
    return [str(part) for part in parse_period(label).divided(parse_period(periods[0]).per_year)]


def _within(rows: pd.DataFrame, periods: list[str], table: TableFile) -> pd.DataFrame:
    rows = rows[rows["period"].isin(periods)]
    if rows.empty:
        cause = f"has no figure for any of the periods {listing(periods)}."
        raise InputError(Problem(table.file, cause, "Add them, or check the column period."))
    return rows.astype({"period": "str"})


def _refuse_zero_denominators(rows: pd.DataFrame, table: TableFile) -> None:
    if "denominator" in rows and len(zero := rows.index[rows["denominator"] == 0]):
        place = f"{table.file}, column denominator"
        remedy = "Give a number above 0, or leave the cell empty."
        raise InputError(Problem(place, f"is 0 in rows {listing(zero)}.", remedy))
