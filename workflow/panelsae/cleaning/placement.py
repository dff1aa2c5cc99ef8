"""Load a file of person records, and tell which period each record belongs to."""

from collections.abc import Mapping
from functools import cache

import pandas as pd

from panelsae.cleaning.joining import JoinedTable, load_joined
from panelsae.cleaning.variables import (
    KEEP,
    Variables,
    check_definitions,
    definitions,
    possible_columns,
)
from panelsae.config.microdata import PERIOD_PARTS, RawFile
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import Frequency, Period, parse_period, period_as_written
from panelsae.reading.dates import PERIOD_COLUMNS, find_period_columns, read_periods, read_rounds
from panelsae.reading.raw import RawTable
from panelsae.reading.validation import in_rows


def load_period(source: RawFile, period: str, frequency: Frequency | None) -> JoinedTable:
    """The file's records of this period, with the columns that its layout uses."""
    texts = definitions(source.layout)
    raw = _load(source, texts)
    labels = _record_periods(raw, source, texts, frequency)
    return raw.rows((labels == period).to_numpy()) if source.shared and labels is not None else raw


def periods_in(source: RawFile, frequency: Frequency | None) -> list[str]:
    """The periods that the file's columns give; none where it has no such columns."""
    texts = definitions(source.layout)
    labels = _record_periods(_load(source, texts), source, texts, frequency)
    return [] if labels is None else sorted(labels.unique())


def record_rounds(raw: RawTable, source: RawFile) -> pd.Series | None:
    """The shortest round of each record that `load_period` gave; None where no column says."""
    parts, place = _period_parts(raw, source, definitions(source.layout))
    if not parts:
        return None
    try:
        rounds, *shorter = read_rounds(_with_year(parts, source, place), place)
    except InputError:  # a column that only has the name of a period, and was passed over
        return None
    if rounds.isna().any():
        return None
    for spans in shorter:
        if not len(rows := _rows_at_odds(spans, rounds)):
            rounds = spans.where(spans.map(shortness) > rounds.map(shortness), rounds)
        elif source.layout.gives_periods and source.layout.pooled_weights == "average":
            cause = f"is missing, or contradicts the record's quarter or period, {in_rows(rows)}."
            remedy = "Correct it. If it is not the survey's round, take it out of the variables."
            raise InputError(Problem(place, cause, remedy))
        elif len(shorter) == 1 and "period" not in parts:
            return None
    return rounds


@cache
def shortness(label: str) -> int:
    """0 for a year, up to 3 for a month."""
    return ("", "H", "Q", "M").index(label.strip("0123456789"))


def _rows_at_odds(spans: pd.Series, rounds: pd.Series) -> pd.Index:
    pairs = spans + " " + rounds
    agreeing = [
        pair
        for pair in pairs.dropna().unique()
        if Period.overlaps(*(period_as_written(label, None) for label in pair.split()))
    ]
    return pairs.index[~pairs.isin(agreeing)]


def _load(source: RawFile, texts: Mapping[str, list[str]]) -> JoinedTable:
    raw = load_joined(source, [*possible_columns(texts), *PERIOD_COLUMNS])
    check_definitions(raw, texts)
    return raw


def _record_periods(
    raw: RawTable, source: RawFile, texts: Mapping[str, list[str]], frequency: Frequency | None
) -> pd.Series | None:
    parts, place = _period_parts(raw, source, texts)
    if not parts:
        return None
    try:
        labels = _labels(_with_year(parts, source, place), frequency, place)
    except InputError:
        if source.named and not source.layout.gives_periods:
            return None
        raise
    is_calendar = all(parse_period(label).year > 1000 for label in labels.unique())
    if source.named and (is_calendar or source.layout.gives_periods):
        _check_agreement(labels, source.named, place)
    return labels


def _period_parts(
    raw: RawTable, source: RawFile, texts: Mapping[str, list[str]]
) -> tuple[dict[str, pd.Series], str]:
    """The cells that give the period, by their part in it, and their place for a message."""
    if source.layout.gives_periods:
        variables = Variables(raw, {name: texts[name] for name in texts if name != KEEP})
        given = [part for part in PERIOD_PARTS if part in texts]
        parts = {part: variables.cells(part) for part in given}
        if "period" in parts and raw.labels:
            parts["period"] = variables.cells("period", labelled=True)
        return parts, variables.place(given[-1])
    # Unasked, a column called month is more likely of birth or of the interview.
    columns = {part: name for part, name in find_period_columns(raw).items() if part != "month"}
    return {part: raw.labelled(name) for part, name in columns.items()}, raw.place(
        *columns.values()
    )


def _with_year(parts: dict[str, pd.Series], source: RawFile, place: str) -> dict[str, pd.Series]:
    if parts.keys() & {"period", "year"}:
        return parts
    if source.named is None:
        remedy = "Give `year` among the variables, or put {year} in `files`."
        raise InputError(Problem(place, "gives part of a year, but no year.", remedy))
    index = next(iter(parts.values())).index
    return {"year": pd.Series(float(parse_period(source.named).year), index=index), **parts}


def _labels(parts: dict[str, pd.Series], frequency: Frequency | None, place: str) -> pd.Series:
    labels = read_periods(parts, frequency, place)
    if len(rows := labels.index[labels.isna()]):
        raise InputError(Problem(place, f"the period is missing {in_rows(rows)}.", "Fill it in."))
    return labels


def _check_agreement(labels: pd.Series, named: str, place: str) -> None:
    stated = parse_period(named)
    others = [label for label in labels.unique() if not parse_period(label).overlaps(stated)]
    if others:
        rows = labels.index[labels.isin(others)]
        # Anything far from the file's year may be a year of birth or an income, given by mistake.
        is_near = all(abs(parse_period(label).year - stated.year) <= 10 for label in others)
        cause = (
            f"the period is {listing(others, 4) if is_near else 'another'} {in_rows(rows)}, "
            f"which contradicts the {named} of the file's name or layout."
        )
        remedy = (
            "Rename the file, or correct the column. If the column is not the survey's period, "
            "list it under `read: {skip: [...]}`."
        )
        raise InputError(Problem(place, cause, remedy))
