"""The one place that decides what a release withholds. All else is made from what it leaves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import first_known
from panelsae.artifacts.benchmarking import COUNT_ERRORS
from panelsae.artifacts.quality import Rules
from panelsae.cells import CELL, PROVINCE_CELL, floats_of
from panelsae.config.quality import DisclosureRule
from panelsae.quality.flags import is_above, is_sampled, reliability
from panelsae.quality.lasting import still_withheld
from panelsae.quality.rounding import Tables, among, look_up, look_up_each

DIRECT = ["direct", "direct_se"]
PUBLISHED = ["estimate", "se", "lower", "upper", "rse", "count", *COUNT_ERRORS]
FIGURES = [*DIRECT, "model", "model_se", *PUBLISHED]
_EQUAL = 1e-6
# A figure follows its own sample where it has come all but this share of the way from the
# regression to the direct estimate, and that way is longer than so many of its standard errors.
_LEFT_OF_THE_WAY, _BEYOND_CHANCE = 0.1, 2


@dataclass(frozen=True)
class Disclosed:
    """`tables` have the areas' flags, and what may not be published is emptied.

    protected: the cells whose direct estimate is confidential: the small ones and their covers.
    blanked: those whose every figure is. Not those that are only still withheld: they may have
        been for their RSE, and whatever is tied to them remembers its own.
    """

    tables: Tables
    protected: pd.DataFrame
    blanked: pd.DataFrame


@dataclass(frozen=True)
class Disclosure:
    """One indicator's rules.

    survey: today's cells, unsuppressed, with the model's `regression` part.
    previous: the estimates last published.
    tied: the cells that are `blanked` in the rates that this one is worked out from.
    is_remainder: its figures follow from those rates', so withholding more would protect nothing.
    """

    rules: Rules
    kind: str
    survey: pd.DataFrame
    previous: pd.DataFrame | None = None
    tied: pd.DataFrame | None = None
    is_remainder: bool = False

    @property
    def rule(self) -> DisclosureRule:
        return DisclosureRule(**self.rules.model_dump(include=set(DisclosureRule.model_fields)))

    def __call__(self, tables: Tables) -> Disclosed:
        areas, provinces, totals = (
            tables[name].copy() for name in ("estimates", "provinces", "totals")
        )
        hidden, blanked, exposed = self._confidential(areas, provinces)
        protected = areas.loc[(hidden | blanked) & is_sampled(areas), ["province", *CELL]]
        suppressed = blanked | too_poor(areas, self.rules)
        if self.previous is not None and blanked.any():
            _, afresh, _ = replace(self, previous=None)._confidential(areas, provinces)
            blanked &= among(areas, areas[afresh], PROVINCE_CELL)
        flags = reliability(areas, self.kind, self.rules).where(is_sampled(areas), "no_sample")
        areas["flag"] = flags.mask(suppressed, "suppressed")
        areas.loc[suppressed, FIGURES] = np.nan
        areas.loc[hidden, DIRECT] = np.nan
        provinces.loc[exposed, PUBLISHED] = np.nan
        if self.rules.protect_by_difference or provinces["province"].nunique() == 1:
            totals.loc[totals["period"].isin(provinces.loc[exposed, "period"]), PUBLISHED] = np.nan
        shown = {**tables, "estimates": areas, "provinces": provinces, "totals": totals}
        return Disclosed(shown, protected, areas.loc[blanked, CELL])

    def _confidential(
        self, areas: pd.DataFrame, provinces: pd.DataFrame
    ) -> tuple["pd.Series[bool]", "pd.Series[bool]", "pd.Series[bool]"]:
        """The areas that lose their direct estimate, those that lose all, and the provinces."""
        cells = self._cells(areas, provinces)
        hidden = cells["sensitive"]
        # A kept province can be one that an earlier rule let through. Its areas add up to it.
        exposed = (provinces["source"] == "survey") & self.rule.withholds(provinces)
        blanked = (hidden & repeats_direct(cells) & (not self.is_remainder)) | (
            among(cells, provinces[exposed], PROVINCE_CELL) & cells["benchmarked"].astype(bool)
        )
        if self.tied is not None:
            # Rates of known parts and of their whole give the parts' sizes: the outer counts.
            blanked |= among(cells, self.tied, CELL)
        if self.previous is not None and self.rules.protect_by_difference:
            hidden = hidden | still_withheld(cells, self.previous, "direct")
            blanked = blanked | still_withheld(cells, self.previous, "estimate")
        hidden = hidden | self._covers(cells[cells["stated"]], hidden)
        members = cells[cells["benchmarked"].astype(bool) | ~cells["stated"]]
        blanked = blanked | self._covers(members, blanked)
        return hidden, blanked, exposed | self._left_uncovered(provinces, members, blanked)

    def _cells(self, areas: pd.DataFrame, provinces: pd.DataFrame) -> pd.DataFrame:
        """A kept row is judged by its own sample and by today's, which a correction sets apart."""
        today = look_up_each(areas, self.survey, CELL, ["n", "direct", "regression"])
        cells = areas.assign(
            direct=areas["direct"].fillna(today["direct"]),
            regression=today["regression"],
            stated=look_up(areas, provinces, PROVINCE_CELL, "source").isin(["survey", "official"])
            # Even where it is not published, the adjustments give a target back.
            | look_up(areas, provinces, PROVINCE_CELL, "target").notna(),
            sensitive=self.rule.withholds(areas) | self.rule.withholds(areas.assign(n=today["n"])),
            seen=False,
        )
        if self.previous is not None:
            cells["seen"] = look_up(areas, self.previous, CELL, "direct").notna()
        return cells

    def _covers(self, cells: pd.DataFrame, hidden: "pd.Series[bool]") -> "pd.Series[bool]":
        """The further areas to hide, so that a province less those shown would pass the rule.

        A figure suppressed for its RSE is no cover: the next release may show it.
        """
        chosen: list[int] = []
        if self.rules.protect_by_difference:
            for group in _blocks_with(cells, hidden):
                chosen += self._cover(group, hidden[group.index])
        return pd.Series(hidden.index.isin(chosen), hidden.index)

    def _cover(self, group: pd.DataFrame, hidden: "pd.Series[bool]") -> Iterator[int]:
        """The smallest that is enough, or else the largest and then more. Never one that has
        been published while another is left, as a reader still has its figure.
        """
        pool = list(group.index[hidden])
        others = group[~hidden & is_sampled(group)].sort_values(["n", "area"])
        while len(others) and fails_together(group.loc[pool], self.rule):
            choice = others.index[others["seen"] == others["seen"].min()]
            enough = (at for at in choice if not fails_together(group.loc[[*pool, at]], self.rule))
            pool.append(next(enough, choice[-1]))
            others = others.drop(pool[-1])
            yield pool[-1]

    def _left_uncovered(
        self, provinces: pd.DataFrame, members: pd.DataFrame, blanked: "pd.Series[bool]"
    ) -> "pd.Series[bool]":
        """The provinces whose figure is that of their blanked areas, or gives it by difference."""
        uncovered = [
            group
            for group in _blocks_with(members, blanked)
            if (self.rules.protect_by_difference or blanked[group.index].all())
            and fails_together(group[blanked[group.index]], self.rule)
        ]
        return among(provinces, pd.concat([members[:0], *uncovered]), PROVINCE_CELL)


