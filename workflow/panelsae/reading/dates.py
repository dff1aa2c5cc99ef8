"""The period of each row, from one column or from a year and a part of it."""

from collections.abc import Mapping

import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.periods import (
    PART_LETTERS,
    Frequency,
    may_be_quarters,
    period_as_written,
    period_text,
    round_of,
)
from panelsae.reading.raw import RawTable, as_text, on_distinct
from panelsae.reading.validation import in_rows

_USUAL_NAMES = {
    "period": ("period", "periode", "periodo"),
    "year": ("year", "tahun", "ano4"),
    "quarter": ("quarter", "triwulan", "kuartal", "trimestre"),
    "half": ("half", "semester"),
    "month": ("month", "bulan"),
}
PERIOD_COLUMNS = [name for names in _USUAL_NAMES.values() for name in names]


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
    text = _period_text({part: as_text(cells) for part, cells in parts.items()})
    labels = on_distinct(
        text, lambda distinct: distinct.map(lambda each: _label(each, frequency)).astype("str")
    )
    if len(rows := text.index[text.notna() & labels.isna()]):
        remedy = (
            "Write periods like 2021Q1, 2021H1, 2021, 2021-02 or Februari 2021, "
            "or give year and quarter columns."
        )
        raise InputError(Problem(place, f"is not a period {in_rows(rows)}.", remedy))
    if may_be_quarters(text.dropna().unique()):
        cause = "can be read in two ways: its numbers 01 to 04 may be months or quarters."
        raise InputError(Problem(place, cause, "Write them like 2021Q1 or Februari 2021."))
    return labels


def read_rounds(parts: Mapping[str, pd.Series]) -> pd.Series:
    """The months, quarters or years as written, for rows whose periods have been read."""
    text = _period_text({part: as_text(cells) for part, cells in parts.items()})
    return on_distinct(text, lambda distinct: distinct.map(round_of).astype("str"))


def _period_text(parts: Mapping[str, pd.Series]) -> pd.Series:
    if "period" in parts:
        return parts["period"]
    year = on_distinct(parts["year"], _whole)
    part = next((part for part in PART_LETTERS if part in parts), None)
    if part is None:
        return year
    pairs = year + "|" + on_distinct(parts[part], _whole)

    def joined(pair: str) -> str:
        year, _, value = pair.partition("|")
        return period_text(year, part, value)

    return on_distinct(pairs, lambda distinct: distinct.map(joined).astype("str"))


def _whole(text: pd.Series) -> pd.Series:
    text = text.str.replace(r"^([12])[., ](\d{3})$", r"\1\2", regex=True)
    return text.str.replace(r"[.,]0+$", "", regex=True)


def _label(text: str, frequency: Frequency | None) -> str | None:
    try:
        return str(period_as_written(text, frequency))
    except ValueError:
        return None
