"""Join the figures that were published for periods before the window on to those fitted now."""

from collections.abc import Iterator

import pandas as pd

from panelsae.artifacts.published import ALL_TABLES, PublishedTable
from panelsae.artifacts.quality import Notice, QualityReport
from panelsae.errors import Problem, listing, raise_problems
from panelsae.intervals import moved_to, with_intervals
from panelsae.periods import ordinal, parse_period, sorted_periods
from panelsae.quality.rounding import Tables, at_both_ends, look_up

_ERRORS = ["se", "lower", "upper"]
_DECIMALS = 10


def with_earlier_periods(
    tables: Tables, report: QualityReport, previous: Tables | None, start: str
) -> tuple[Tables, QualityReport]:
    """`tables` hold the periods from `start`, and `previous` is the last published release."""
    earlier = {
        name: rows[rows["indicator"].isin(report.indicators)]
        for name, rows in (previous or {}).items()
    }
    joined = dict(tables)
    if earlier:
        raise_problems(_other_areas(tables["estimates"], earlier["estimates"], start))
        held = [t for t in ALL_TABLES if t.name in earlier and t.name in tables]
        for table in sorted(held, key=lambda table: "lag" in table.keys):
            if "revision" not in table.columns:
                joined[table.name] = _joined(table, joined, earlier, start, report, held)
    periods = sorted_periods(joined["estimates"]["period"].unique())
    update = {
        "before_window": [period for period in periods if ordinal(period) < ordinal(start)],
        "warnings": [*report.warnings, *_unpublished(joined["estimates"], start)],
    }
    return joined, report.model_copy(update=update)


def _joined(
    table: PublishedTable,
    tables: Tables,
    earlier: Tables,
    start: str,
    report: QualityReport,
    held: list[PublishedTable],
) -> pd.DataFrame:
    fresh, old = tables[table.name], earlier[table.name]
    old = old[old["indicator"].isin(fresh["indicator"].unique())]
    if "year" in table.keys:
        first = parse_period(start)
        kept = old[old["year"].astype(int) < first.year + (first.part > 1)]
    else:
        kept = old[_is_before(old["period"], start)]
    if "series_break" in fresh and "period" in table.keys:
        # The fit cannot see a break that lies at its very start.
        was_break = look_up(fresh, old, list(table.keys), "series_break").eq(True).fillna(False)
        at_start = fresh["period"] == min(fresh["period"].unique(), key=ordinal, default="")
        fresh = fresh.assign(series_break=fresh["series_break"] | (was_break & at_start))
    parts = [kept, fresh]
    if "lag" in table.keys:
        across = old[_is_before(old["base_period"], start) & ~_is_before(old["period"], start)]
        keys = tuple(key for key in table.keys if key != "lag")
        # Regions and adjusted figures have the same keys, and differ in their names.
        stem = table.name.removesuffix("changes").rstrip("_")
        alike = sorted(
            (t for t in held if t.keys == keys), key=lambda t: not t.name.startswith(stem)
        )
        levels = tables[alike[0].name]
        parts.append(_to_todays_figures(across, levels, keys, report))
    rows = pd.concat(parts).drop_duplicates(list(table.keys))
    return table.typed(_in_order(rows, fresh, table))


def _to_todays_figures(
    changes: pd.DataFrame, levels: pd.DataFrame, keys: tuple[str, ...], report: QualityReport
) -> pd.DataFrame:
    """A change into the window keeps its published error, plus how far its end is revised."""
    place = [key for key in keys if key != "period"]
    now, base = at_both_ends(changes, levels, place, "estimate")
    change = (now - base).where(changes["change"].notna()).round(_DECIMALS)
    moved = changes[~((change - changes["change"]).abs() <= 1e-9 * (1 + now.abs()))]
    changes = changes.copy()
    for name, rows in moved.groupby("indicator"):
        kind = report.indicators[str(name)].kind
        revised = with_intervals(moved_to(rows, change[rows.index]), kind).round(_DECIMALS)
        changes.loc[rows.index, ["change", *_ERRORS]] = revised[["change", *_ERRORS]]
    return changes


def _in_order(rows: pd.DataFrame, fresh: pd.DataFrame, table: PublishedTable) -> pd.DataFrame:
    """Series as in today's table, each by the calendar. Labels of one frequency sort as text."""
    times = [key for key in table.keys if key in ("period", "year", "lag")]
    series = [key for key in table.keys if key not in times]
    both = pd.concat([fresh[series], rows[series]])
    order = both.groupby(series, sort=False, dropna=False).ngroup().to_numpy()[len(fresh) :]
    return rows.assign(order=order).sort_values(["order", *times])


def _is_before(periods: "pd.Series[str]", start: str) -> "pd.Series[bool]":
    return periods.isin([each for each in periods.unique() if ordinal(each) < ordinal(start)])


def _other_areas(fresh: pd.DataFrame, old: pd.DataFrame, start: str) -> Iterator[Problem]:
    before = old[_is_before(old["period"], start)]
    now, then = (set(zip(t["area"], t["province"], strict=True)) for t in (fresh, before))
    if then and (changed := sorted({area for area, _ in now ^ then})):
        cause = (
            f"the areas {listing(changed)} are new, gone or in another province, so the figures "
            f"published for the periods before {start} no longer fit the table of areas."
        )
        remedy = "Remove `window` for this release, so that all periods are estimated anew."
        yield Problem("config, window", cause, remedy)


def _unpublished(estimates: pd.DataFrame, start: str) -> Iterator[Notice]:
    """A first release has nothing to keep; a later one may have let periods slip past."""
    before = str(parse_period(start).shifted(-1))
    for name, periods in estimates.groupby("indicator", sort=False)["period"]:
        if not periods.eq(before).any():
            yield Notice(
                stage="revisions",
                code="before_window",
                indicator=str(name),
                places=[start],
                reason=f"The window starts in {start}, and no figure was published for the period "
                "before. Only published figures are kept: for all periods, remove `window` once.",
            )
