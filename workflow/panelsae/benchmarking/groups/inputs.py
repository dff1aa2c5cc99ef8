"""What the benchmarking of an indicator's groups starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.groups import Finest, GroupFitted, GroupSample, rows_of
from panelsae.cells import Grid, Nesting
from panelsae.config.quality import DisclosureRule
from panelsae.models.links import LinkScale
from panelsae.totals import all_together


@dataclass(frozen=True)
class GroupInputs:
    """ungrouped: the indicator's published figures, which the groups must add up to.
    direct: the GROUP_DIRECT artifact. denominators, official: the user's rows by group.
    outer: by level, the finest groups of the indicator that this one is `within`.
    whole_persons: whether the denominators are whole numbers.
    """

    areas: pd.DataFrame
    ungrouped: Benchmarked
    fit: GroupFitted
    direct: pd.DataFrame
    sample: GroupSample
    denominators: pd.DataFrame | None = None
    official: pd.DataFrame | None = None
    outer: Finest | None = None
    whole_persons: bool = False
    disclosure: DisclosureRule = field(default_factory=DisclosureRule)

    @cached_property
    def nesting(self) -> Nesting:
        return Nesting.of(self.areas, self.fit.prediction.grid)

    @cached_property
    def grids(self) -> Mapping[str, Grid]:
        areas, provinces = self.nesting.areas, self.nesting.provinces
        return {"area": areas, "province": provinces, "whole": all_together(areas).provinces}

    @property
    def link(self) -> LinkScale:
        return LinkScale(self.sample.link)

    @cached_property
    def members(self) -> Flags:
        """By period, the areas that add up to their province."""
        grid = replace(self.nesting.areas, groups=None)
        return np.asarray(grid.values(self.ungrouped.estimates, "benchmarked") == 1)

    def cells(self, level: str) -> pd.DataFrame:
        """The direct estimates of the finest groups."""
        return rows_of(self.direct, level, self.sample.crossing.finest)

    def values(self, level: str, column: str, table: pd.DataFrame | None) -> Floats:
        """By place, period and group."""
        return self.by_group(self.grids[level].values(table, column))

    def surveyed(self, level: str, column: str) -> Floats:
        """0 where there is no sample."""
        return np.nan_to_num(self.values(level, column, self.cells(level)))

    def by_group(self, values: Floats) -> Floats:
        return values.reshape(len(values), -1, len(self.sample.crossing.cells))


def flat(values: Floats) -> Floats:
    """From places by periods by groups to an array on the grid."""
    return values.reshape(len(values), -1)
