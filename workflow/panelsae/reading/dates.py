"""The period of each row, from one column or from a year and a part of it."""

import re
from collections.abc import Mapping

import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.periods import (
    MONTHS,
    PART_LETTERS,
    Frequency,
    may_be_quarters,
    period_as_written,
    period_text,
    round_of,
)
from panelsae.reading.raw import RawTable, as_text, in_one_form, on_distinct
from panelsae.reading.validation import in_rows

_USUAL_NAMES = {
    "period": ("period", "periode", "periodo"),
    "year": ("year", "tahun", "ano4"),
    "quarter": ("quarter", "triwulan", "kuartal", "trimestre"),
    "half": ("half", "semester"),
    "month": ("month", "bulan"),
}
PERIOD_COLUMNS = [name for names in _USUAL_NAMES.values() for name in names]
_TIME_OF_DAY = r"(\d)[ T]\d\d?:\d\d(:[\d.]+)?Z?$"
_WORDED_DATE = re.compile(r"(?:\d\d?[ -]([^\W\d]+)|([^\W\d]+) \d\d?,)[ -](\d{4})")


def find_period_columns(raw: RawTable) -> dict[str, str]:
    """The columns that by their names give the period, keyed by their part in it."""
    found = {
        part: column
        for part, names in _USUAL_NAMES.items()
        if (column := next(filter(None, map(raw.find, names)), None))
    }
    if "period" in found:
        return {"period": found["period"]}
    return {part: found[part] for part in list(found)[:2]} if "year" in found else {}


def read_periods(
    parts: Mapping[str, pd.Series], frequency: Frequency | None, place: str
) -> pd.Series:
    """Labels, from `period`, or `year` and perhaps `quarter`, `half` or `month`."""
    text = _period_text(parts, place)
    labels = on_distinct(
        text, lambda distinct: distinct.map(lambda each: _label(each, frequency)).astype("str")
    )
    if len(rows := text.index[text.notna() & labels.isna()]):
        remedy = (
            "Write periods like 2021Q1, 2021H1, 2021, 2021-02 or Februari 2021, "
            "or give year and quarter columns."
        )
        cause = f"is not a period {in_rows(rows)}."
        if text[rows].str.fullmatch(r"[34]\d{4}").all():
            cause += " These may be a spreadsheet's dates that have lost their format."
        raise InputError(Problem(place, cause, remedy))
    if frequency != "monthly" and may_be_quarters(text.dropna().unique()):
        cause = "can be read in two ways: its numbers 01 to 04 may be months or quarters."
        raise InputError(Problem(place, cause, "Write them like 2021Q1 or Februari 2021."))
    return labels


def read_rounds(parts: Mapping[str, pd.Series], place: str) -> list[pd.Series]:
    """The spans as written, by each part in turn from the longest; missing where unreadable."""

    def rounds(given: Mapping[str, pd.Series]) -> pd.Series:
        text = _period_text(given, place)
        return on_distinct(text, lambda distinct: distinct.map(_round).astype("str"))

    first = "period" if "period" in parts else "year"
    whole = rounds({first: parts[first]})
    year = whole.str.extract(r"^(\d+)", expand=False)
    shorter = [part for part in ("half", "quarter", "month") if part in parts]
    return [whole, *(rounds({"year": year, part: parts[part]}) for part in shorter)]


def _round(text: str) -> str | None:
    try:
        return round_of(text)
    except ValueError:
        return None


def _period_text(given: Mapping[str, pd.Series], place: str) -> pd.Series:
    parts = {part: on_distinct(as_text(cells), in_one_form) for part, cells in given.items()}
    if "period" in parts:
        return on_distinct(parts["period"], lambda distinct: _without_days(distinct, place))
    year = on_distinct(parts["year"], _whole)
    part = next((part for part in PART_LETTERS if part in parts), None)
    if part is None:
        return year
    pairs = year + "|" + on_distinct(parts[part], _whole)

    def joined(pair: str) -> str:
        year, _, value = pair.partition("|")
        return period_text(year, part, value)

    return on_distinct(pairs, lambda distinct: distinct.map(joined).astype("str"))


def _without_days(texts: pd.Series, place: str) -> pd.Series:
    """13/02/2021 and 13 Feb 2021 as their months. The whole column shows which is the day."""
    texts = texts.str.replace(r"^([12])[., ](\d{3})$", r"\1\2", regex=True)
    texts = texts.str.replace(_TIME_OF_DAY, r"\1", regex=True)
    texts = texts.map(_month_of_worded_date).astype("str")
    dates = texts.str.extract(r"^(\d\d?)([./-])(\d\d?)[./-](\d{4})$").dropna()
    if dates.empty:
        return texts
    first, second = dates[0].astype(int), dates[2].astype(int)
    # Nobody writes the month first with points.
    orders = [second] if (dates[1] == ".").all() else [second, first]
    possible = [months for months in orders if months.between(1, 12).all()]
    if len(possible) == 2 and not first.equals(second):
        cause = "can be read in two ways: its dates may give the day or the month first."
        raise InputError(Problem(place, cause, "Write them with the year first, as 2021-02-01."))
    if not possible:
        return texts
    return (dates[3] + "M" + possible[0].astype("str")).reindex(texts.index).fillna(texts)


def _month_of_worded_date(text: str) -> str:
    date = _WORDED_DATE.fullmatch(text)
    month = date and (date[1] or date[2])
    return f"{month} {date[3]}" if date and month and month.lower() in MONTHS else text


def _whole(text: pd.Series) -> pd.Series:
    text = text.str.replace(r"^([12])[., ](\d{3})$", r"\1\2", regex=True)
    return text.str.replace(r"[.,]0+$", "", regex=True)


def _label(text: str, frequency: Frequency | None) -> str | None:
    try:
        return str(period_as_written(text, frequency))
    except ValueError:
        return None
