"""The seasonally adjusted tables of one indicator.

They are made from the published figures alone, so they tell nothing of one that is withheld.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, divide, outer
from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.published import SEASONAL_CHANGES_CSV, SEASONAL_CSV
from panelsae.artifacts.quality import Notice, Rules, SeasonalRecord, SeasonalShock
from panelsae.cells import Grid, positions
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.intervals import BOUNDS, interval, moved_to, with_intervals
from panelsae.periods import parse_period, too_short_for_seasons
from panelsae.prediction import Prediction
from panelsae.quality.flags import is_above, reliability
from panelsae.quality.rounding import Rounding, Tables, at_both_ends, look_up
from panelsae.quality.seasons.adjustment import Series, adjust
from panelsae.quality.seasons.structural import Shock

# Each level's name in the files and in `Benchmarked.levels`, and its unadjusted tables.
_LEVELS = (
    ("total", "whole", "totals", "total_changes"),
    ("province", "province", "provinces", "province_changes"),
    ("area", "area", "estimates", "changes"),
)
_NO_EVIDENCE = 0.05
_PLACE = ["level", "code"]
_KEYS = [*_PLACE, "period"]
_FIGURES = ["estimate", "se", "lower", "upper", "rse"]
_CHANGE = ["change", "se", "lower", "upper"]


def seasonal_tables(
    name: str,
    benchmarked: Benchmarked,
    shown: Tables,
    rules: Rules,
    rounding: Rounding,
    previous: Tables | None = None,
    unusual: Sequence[str] = (),
) -> tuple[Tables, SeasonalRecord]:
    """`shown` are the unadjusted tables as they will be published.

    The `unusual` periods tell nothing of the pattern.
    """
    kind, grids = (
        benchmarked.record.kind,
        [benchmarked.levels[at].figures.grid for _, at, *_ in _LEVELS],
    )
    rows = [
        _with_keys(shown[table], level, grid)
        for (level, _, table, _), grid in zip(_LEVELS, grids, strict=True)
    ]
    _require_a_total(name, rows[0], unusual)
    periods = [parse_period(label) for label in grids[0].axes["period"]]
    series = [_series(benchmarked, rows[at], grids[at], grids[at - 1]) for at in range(len(grids))]
    adjusted = adjust(
        list(_with_known_shocks(series, rows, unusual)),
        np.array([period.ordinal for period in periods]),
        periods[0].per_year,
        is_rate=kind == "rate",
    )
    levels, changes = [], []
    for (level, *_, of_changes), figures, unadjusted in zip(
        _LEVELS, adjusted.levels, rows, strict=True
    ):
        levels.append(_levels(figures, unadjusted, kind, benchmarked.record.interval))
        changes.append(_changes(figures, _with_keys(shown[of_changes], level, figures.grid)))
    table, moves = pd.concat(levels, ignore_index=True), pd.concat(changes, ignore_index=True)
    table = _flagged(_rounded(table, rounding), kind, rules)
    before = None if previous is None else previous.get(SEASONAL_CSV.name)
    revision = None if before is None else _mean_revision(table, before)
    table["vintage"] = newest = str(periods[-1])
    if previous and before is not None and rules.revisions == "keep":
        table = _kept(table, before, pd.concat(rows), newest)
    moves = _between_published(moves, table, previous, kind, rounding)
    record = SeasonalRecord(
        scale=adjusted.scale,
        p_value=float(f"{adjusted.whole.p_value:.3g}"),
        shocks=[
            SeasonalShock(period=str(periods[time]), shape=shape)
            for _, time, shape in sorted(adjusted.whole.shocks)
        ],
        mean_revision=revision,
    )
    return {SEASONAL_CSV.name: table, SEASONAL_CHANGES_CSV.name: moves}, record


def seasonal_warnings(name: str, record: SeasonalRecord | None) -> Iterator[Notice]:
    if record and record.p_value > _NO_EVIDENCE:
        yield Notice(
            stage="benchmarking",
            code="no_seasons",
            indicator=name,
            reason="The figure for all areas together shows no clear seasonal pattern "
            f"(p = {record.p_value:.2f}), so the adjustment may add more noise than it removes.",
        )


def _with_keys(rows: pd.DataFrame, level: str, grid: Grid) -> pd.DataFrame:
    if grid.level not in rows:
        rows = rows.assign(**{grid.level: grid.places[0]})
    return rows.assign(level=level, code="total" if level == "total" else rows[grid.level])


def _require_a_total(name: str, totals: pd.DataFrame, unusual: Sequence[str]) -> None:
    periods = list(totals.loc[totals["estimate"].notna(), "period"])
    place = f"config, indicators.{name}.seasonal_adjustment"
    if not periods:
        cause = "the seasons are found in the figure for all areas together, and there is none."
        raise InputError(Problem(place, cause, "Give the areas denominators, or remove this key."))
    remedy = "Remove this key until there are more."
    causes = too_short_for_seasons(periods, unusual)
    raise_problems(Problem(place, cause, remedy) for cause in causes)


def _series(benchmarked: Benchmarked, rows: pd.DataFrame, grid: Grid, above: Grid) -> Series:
    """A kept figure has its own standard error, and today's correlations."""
    today = benchmarked.levels[grid.level].figures
    se = grid.values(rows, "se")
    within = np.nan_to_num(today.within) * outer(np.nan_to_num(divide(se, today.se)))
    figures = Prediction.independent(grid, grid.values(rows, "estimate"), within).with_mse(se**2)
    parent = np.zeros(grid.shape[0], dtype=np.intp)
    if grid.level == "area":
        parent = positions(above.places, rows.groupby("area")["province"].first()[grid.places])
    sizes = np.nan_to_num(grid.values(rows, "denominator"))
    members = np.nan_to_num(grid.values(rows, "benchmarked"), nan=1)

    def shares(sizes: Floats) -> Floats:
        sums = np.zeros((parent.max() + 1, grid.shape[1]))
        np.add.at(sums, parent, sizes)
        return divide(sizes, sums[parent], otherwise=0.0)

    weights = [shares(sizes * members), shares(sizes), members, np.ones(grid.shape)]
    is_modelled = "source" not in rows or bool(rows["source"].eq("model").mean() > 0.5)
    return Series(figures, parent, weights, is_modelled)


