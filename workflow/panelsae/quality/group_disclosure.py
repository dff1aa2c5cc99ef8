"""What a release withholds of its groups, so that no margin gives a small sample back.

An area's groups are withheld together: its margins would give back any one of them. Further areas
are then closed until the province's figures by group, less the open areas', tell nothing either.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Indices
from panelsae.artifacts.cell_samples import CellSamples
from panelsae.cells import CELL, PROVINCE_CELL, Grid
from panelsae.config.quality import DisclosureRule

# An estimate that moves so far with its own sample is that sample's figure in all but name.
_LEANS = 0.9


@dataclass(frozen=True)
class Closed:
    """By area and period: whose groups lose their direct estimates, and whose lose all figures.

    exposed: the blanked areas that the province's groups would still give back.
    """

    hidden: Flags
    blanked: Flags
    exposed: Flags


def still_blanked(previous: pd.DataFrame) -> pd.DataFrame:
    """The areas and periods whose groups were all empty, beside another's of their province.

    They stay so, in case they were covers. They need none themselves: what could be worked out
    of them is already out.
    """
    before = previous[previous["n"].astype(float) != 0]
    by_cell = before["estimate"].isna().groupby([before[key] for key in CELL])
    empty = before[by_cell.transform("all")].drop_duplicates(CELL)
    return empty.loc[empty.duplicated(PROVINCE_CELL, keep=False), CELL]


@dataclass(frozen=True)
class GroupDisclosure:
    """`rows` are the areas' rows of all groups, and `cells` those of the finest, on `grid`."""

    grid: Grid
    rows: pd.DataFrame
    cells: pd.DataFrame
    rule: DisclosureRule
    protect_by_difference: bool

    def __call__(
        self, hidden: pd.DataFrame, blanked: pd.DataFrame, previous: pd.DataFrame | None
    ) -> Closed:
        """Beyond the areas and periods that are `hidden` and `blanked` for other reasons."""
        sensitive = self.rows[self.rule.withholds(self.rows)]
        leans = sensitive["own_weight"] > _LEANS
        lose_all = self.marked(blanked) | self.marked(sensitive[leans])
        lose_direct = self.marked(hidden) | self.marked(sensitive) | lose_all
        if not self.protect_by_difference:
            return Closed(lose_direct, lose_all, np.zeros_like(lose_all))
        seen = np.zeros_like(lose_all)
        if previous is not None:
            # A cover's figure, put into the release that hid it, gives back what it covered.
            before = previous[previous["n"].astype(float) != 0]
            seen = self.marked(before[before["direct"].notna()])
            lose_direct |= self.marked(before) & ~seen
        lose_all, exposed = self._covered(lose_all, seen, "province", "benchmarked")
        lose_direct, _ = self._covered(lose_direct | lose_all, seen, "block", "targeted")
        return Closed(lose_direct, lose_all, exposed)

    @cached_property
    def _by_period(self) -> Grid:
        return Grid(self.grid.places, self.grid.periods)

    def marked(self, rows: pd.DataFrame) -> Flags:
        """The areas and periods that these rows are of."""
        flags, cells = np.zeros(self._by_period.shape, dtype=bool), self._by_period.locate(rows)
        flags.flat[cells[cells >= 0]] = True
        return flags

    def of_rows(self, flags: Flags, rows: pd.DataFrame) -> Flags:
        return np.asarray(flags.ravel()[self._by_period.locate(rows)])

    def _covered(self, closed: Flags, seen: Flags, block: str, summed: str) -> tuple[Flags, Flags]:
        """With the covers; and the areas that no cover is enough for.

        `block` names the column of the place whose figures are sums, over the `summed` areas.
        """
        closed, exposed = closed.copy(), np.zeros_like(closed)
        samples = CellSamples.of(self.cells, self.grid)
        pooled = self.grid.values(self.cells, "pooled").reshape(samples.n.shape) == 1
        for areas, period in self._blocks(closed, block, summed):
            table = samples[areas, period]
            if block == "block":
                table = table.with_one_group_for(pooled[areas[0], period])
            closed[areas, period] = cover = self._cover(
                table, closed[areas, period], seen[areas, period]
            )
            exposed[areas, period] = cover & (not table[cover].can_hide(self.rule))
        return closed, exposed

    def _blocks(self, closed: Flags, block: str, summed: str) -> Iterator[tuple[Indices, int]]:
        """The areas of each block and period that holds a closed one."""
        rows = self.cells[self.cells[summed].astype(bool)].drop_duplicates(CELL)
        area, period = np.divmod(self._by_period.locate(rows), closed.shape[1])
        for at in rows.groupby([block, "period"]).indices.values():
            if closed[area[at], period[at]].any():
                yield area[at], int(period[at][0])

    def _cover(self, table: CellSamples, closed: Flags, seen: Flags) -> Flags:
        """The smallest area that is enough, or else the largest and then more.

        Never one that has been published while another is left, as a reader still has its figures.
        """
        sizes, alone = table.n.sum(axis=1), np.eye(len(closed), dtype=bool)
        others = [at for at in np.argsort(sizes, kind="stable") if sizes[at] and not closed[at]]
        while others and not table[closed].can_hide(self.rule):
            choice = [at for at in others if not seen[at]] or others
            enough = (at for at in choice if table[closed | alone[at]].can_hide(self.rule))
            others.remove(chosen := next(enough, choice[-1]))
            closed = closed | alone[chosen]
        return closed
