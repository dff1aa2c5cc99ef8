"""What a release has done to the figures published before it, and why."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pandas as pd

from panelsae.artifacts.benchmarking import BenchmarkRecord
from panelsae.artifacts.quality import KeptHistory, Notice, NotKept, SeriesBreak
from panelsae.cells import CELL, PROVINCE_CELL
from panelsae.errors import listing
from panelsae.periods import sorted_periods
from panelsae.quality.flags import is_sampled
from panelsae.quality.rounding import LEVELS, Rounding, Tables, look_up


def describe_keeping(
    shown: Tables,
    fresh: Tables,
    previous: Tables,
    asked: Collection[str],
    rounding: Rounding,
    *,
    record: BenchmarkRecord | None = None,
) -> KeptHistory:
    """`shown` are the tables as they will be published, and `fresh` today's, unsuppressed."""
    period = fresh["estimates"]["vintage"].iloc[0]
    areas = shown["estimates"].merge(previous["estimates"][CELL])
    is_kept = areas["vintage"] != period
    provinces = shown["provinces"].merge(previous["provinces"][PROVINCE_CELL])
    revised = provinces[provinces["vintage"] == period]
    totals = shown["totals"].merge(previous["totals"][["period"]])
    whole_periods = {"asked": set(asked), "corrected": {period} - set(asked)}
    not_kept = [
        _not_kept(reason, revised[revised["period"].isin(when)], areas["period"].isin(when).sum())
        for reason, when in whole_periods.items()
    ]
    moved, regrouped = (
        rows[~rows["period"].isin([*asked, period])] for rows in (areas[~is_kept], revised)
    )
    not_kept.append(_not_kept("areas_changed", pd.concat([regrouped, moved]), len(moved)))
    explained = totals["period"].isin([when for each in not_kept for when in each.periods])
    alone = totals[(totals["vintage"] == period) & ~explained]
    not_kept.append(_not_kept("provinces_changed", alone.assign(province=None), 0))
    return KeptHistory(
        not_kept=[each for each in not_kept if each.periods],
        outdated=_outdated(areas[is_kept], provinces.drop(revised.index), fresh, rounding, record),
        newly_withheld=_newly_withheld(shown, previous, period),
    )


def _newly_withheld(shown: Tables, previous: Tables, period: str) -> int:
    """The kept rows, of any level, that have lost their estimate or their direct one."""
    count = 0
    for levels, _, place in LEVELS:
        kept = shown[levels][shown[levels]["vintage"] != period]
        lost = [
            kept[name].isna() & look_up(kept, previous[levels], [*place, "period"], name).notna()
            for name in (["estimate", "direct"] if levels == "estimates" else ["estimate"])
        ]
        count += int(np.any(lost, axis=0).sum())
    return count


def _not_kept(reason: str, rows: pd.DataFrame, cells: int) -> NotKept:
    return NotKept.model_validate(
        {
            "reason": reason,
            "periods": sorted_periods(rows["period"].unique()),
            "provinces": sorted(rows["province"].dropna().unique()),
            "cells": int(cells),
        }
    )


def _outdated(
    areas: pd.DataFrame,
    provinces: pd.DataFrame,
    fresh: Tables,
    rounding: Rounding,
    record: BenchmarkRecord | None,
) -> list[str]:
    """The kept periods whose survey figures are not today's.

    New periods move the model's figures, but never these. Unlike a file's hash, they pass over a
    change that does not touch the indicator, and they still differ many releases later.
    """

    def differing(rows: pd.DataFrame, table: str, keys: list[str], column: str) -> list[str]:
        kept, now = rows[column].astype(float), look_up(rows, fresh[table], keys, column)
        tolerance = 0 if column == "n" else 10.0 ** (1 - rounding.decimals)
        same = np.isclose(kept, now.astype(float), rtol=1e-7, atol=tolerance)
        return list(rows.loc[kept.notna() & ~same, "period"])

    # An area without sample borrows its denominator from other periods, and so moves the others'.
    whole = is_sampled(areas).groupby([areas[key] for key in PROVINCE_CELL]).transform("all")
    # Nor are denominators the period's own where they draw on other periods, or on a model.
    is_own = record is None or record.denominators not in ("smoothed", "populations", "counts")
    moves = not is_own and record is not None and record.kind == "total"
    sources = provinces["source"], look_up(provinces, fresh["provinces"], PROVINCE_CELL, "source")
    stated = provinces[sources[0].isin(["survey", "official"]) & (sources[1] != "model")]
    return sorted_periods(
        {
            *differing(areas, "estimates", CELL, "n"),
            *differing(areas[:0] if moves else areas, "estimates", CELL, "direct"),
            *differing(areas[whole & is_own], "estimates", CELL, "denominator"),
            *differing(stated[:0] if moves else stated, "provinces", PROVINCE_CELL, "estimate"),
        }
    )


def keeping_warnings(name: str, history: KeptHistory) -> Iterator[Notice]:
    for each in history.not_kept:
        if each.reason == "areas_changed":
            reason = (
                "These provinces' areas have changed, so their published figures would no longer "
                f"add up, and are revised: {listing(each.provinces)}."
            )
            yield _notice("not_kept", name, each.provinces, reason)
    if history.outdated:
        reason = (
            f"The data of {listing(history.outdated)} has changed since it was published, but "
            "`revisions: keep` repeats the old figures. To correct them, name those periods in "
            "quality.revise_periods."
        )
        yield _notice("kept_outdated", name, history.outdated, reason)


def idle_periods(asked: Collection[str], periods: Collection[str]) -> Iterator[Notice]:
    if absent := [period for period in asked if period not in periods]:
        reason = f"quality.revise_periods names {listing(absent)}, which this release lacks."
        yield _notice("nothing_to_revise", None, absent, reason)


def break_warnings(
    name: str, breaks: Sequence[SeriesBreak], estimates: pd.DataFrame, previous: Tables | None
) -> Iterator[Notice]:
    for each in breaks:
        reason = (
            f"A split breaks the series of {listing(each.areas)} in {each.period}, "
            "so no change is taken across it."
        )
        notice = _notice("series_break", name, each.areas, reason)
        yield notice.model_copy(update={"period": each.period})
    if previous is None:
        return
    known = {*previous["estimates"]["area"], *(area for each in breaks for area in each.areas)}
    sampled = estimates[is_sampled(estimates) & ~estimates["area"].isin(known)]
    earlier = sampled.loc[sampled["period"].isin(previous["estimates"]["period"]), "area"]
    if new := sorted(set(sampled["area"]) - set(earlier)):
        reason = (
            f"These areas are new, and have no earlier records: {listing(new)}. If they split "
            "from others, say so in areas.concordance; until then the changes of those others "
            "compare different territories."
        )
        yield _notice("new_areas", name, new, reason)


def _notice(code: str, indicator: str | None, places: list[str], reason: str) -> Notice:
    return Notice(stage="revisions", code=code, indicator=indicator, places=places, reason=reason)
