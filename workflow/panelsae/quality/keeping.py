"""Repeat the figures of the last published release, and join the new ones on to them."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.artifacts.benchmarking import BenchmarkRecord
from panelsae.cells import PROVINCE_CELL, Grid
from panelsae.config.survey import NOT_ADDITIVE
from panelsae.intervals import BOUNDS, Z95, interval, moved_to, with_intervals
from panelsae.prediction import Prediction
from panelsae.quality.rounding import (
    LEVELS,
    Rounding,
    Tables,
    among,
    at_both_ends,
    group_keys,
    rows_in,
)
from panelsae.totals import overall, total_of

_EARLIER_VERSION = " (an earlier version)"


def set_apart(previous: Tables, period: str) -> Tables:
    """Kept rows are told from fresh ones by their vintage, which a period's versions share."""
    return _with_vintage(previous, period, period + _EARLIER_VERSION)


def with_plain_vintages(tables: Tables, period: str) -> Tables:
    """Undo `set_apart`, for publishing."""
    return _with_vintage(tables, period + _EARLIER_VERSION, period)


def _with_vintage(tables: Tables, old: str, new: str) -> Tables:
    return {name: table.replace({"vintage": {old: new}}) for name, table in tables.items()}


def keep_published(
    fresh: Tables,
    previous: Tables,
    record: BenchmarkRecord,
    rounding: Rounding,
    revised: Collection[str] = (),
) -> Tables:
    """A province and period is kept whole or not at all, as only then does it still add up.

    Nothing is kept of the `revised` periods.
    """
    group = group_keys(fresh["estimates"])
    block = [*group, *PROVINCE_CELL]
    blocks = _with_same_members(fresh["estimates"], previous["estimates"], block, "area")
    blocks = blocks[~blocks["period"].isin(revised)]
    kept = {
        name: _replaced(
            fresh[name], previous[name].merge(blocks, on=block), [*group, key, "period"]
        )
        for name, key in (("estimates", "area"), ("provinces", "province"))
    }
    kept["totals"] = _totals(fresh["totals"], kept["provinces"], previous, record, rounding)
    for levels, changes, place in LEVELS:
        table = kept[levels].assign(kept=kept[levels]["vintage"] != fresh[levels]["vintage"])
        joined = rounding(_changes_between(fresh[changes], table, place, record.kind))
        now, base = at_both_ends(joined, table, place, "kept")
        keys = [*group, *place, "period", "lag"]
        repeated = previous[changes].merge(
            joined.loc[now.astype(bool) & base.astype(bool), keys], on=keys
        )
        kept[changes] = _replaced(joined, repeated, keys)
    return kept


def _with_same_members(
    fresh: pd.DataFrame, previous: pd.DataFrame, group: list[str], member: str
) -> pd.DataFrame:
    """The groups that hold the same members in both tables."""
    keys = [*group, member]
    sides = fresh[keys].merge(previous[keys], how="outer", indicator="side")
    same = sides.assign(same=sides["side"] == "both").groupby(group)["same"].all()
    return same[same].reset_index()[group]


def _replaced(table: pd.DataFrame, rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The table with `rows` in place of its own that have their keys, empty cells included."""
    found, columns = rows_in(rows, table, keys), {}
    matched = rows.take(found[found >= 0])
    for name in matched.columns.intersection(table.columns).difference(keys):
        columns[name] = values = table[name].array.copy()
        values[found >= 0] = matched[name].astype(table[name].dtype).array
    return table.assign(**columns)


def _changes_between(
    changes: pd.DataFrame, levels: pd.DataFrame, place: list[str], kind: str
) -> pd.DataFrame:
    """Keeping a figure moves a change from today's estimate, which adds to its error."""
    now, base = at_both_ends(changes, levels, place, "estimate")
    return with_intervals(moved_to(changes, now - base), kind)


def _totals(
    fresh: pd.DataFrame,
    provinces: pd.DataFrame,
    previous: Tables,
    record: BenchmarkRecord,
    rounding: Rounding,
) -> pd.DataFrame:
    """Kept where every province is; added up afresh where only some are."""
    group = group_keys(fresh)
    keys, is_kept = [*group, "period"], provinces["vintage"] != fresh["vintage"].iloc[0]
    same = _with_same_members(provinces, previous["provinces"], keys, "province")
    whole = previous["totals"].merge(same[~among(same, provinces[~is_kept], keys)], on=keys)
    partly = fresh[among(fresh, provinces[is_kept], keys) & ~among(fresh, whole, keys)]
    if len(partly) and record.kind not in NOT_ADDITIVE:
        for _, rows in partly.groupby(group) if group else [(None, partly)]:
            added = _added_up(provinces[among(provinces, rows, keys)], rows, record)
            fresh = _replaced(fresh, rounding(added).assign(**rows[group].iloc[0]), keys)
    return _replaced(fresh, whole, keys)


def _added_up(
    provinces: pd.DataFrame, fresh: pd.DataFrame, record: BenchmarkRecord
) -> pd.DataFrame:
    """The error is today's total's, with the distance from it, as for a change."""
    periods = pd.Index(fresh["period"])
    grid = Grid(pd.Index(provinces["province"].unique()), periods, level="province")
    denominators = grid.values(provinces, "denominator")
    covariance = grid.covariances(None, grid.values(provinces, "se") ** 2)
    figures = Prediction.independent(grid, grid.values(provinces, "estimate"), covariance)
    total = overall(figures, denominators)
    if record.kind == "total":
        total = replace(total, estimate=total_of(figures.estimate))
    count = total_of(grid.values(provinces, "count"))
    count_se = np.hypot(
        fresh["count_se"].to_numpy(float), count - fresh["count"].to_numpy(float, na_value=np.nan)
    )
    best, best_se = (fresh[name].to_numpy(float)[None] for name in ("estimate", "se"))
    lower, upper = interval(best, best_se, total.estimate, record.interval, BOUNDS[record.kind])
    columns = {
        "estimate": total.estimate,
        "se": np.hypot(best_se, total.estimate - best),
        "lower": lower,
        "upper": upper,
        "denominator": total_of(denominators),
        "count": count,
        "count_se": count_se,
        "count_lower": np.maximum(count - Z95 * count_se, 0),
        "count_upper": count + Z95 * count_se,
    }
    return total.grid.table(**columns).drop(columns="whole")
