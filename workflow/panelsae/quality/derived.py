"""Figures that are made from published ones: of years, and of regions.

Each is a sum of figures that the release shows, and is withheld if one of them is. So it tells a
reader nothing new of a withheld figure, and it agrees with figures that are kept as published.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.artifacts.benchmarking import COUNT_ERRORS, BenchmarkRecord
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.artifacts.quality import Rules
from panelsae.changes import changes_of
from panelsae.intervals import with_intervals
from panelsae.quality.flags import reliability
from panelsae.quality.rounding import Rounding, Tables, look_up_each

ERRORS = ["se", "lower", "upper"]


@dataclass(frozen=True)
class Derived:
    """Arrays on the grid of `today`, which has this release's own estimates and their errors.

    The others come from the published members. `kept`: all are repeated from an earlier release.
    """

    today: LevelFigures
    estimate: Floats
    denominators: Floats
    counts: Floats
    n: Floats
    unsampled: Flags
    breaks: Flags
    kept: Flags

    @property
    def published(self) -> LevelFigures:
        """A kept figure's distance from today's adds to its error."""
        sizes = replace(self.today.denominators, estimate=self.denominators)
        counts = np.where(np.isnan(self.estimate), np.nan, self.counts)
        return LevelFigures(self.today.figures.biased_to(self.estimate), sizes, counts)


@dataclass(frozen=True)
class Deriver:
    """One indicator's terms of publication. `previous` has its last published tables.

    windowed: the periods before those of today's figures stay as they were published.
    """

    record: BenchmarkRecord
    rules: Rules
    rounding: Rounding
    period: str
    previous: Tables | None = None
    windowed: bool = False

    def levels(self, found: Derived) -> pd.DataFrame:
        table = self.rounding(found.published.table(self.record.kind, self.record.interval))
        table["n"] = found.n.ravel()
        flags = reliability(table, self.record.kind, self.rules)
        flags = flags.mask(found.unsampled.ravel(), "no_sample")
        flags = flags.mask(table["estimate"].isna(), "suppressed")
        return table.assign(
            flag=flags.mask(np.isnan(found.today.figures.estimate).ravel()),
            vintage=self.period,
            series_break=found.breaks.ravel(),
            kept=found.kept.ravel(),
        )

    def changes(self, found: Derived, levels: pd.DataFrame) -> pd.DataFrame:
        """Each is the difference of two rounded figures, and none is taken across a break."""
        grid = found.today.figures.grid
        figures = replace(found.published.figures, estimate=grid.values(levels, "estimate"))
        changes = self.rounding(with_intervals(changes_of(figures), self.record.kind))
        now, base = grid.locate(changes), grid.locate(changes.assign(period=changes["base_period"]))
        stretch = found.breaks.cumsum(axis=1).ravel()
        lost = (stretch[now] != stretch[base]) | changes["change"].isna()
        changes.loc[lost, ["change", *ERRORS]] = np.nan
        return changes.assign(kept=found.kept.ravel()[now] & found.kept.ravel()[base])

    def as_published(self, name: str, table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
        """A kept figure also keeps the error that it was published with."""
        columns = [*ERRORS, *COUNT_ERRORS, "rse", "flag", "vintage"]
        figure = "estimate" if "estimate" in table else "change"
        return self.repeated(name, table, keys, figure, [c for c in columns if c in table])

    def repeated(
        self, name: str, table: pd.DataFrame, keys: list[str], figure: str, columns: list[str]
    ) -> pd.DataFrame:
        """The table with the earlier `columns` wherever it is `kept` and has the same `figure`."""
        if self.previous is None or name not in self.previous:
            return table
        before = look_up_each(table, self.previous[name], keys, [figure, *columns])
        gap = (table[figure] - before[figure]).abs()
        same = table["kept"] & (gap <= 10.0 ** (1 - self.rounding.decimals) / 2)
        return table.assign(**{c: table[c].mask(same, before[c]) for c in columns})


def member_facts(rows: pd.DataFrame, period: str) -> pd.DataFrame:
    """A published table of levels, with what a derived figure takes from it beside the figures."""
    official = rows["source"] == "official" if "source" in rows else False
    return rows.assign(
        sampled=(rows["n"].astype(float) != 0) | official, fresh=rows["vintage"] == period
    )