def too_poor(areas: pd.DataFrame, rules: Rules) -> "pd.Series[bool]":
    """A kept figure that was suppressed when it was published stays so."""
    poor = areas["estimate"].isna() | (~is_sampled(areas) & rules.suppress_unsampled)
    if rules.suppress_rse is not None:
        poor |= is_above(areas, rules.suppress_rse)
    return poor


def repeats_direct(cells: pd.DataFrame) -> "pd.Series[bool]":
    """Where the model's figure or the published one is the direct estimate in all but name."""
    direct = cells["direct"]
    way = (direct - cells["regression"]).abs()
    near = (_LEFT_OF_THE_WAY * way).where(way > _BEYOND_CHANCE * cells["model_se"], 0)
    gap = cells[["model", "estimate"]].sub(direct, axis=0).abs().min(axis=1)
    return gap <= near + _EQUAL * direct.abs()


def fails_together(cells: pd.DataFrame, rule: DisclosureRule) -> bool:
    """Whether the rule would withhold these cells' samples taken as one."""
    known = np.array(
        floats_of(cells, "n", "households", "dominance", "direct", "denominator", "scale")
    )
    n, households, dominance, direct, denominator, scale = known[:, known[0] != 0]
    totals = np.abs(direct * first_known(denominator, n)) / np.nan_to_num(scale, nan=1)
    if (total := np.nansum(totals)) > 0:
        dominance = dominance * totals / total
    return bool(rule.fails(n.sum(), households.sum(), np.fmax.reduce(dominance, initial=np.nan)))


def _blocks_with(cells: pd.DataFrame, marked: "pd.Series[bool]") -> Iterator[pd.DataFrame]:
    """The cells of each province and period that holds a marked one."""
    if marked.any():
        touched = cells[among(cells, cells[marked[cells.index]], PROVINCE_CELL)]
        yield from (group for _, group in touched.groupby(PROVINCE_CELL))
