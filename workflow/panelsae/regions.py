"""Further levels of geography: regions above the provinces, or across them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, divide
from panelsae.cells import Grid, Nesting
from panelsae.totals import last_known

# In the table of areas, these precede a level's name for its codes and for their names.
CODES, NAMES = "region:", "region_name:"


def region_table(areas: pd.DataFrame) -> pd.DataFrame:
    """level, code and name. `region` joins the first two, as one key for all levels."""
    rows = [
        (f"{level}:{code}", level, code, name)
        for level in (each.removeprefix(CODES) for each in areas.columns if each.startswith(CODES))
        for code, name in sorted(
            areas.groupby(CODES + level)[NAMES + level].first().items(),
            key=lambda pair: (len(str(pair[0])), pair[0]),
        )
    ]
    return pd.DataFrame(rows, columns=["region", "level", "code", "name"], dtype="str")


@dataclass(frozen=True)
class Regions:
    """A region of whole provinces is made of their figures, and any other of its areas'.

    Its members are therefore the areas followed by the provinces, as `stacked` lays them out.
    `holds` is (regions, areas).
    """

    nesting: Nesting
    table: pd.DataFrame
    holds: Flags

    @classmethod
    def of(cls, areas: pd.DataFrame, nesting: Nesting) -> Self:
        table = region_table(areas)
        holds = [
            areas[CODES + level].eq(code).to_numpy(bool, na_value=False)
            for level, code in zip(table["level"], table["code"], strict=True)
        ]
        return cls(nesting, table, np.array(holds, dtype=bool).reshape(len(table), len(areas)))

    @cached_property
    def grid(self) -> Grid:
        return replace(self.nesting.areas, places=pd.Index(self.table["region"]), level="region")

    @cached_property
    def of_provinces(self) -> Flags:
        inside, outside = (self.nesting.sum(each.T).T for each in (self.holds, ~self.holds))
        return np.asarray((inside * outside == 0).all(axis=1))

    @cached_property
    def members(self) -> Floats:
        """(regions, areas + provinces), 1 for a member."""
        whole = self.of_provinces[:, None]
        provinces = self.nesting.sum(self.holds.T).T > 0
        return np.hstack([self.holds & ~whole, provinces & whole]).astype(float)

    def stacked(self, areas: pd.DataFrame, provinces: pd.DataFrame, column: str) -> Floats:
        nesting = self.nesting
        return np.vstack(
            [nesting.areas.values(areas, column), nesting.provinces.values(provinces, column)]
        )

    def sum(self, values: Floats, denominators: Floats) -> Floats:
        """NaN where a member lacks its value. One that never has a denominator stays outside."""
        members = self.members * ~np.isnan(denominators).all(axis=1)
        lacking = (members @ np.isnan(values) > 0) | ~members.any(axis=1, keepdims=True)
        return np.where(lacking, np.nan, members @ np.nan_to_num(values))

    def mean(self, figures: Floats, denominators: Floats) -> Floats:
        """A member without a denominator in some period is weighed by the one last known."""
        weights = last_known(denominators)
        return divide(self.sum(weights * figures, weights), self.sum(weights, weights))
