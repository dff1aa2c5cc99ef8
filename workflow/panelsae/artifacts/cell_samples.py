"""The samples behind a table of areas by groups, and what its margins tell of hidden cells."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, divide
from panelsae.cells import Grid
from panelsae.config.quality import DisclosureRule


@dataclass(frozen=True)
class CellSamples:
    """Arrays with the groups on their last axis, and 0 without sample.

    For a mean, `amount` is a cell's weighted total and `largest` its largest household's part.
    """

    n: Floats
    households: Floats
    amount: Floats
    largest: Floats

    @classmethod
    def of(cls, table: pd.DataFrame, grid: Grid) -> Self:
        """By place, period and group."""
        shape = (grid.shape[0], -1, len(grid.axes["group"]))
        n, households, dominance, direct, denominator = (
            np.nan_to_num(grid.values(table, name)).reshape(shape)
            for name in ("n", "households", "dominance", "direct", "denominator")
        )
        amount = np.abs(direct * denominator)
        return cls(n, households, amount, dominance * amount)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*(each[index] for each in vars(self).values()))

    def pooled(self, axis: int) -> Self:
        """A household can be in several groups, so across them only the most in one is sure."""
        households = self.households.max(-1, initial=0) if axis == -1 else self.households.sum(axis)
        largest = self.largest.sum(-1) if axis == -1 else self.largest.max(axis, initial=0)
        return type(self)(self.n.sum(axis), households, self.amount.sum(axis), largest)

    def fails(self, rule: DisclosureRule) -> Flags:
        dominance = divide(np.asarray(self.largest), np.asarray(self.amount), otherwise=0.0)
        few = (self.n < rule.minimum_respondents) | (self.households < rule.minimum_households)
        return np.asarray((self.n > 0) & (few | (dominance > rule.maximum_dominance)))

    def with_one_group_for(self, groups: Flags) -> Self:
        pairs = zip(
            vars(self[:, ~groups]).values(), vars(self[:, groups].pooled(-1)).values(), strict=True
        )
        return type(self)(*(np.column_stack(pair) for pair in pairs))

    def can_hide(self, rule: DisclosureRule) -> bool:
        """Whether the totals by area and by group give back no sum of cells that fails the rule.

        Beyond the totals themselves, a reader can work out only what links some of the groups to
        the others through the areas. Two groups are linked by the lesser sample in each area.
        """
        if self.pooled(0).fails(rule).any():
            return False
        seen = self[:, self.n.any(axis=0)]
        n, households = (
            np.minimum(each[:, :, None], each[:, None]).sum(axis=0)
            for each in (seen.n, seen.households)
        )
        linked = (n >= rule.minimum_respondents) & (households >= rule.minimum_households)
        return bool(np.linalg.matrix_power(linked, len(linked)).all())
