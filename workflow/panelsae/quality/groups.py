"""An indicator's groups as they are published. Each goes the way of an indicator's own tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from panelsae.artifacts.groups import GROUP, SERIES, GroupRecord, GroupResults, stacked
from panelsae.artifacts.published import BY_GROUP
from panelsae.artifacts.quality import Notice, SeriesBreak
from panelsae.cells import CELL, PROVINCE_CELL
from panelsae.config.quality import DisclosureRule
from panelsae.intervals import moved_to, with_intervals
from panelsae.quality.annual import ANNUAL, annual_tables
from panelsae.quality.breaks import with_breaks
from panelsae.quality.derived import Deriver
from panelsae.quality.disclosure import DIRECT, FIGURES, PUBLISHED, too_poor
from panelsae.quality.flags import is_sampled, is_unsampled_province, reliability
from panelsae.quality.group_disclosure import Closed, GroupDisclosure, still_blanked
from panelsae.quality.keeping import keep_published
from panelsae.quality.nested import require_same_vintages, without_outer_counts
from panelsae.quality.revisions import revision_table
from panelsae.quality.rounding import (
    LEVELS,
    Tables,
    among,
    largest_gap,
    look_up,
    look_up_level,
    rows_in,
    with_exact_changes,
)

_LEVEL_NAMES = {"estimates": "area", "provinces": "province", "totals": "total"}
_GAP_KEYS = ["level", "code", "period", *GROUP]


@dataclass(frozen=True)
class PublishedGroups:
    """`tables` are the files by name, and `by_group` the same, named as an indicator's own.

    gap: how far the groups are from adding up.
    hidden, blanked: the areas and periods whose direct estimates are confidential, or all figures.
    thin, lost: the provinces and periods with a group that fails the rule, or without figures.
    """

    tables: Tables
    by_group: Tables
    hidden: pd.DataFrame
    blanked: pd.DataFrame
    thin: pd.DataFrame
    lost: pd.DataFrame
    gap: float


@dataclass(frozen=True)
class GroupPublisher:
    """shown: the indicator's own tables as published.
    protected, blanked: their cells whose direct estimate is confidential, or every figure.
    kept_but: the periods that are estimated anew where `revisions` is keep, and else None.
    outer, inner: the rate that this one is within; and for a remainder, the rate that it is of.
    """

    name: str
    deriver: Deriver
    shown: Tables
    protected: pd.DataFrame
    blanked: pd.DataFrame
    kept_but: Sequence[str] | None = None
    breaks: Sequence[SeriesBreak] = ()
    outer: PublishedGroups | None = None
    inner: PublishedGroups | None = None

    def __call__(self, groups: GroupResults) -> PublishedGroups:
        rounding, earlier = self.deriver.rounding, self._earlier()
        fresh = {
            name: rounding(rows).assign(vintage=self.deriver.period)
            for name, rows in groups.tables.items()
            if name != "gaps"
        }
        kept = self._kept(fresh, earlier)
        require_same_vintages(self.name, "its groups", self.shown, kept)
        withheld = self._withheld(groups, kept)
        shown = self._disclosed(kept, *withheld)
        revisions = BY_GROUP["revisions"].empty()
        if earlier:
            today = shown if kept is fresh else self._disclosed(fresh, *withheld)
            revisions = revision_table(
                today["estimates"], shown["estimates"], earlier["estimates"], rounding
            )
        exact = with_exact_changes({**shown, "revisions": revisions}, rounding)
        shown = with_breaks(exact, self.breaks)
        published = {**shown, **_years(groups, shown, replace(self.deriver, previous=earlier))}
        files = {BY_GROUP[name].name: rows for name, rows in published.items()}
        files["group_gaps"] = self._gaps(groups.tables["gaps"], files)
        provinces = groups.tables["provinces"]
        thin = provinces.loc[self._rule.withholds(provinces), PROVINCE_CELL]
        hidden, blanked, lost = withheld
        gap = _largest_gap(kept, self.shown)
        return PublishedGroups(files, published, hidden, blanked, thin, lost, gap)

    @property
    def _rule(self) -> DisclosureRule:
        rules = self.deriver.rules
        return DisclosureRule(**rules.model_dump(include=set(DisclosureRule.model_fields)))

    @cached_property
    def _lasting(self) -> pd.DataFrame:
        previous = (self.deriver.previous or {}).get("groups")
        if previous is None or not self.deriver.rules.protect_by_difference:
            return self.blanked[:0]
        return still_blanked(previous)

    def _earlier(self) -> Tables | None:
        previous = self.deriver.previous or {}
        tables = {name: previous[t.name] for name, t in BY_GROUP.items() if t.name in previous}
        return tables if len(tables.get("estimates", ())) else None

    def _kept(self, fresh: Tables, earlier: Tables | None) -> Tables:
        if earlier is None or self.kept_but is None:
            return fresh
        return {
            **fresh,
            **keep_published(
                fresh, earlier, self.deriver.record, self.deriver.rounding, self.kept_but
            ),
        }

    def _withheld(
        self, groups: GroupResults, kept: Tables
    ) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """The areas and periods whose groups lose their direct estimates, and all their figures;
        and the provinces and periods whose groups lose theirs.
        """
        areas, provinces = self.shown["estimates"], self.shown["provinces"]
        rule = self._rule
        rows = groups.tables["estimates"]
        crossing = groups.record.crossing
        grid = groups.margins[crossing.margins[0]]["area"].figures.grid
        disclosure = GroupDisclosure(
            replace(grid, groups=pd.Index(crossing.labels)),
            rows,
            rows[rows["breakdown"] == crossing.finest],
            rule,
            self.deriver.rules.protect_by_difference,
        )
        tied = [each for each in (self.outer, self.inner) if each]
        hidden = [self.protected, *(each.hidden for each in tied)]
        # The groups' rates and their area's give the groups' denominators: the outer counts.
        blanked = [self.blanked, *(each.blanked for each in tied)]
        hidden.append(kept["estimates"][rule.withholds(kept["estimates"])])
        closed: Closed = disclosure(
            pd.concat(each[CELL] for each in hidden),
            pd.concat(each[CELL] for each in blanked),
            (self.deriver.previous or {}).get("groups"),
        )
        lost = [
            areas[disclosure.of_rows(closed.exposed, areas)],
            provinces[provinces["estimate"].isna()],
            *(each.lost for each in tied),
        ]
        return (
            areas.loc[disclosure.of_rows(closed.hidden, areas), CELL],
            areas.loc[disclosure.of_rows(closed.blanked, areas), CELL],
            pd.concat(each[PROVINCE_CELL] for each in lost),
        )

    def _disclosed(
        self,
        tables: Tables,
        hidden: pd.DataFrame,
        blanked: pd.DataFrame,
        lost: pd.DataFrame,
    ) -> Tables:
        areas, provinces, totals = (tables[name].copy() for name, _, _ in LEVELS)
        outer = self.outer.by_group if self.outer else None
        if self.outer and not self.inner:
            # Beside the outer rate's own `n`, it would give that rate's unweighted figure.
            areas["n"] = areas["n"].mask(among(areas, self.outer.hidden, CELL))
            provinces["n"] = provinces["n"].mask(among(provinces, self.outer.thin, PROVINCE_CELL))
        lacking = self.shown["totals"].loc[self.shown["totals"]["estimate"].isna(), "period"]
        exposed = among(provinces, lost, PROVINCE_CELL) & (provinces["source"] != "none")
        whole = self.shown["estimates"]
        blanked = pd.concat(
            [blanked, whole.loc[whole["flag"] == "suppressed", CELL], self._lasting]
        )
        emptied = {
            "estimates": among(areas, blanked, CELL) | too_poor(areas, self.deriver.rules),
            "provinces": exposed,
            "totals": among(totals, provinces[exposed], [*GROUP, "period"])
            | totals["period"].isin(lacking),
        }
        unsampled = {"estimates": ~is_sampled(areas), "provinces": is_unsampled_province(provinces)}
        shown = {"estimates": areas, "provinces": provinces, "totals": totals}
        for name, _, place in LEVELS:
            rows, empty = shown[name], emptied[name]
            for source in (self.inner, self.outer) if self.inner else ():
                if source:
                    table = source.by_group[name]
                    empty |= look_up_level(rows, table, place, "flag") == "suppressed"
            flags = reliability(rows, self.deriver.record.kind, self.deriver.rules).mask(
                unsampled.get(name, empty), "no_sample"
            )
            rows["flag"] = flags.where(rows["estimate"].notna()).mask(empty, "suppressed")
            rows.loc[
                empty, rows.columns.intersection(FIGURES if name == "estimates" else PUBLISHED)
            ] = np.nan
        areas.loc[among(areas, hidden, CELL), DIRECT] = np.nan
        disclosed = {**tables, **shown}
        return without_outer_counts(disclosed, outer) if outer and not self.inner else disclosed

    def _gaps(self, gaps: pd.DataFrame, files: Tables) -> pd.DataFrame:
        """Each is the difference of two published figures; none if one is withheld."""
        levels = pd.concat(
            rows.assign(level=level, code=rows.get(level, "all"))
            for name, level in _LEVEL_NAMES.items()
            for rows in [files[BY_GROUP[name].name]]
        )
        gaps = gaps.replace({"level": {"whole": "total"}})
        own, base = (
            look_up(each, levels, _GAP_KEYS, "estimate")
            for each in (gaps, gaps.assign(group=gaps["base_group"]))
        )
        gaps = self.deriver.rounding(
            with_intervals(moved_to(gaps, own - base), self.deriver.record.kind)
        )
        gaps = gaps.rename(columns={"change": "gap"})
        before = (self.deriver.previous or {}).get("group_gaps")
        if before is not None:
            is_kept = gaps["gap"].notna() & (
                look_up(gaps, levels, _GAP_KEYS, "vintage") != self.deriver.period
            )
            for name in ("se", "lower", "upper"):
                published = look_up(gaps, before, [*_GAP_KEYS, "base_group"], name)
                gaps[name] = published.where(is_kept).fillna(gaps[name])
        return gaps


def group_warnings(name: str, record: GroupRecord) -> Iterator[Notice]:
    for breakdown, count in record.ungrouped.items() if record.model else ():
        yield Notice(
            stage="survey",
            code="ungrouped",
            indicator=name,
            variable=breakdown,
            numbers={"count": count},
            reason=f"{count} records are in no group of {breakdown}. They form the group other.",
        )
    for note in record.notes:
        yield Notice(stage="benchmarking", indicator=name, **note.model_dump())


def _years(groups: GroupResults, shown: Tables, deriver: Deriver) -> Tables:
    levels, numbered = {}, {}
    for level in next(iter(groups.margins.values())):
        name, _, place = ANNUAL[level]
        levels[level], series = stacked(groups.margins, level)
        numbers = rows_in(series, shown[name], [*GROUP, *place])
        numbered[name] = shown[name].assign(**{SERIES: numbers})
    return annual_tables(levels, numbered, deriver)


def _largest_gap(groups: Tables, shown: Tables) -> float:
    """Between a group's areas and their province, or a breakdown's groups and their area."""
    gaps = [largest_gap(groups) or 0.0]
    whole = shown["estimates"].set_index(CELL)
    for _, rows in groups["estimates"].groupby("breakdown"):
        parts = (
            rows[["denominator", "count"]]
            .astype(float)
            .assign(mass=rows["estimate"] * rows["denominator"])
        )
        sums = parts.groupby([rows[key] for key in CELL]).sum(skipna=False)
        size = whole["estimate"].abs().clip(lower=whole["estimate"].abs().mean())
        found = [
            (sums["mass"] / sums["denominator"] - whole["estimate"]) / size,
            sums["denominator"] / whole["denominator"] - 1,
            sums["count"] - whole["count"].astype(float),
        ]
        gaps.append(float(pd.concat(found).abs().fillna(0).max()))
    return max(gaps)