def _with_known_shocks(
    levels: Sequence[Series], tables: Sequence[pd.DataFrame], unusual: Sequence[str]
) -> Iterator[Series]:
    """A break is a step, also in the differences of the places below from the one that breaks."""
    above = np.zeros((1, 1), dtype=bool)
    for level, rows in zip(levels, tables, strict=True):
        grid = level.figures.grid
        breaks = grid.values(rows, "series_break") == 1
        spikes = np.broadcast_to(np.isin(grid.axes["period"], unusual), grid.shape)
        marks: dict[Shock, Flags] = {"spike": spikes, "step": breaks | above[level.parent]}
        shocks = [
            (int(place), int(time), shape)
            for shape, cells in marks.items()
            for place, time in np.argwhere(cells)
        ]
        yield replace(level, shocks=shocks)
        above = breaks


def _levels(figures: Prediction, rows: pd.DataFrame, kind: str, shape: str) -> pd.DataFrame:
    cells, se = figures.grid.locate(rows), figures.se
    lower, upper = interval(figures.estimate, se, figures.estimate, shape, BOUNDS[kind])
    found = {"estimate": figures.estimate, "se": se, "lower": lower, "upper": upper}
    kept = [name for name in (*_KEYS, "series_break", "flag", "n") if name in rows]
    return rows[kept].assign(
        unadjusted=rows["estimate"], **{name: each.ravel()[cells] for name, each in found.items()}
    )


def _changes(figures: Prediction, rows: pd.DataFrame) -> pd.DataFrame:
    """Wherever the unadjusted figures have one, and so not across a break."""
    grid = figures.grid
    place, now = np.divmod(grid.locate(rows), grid.shape[1])
    base = positions(grid.axes["period"], rows["base_period"])
    within = figures.within
    variance = within[place, now, now] + within[place, base, base] - 2 * within[place, now, base]
    change = figures.estimate[place, now] - figures.estimate[place, base]
    return rows[[*_KEYS, "lag", "base_period"]].assign(
        change=np.where(rows["change"].isna(), np.nan, change), se=np.sqrt(np.maximum(variance, 0))
    )


def _rounded(table: pd.DataFrame, rounding: Rounding) -> pd.DataFrame:
    return rounding(table.assign(denominator=np.nan)).drop(columns="denominator")


def _flagged(table: pd.DataFrame, kind: str, rules: Rules) -> pd.DataFrame:
    is_area, flag = table["level"] == "area", table["flag"]
    withheld = table["estimate"].isna()
    if rules.suppress_rse is not None:
        withheld |= is_area & is_above(table, rules.suppress_rse)
    flags = flag.where(flag == "no_sample", reliability(table, kind, rules))
    table = table.assign(flag=flags.mask(withheld, "suppressed"))
    table.loc[withheld, _FIGURES] = np.nan
    return table


def _mean_revision(table: pd.DataFrame, before: pd.DataFrame) -> float | None:
    total = table[table["level"] == "total"]
    moved = (total["estimate"] - look_up(total, before, _KEYS, "estimate")).abs().dropna()
    return float(moved.mean()) if len(moved) else None


def _kept(
    table: pd.DataFrame, before: pd.DataFrame, unadjusted: pd.DataFrame, newest: str
) -> pd.DataFrame:
    """A period is kept whole or not at all, as only then does it still add up."""
    old = {name: look_up(table, before, _KEYS, name) for name in (*_FIGURES, "vintage", "flag")}
    is_same = table["unadjusted"].isna() | (
        table["unadjusted"].eq(look_up(table, before, _KEYS, "unadjusted"))
        & look_up(table, unadjusted, _KEYS, "vintage").ne(newest)
    )
    kept = is_same.groupby(table["period"]).transform("all") & table["unadjusted"].notna()
    return table.assign(
        **{name: table[name].mask(kept, each) for name, each in old.items()}, kept=kept
    )


def _between_published(
    moves: pd.DataFrame,
    table: pd.DataFrame,
    previous: Mapping[str, pd.DataFrame] | None,
    kind: str,
    rounding: Rounding,
) -> pd.DataFrame:
    """Each change is the difference of two published figures; between kept ones, as it was."""
    now, base = at_both_ends(moves, table, _PLACE, "estimate")
    change = (now - base).where(moves["change"].notna())
    moves = rounding(with_intervals(moved_to(moves, change), kind))
    if previous and "kept" in table:
        both = np.logical_and(*at_both_ends(moves, table, _PLACE, "kept")) & change.notna()
        for name in _CHANGE:
            old = look_up(moves, previous[SEASONAL_CHANGES_CSV.name], [*_KEYS, "lag"], name)
            moves[name] = moves[name].mask(both & old.notna(), old)
    return moves
