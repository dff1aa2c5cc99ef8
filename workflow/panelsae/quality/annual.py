"""Annual averages of the published figures, with their errors and their changes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, divide, outer
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.artifacts.published import ANNUAL_TABLES, BY_GROUP
from panelsae.cells import Grid
from panelsae.intervals import moved_to, with_intervals
from panelsae.periods import parse_period
from panelsae.prediction import Prediction
from panelsae.quality.derived import ERRORS, Derived, Deriver, member_facts
from panelsae.quality.rounding import Tables, group_keys, look_up_each
from panelsae.totals import WHOLE

# By level: its table of periods, its table of years, and the columns that name a place in both.
ANNUAL: Mapping[str, tuple[str, str, list[str]]] = {
    "area": ("estimates", "annual", ["area"]),
    "province": ("provinces", "province_annual", ["province"]),
    "whole": ("totals", "total_annual", []),
    "region": ("regions", "region_annual", ["level", "code"]),
}
_OF_CHANGE = {name: f"change_{name}" for name in ERRORS}
_CHANGE = ["change", *_OF_CHANGE.values()]
# These are ratios of two sums, so a period weighs by its denominator.
_RATIOS = ("rate", "mean")


def annual_tables(levels: Mapping[str, LevelFigures], shown: Tables, deriver: Deriver) -> Tables:
    """For each of `levels`, whose periods `shown` has as they are published."""
    tables = {}
    for level, today in levels.items():
        periods, name, place = ANNUAL[level]
        rows = member_facts(shown[periods], deriver.period).assign(whole=WHOLE)
        place = [*group_keys(rows), *place]
        naming = [today.figures.grid.level, *place, *rows.columns.intersection(["name"])]
        names = rows[list(dict.fromkeys(naming))].drop_duplicates()
        if years := _years(today, rows, deriver):
            tables[name] = _table(years, names, deriver, name, [*place, "year"])
        else:
            own = next(each for each in ANNUAL_TABLES if each.name == name)
            tables[name] = (BY_GROUP[name] if group_keys(rows) else own).empty()
    return tables


def complete_years(grid: Grid) -> tuple[Grid, Floats]:
    """The grid of the years that have all their periods, and (its cells, the periods' cells)."""
    periods = [parse_period(label) for label in grid.axes["period"]]
    counts = Counter(period.year for period in periods)
    years = [year for year, count in counts.items() if count == periods[0].per_year]
    inside = np.equal.outer(years, [period.year for period in periods]).astype(float)
    annual = replace(grid, periods=pd.Index([str(year) for year in years], dtype="str"))
    return annual, np.kron(inside, np.eye(grid.shape[1] // len(periods)))


def _years(today: LevelFigures, rows: pd.DataFrame, deriver: Deriver) -> Derived | None:
    periods = today.figures.grid
    grid, inside = complete_years(periods)
    if not len(inside):
        return None
    estimate, sizes, counts, n, sampled, breaks, fresh = periods.columns(
        rows, "estimate", "denominator", "count", "n", "sampled", "series_break", "fresh"
    )
    equal = np.broadcast_to(inside / inside.sum(axis=1)[:, None], (len(sizes), *inside.shape))
    weights = equal
    if deriver.record.kind in _RATIOS:
        shares = divide(equal * np.nan_to_num(sizes)[:, None], _summed(equal, sizes)[..., None])
        weights = np.where(np.isnan(shares), equal, shares)
    # A year with a break after its first period would mix two territories.
    mixed = breaks @ (inside * (inside.cumsum(axis=1) > 1)).T > 0
    figures = _averaged(today.figures, grid, weights)
    figures = replace(figures, estimate=np.where(mixed, np.nan, figures.estimate))
    return Derived(
        LevelFigures(figures, _averaged(today.denominators, grid, equal), _summed(equal, counts)),
        estimate=np.where(mixed, np.nan, _summed(weights, estimate)),
        denominators=_summed(equal, sizes),
        counts=_summed(equal, counts),
        n=_summed(np.broadcast_to(inside, equal.shape), n),
        unsampled=sampled @ inside.T == 0,
        breaks=breaks @ inside.T > 0,
        kept=fresh @ inside.T == 0,
    )


def _summed(weights: Floats, values: Floats) -> Floats:
    """`weights` is (places, sums, cells). NaN spoils only its own sums."""
    lacking = np.matvec(weights, np.isnan(values)) > 0
    return np.where(lacking, np.nan, np.matvec(weights, np.nan_to_num(values)))


def _averaged(cells: Prediction, grid: Grid, weights: Floats) -> Prediction:
    within = weights @ np.nan_to_num(cells.within) @ weights.mT
    unknown = outer(0 * _summed(weights, cells.mse))
    return Prediction.independent(grid, _summed(weights, cells.estimate), within + unknown)


def _table(
    years: Derived, names: pd.DataFrame, deriver: Deriver, name: str, keys: list[str]
) -> pd.DataFrame:
    grid = years.today.figures.grid
    levels = deriver.levels(years)
    changes = deriver.changes(years, levels).rename(columns={**_OF_CHANGE, "kept": "both_kept"})
    table = levels.merge(changes, how="left", on=list(grid.axes)).merge(names, on=grid.level)
    table = deriver.as_published(name, table.rename(columns={"period": "year"}), keys)
    table["kept"] = table["both_kept"].eq(True)
    table = deriver.repeated(name, table, keys, "change", _CHANGE[1:])
    return _with_earlier_changes(table, deriver, name, keys)


def _with_earlier_changes(
    table: pd.DataFrame, deriver: Deriver, name: str, keys: list[str]
) -> pd.DataFrame:
    """The year before the first may stay as published, outside the window of periods.

    Its change then keeps its error, plus how far the first year is revised.
    """
    if not deriver.windowed or deriver.previous is None or name not in deriver.previous:
        return table
    first = table[table["year"] == table["year"].min()]
    before = look_up_each(first, deriver.previous[name], keys, ["estimate", *_CHANGE])
    change = before["change"] + first["estimate"] - before["estimate"]
    earlier = pd.DataFrame({"change": before["change"], "se": before["change_se"]})
    moved = deriver.rounding(with_intervals(moved_to(earlier, change), deriver.record.kind))
    table.loc[first.index, _CHANGE] = moved.rename(columns=_OF_CHANGE)[_CHANGE]
    return table
