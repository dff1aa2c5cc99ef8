"""Breaks in a series: where a district has split, and its earlier records cannot be divided."""

from collections.abc import Iterator, Sequence

import pandas as pd

from panelsae.artifacts.cleaning import CleaningReport
from panelsae.artifacts.quality import SeriesBreak
from panelsae.periods import ordinal, parse_period
from panelsae.quality.rounding import LEVELS, Tables


def find_breaks(
    concordance: pd.DataFrame | None, cleaning: Sequence[CleaningReport], areas: pd.DataFrame
) -> list[SeriesBreak]:
    """A province's series breaks too where it lacked the district's records, or shares them."""
    if concordance is None:
        return []
    reports = sorted(cleaning, key=lambda report: ordinal(report.period))
    found = []
    for _, rows in concordance.groupby(["old", "first", "last"], dropna=False):
        parts = sorted(rows["new"].unique())
        first = next(_divided(rows, reports), 0) if len(parts) > 1 else 0
        if first:
            provinces = sorted(areas.loc[areas["area"].isin(parts), "province"].unique())
            before = reports[first - 1]
            lost = "split_area" in before.left_out and not _with_records(parts, before)
            found.append(
                SeriesBreak(
                    period=reports[first].period,
                    areas=parts,
                    provinces=provinces if lost or len(provinces) > 1 else [],
                    total=lost,
                )
            )
    return found


def _divided(rows: pd.DataFrame, reports: Sequence[CleaningReport]) -> Iterator[int]:
    """The positions of the periods in which each part has its own records."""
    last, parts = rows["last"].iloc[0], list(rows["new"].unique())
    for position, report in enumerate(reports):
        is_over = isinstance(last, str) and not parse_period(report.period).is_between(None, last)
        only_by_date = isinstance(last, str) and rows["subarea"].isna().all()
        if is_over or (not only_by_date and _with_records(parts, report) > 1):
            yield position


def _with_records(parts: Sequence[str], report: CleaningReport) -> int:
    return sum(report.areas[part].kept > 0 for part in parts if part in report.areas)


def with_breaks(tables: Tables, breaks: Sequence[SeriesBreak]) -> Tables:
    """Mark the first figure after each break, and empty the changes across it."""
    marked = dict(tables)
    for levels, changes, place in LEVELS:
        figures, moves = tables[levels].assign(series_break=False), tables[changes].copy()
        for each in breaks:
            at = ordinal(each.period)
            later = figures[_touched(figures, place, each) & _is_from(figures["period"], at)]
            if len(later):
                first = later["period"] == min(later["period"], key=ordinal)
                figures.loc[later.index[first], "series_break"] = True
            across = _is_from(moves["period"], at) & ~_is_from(moves["base_period"], at)
            moves.loc[_touched(moves, place, each) & across, ["change", "se", "lower", "upper"]] = (
                float("nan")
            )
        marked |= {levels: figures, changes: moves}
    return marked


def _touched(rows: pd.DataFrame, place: list[str], found: SeriesBreak) -> "pd.Series[bool]":
    if not place:
        return pd.Series(found.total, rows.index)
    return rows[place[0]].isin(found.areas if place == ["area"] else found.provinces)


def _is_from(periods: "pd.Series[str]", start: int) -> "pd.Series[bool]":
    return periods.isin([period for period in periods.unique() if ordinal(period) >= start])
