"""A column of figures as small whole numbers, which take a third of the room when deflated."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from panelsae.arrays import Floats
from panelsae.documents.language import rounded

# A browser adds whole numbers exactly up to 9e15.
_LARGEST = 1e15


@dataclass(frozen=True)
class Numbers:
    """`units` count steps of 10 ** -`decimals`, and are NaN where there is no figure."""

    units: Floats
    decimals: int

    @classmethod
    def of(cls, exact: Floats, shown: int, further: int = 0) -> "Numbers":
        """With `further` decimals, yet so that rounding them off gives the bulletin's figure."""
        largest = np.nanmax(np.abs(exact), initial=0)
        while further and largest * 10.0 ** (shown + further) > _LARGEST:
            further -= 1
        scaled = np.abs(exact) * 10.0**shown
        printed = np.round(scaled)
        for at in np.flatnonzero(np.abs(scaled % 1 - 0.5) < 1e-6 + 1e-15 * scaled):
            printed[at] = float(rounded(abs(float(exact[at])), shown).scaleb(shown))
        step = 10**further
        lowest = printed * step - step // 2
        size = np.clip(np.round(scaled * step), lowest, lowest + step - 1)
        return cls(np.sign(exact) * size, shown + further)

    def coded(self, near: tuple[str, "Numbers"] | None = None) -> dict[str, Any]:
        """Less the column that they lie `near`; then, if that is shorter, less the one before."""
        units, about = self.units, dict[str, Any](decimals=self.decimals)
        if np.nanmax(np.abs(units), initial=0) <= _LARGEST:
            if near and near[1].decimals >= self.decimals:
                step = 10 ** (near[1].decimals - self.decimals)
                units, about["near"] = units - np.nan_to_num(near[1].units) // step, near[0]
            known = ~np.isnan(units)
            steps = np.diff(units[known], prepend=0)
            if np.abs(steps).sum() < np.abs(units[known]).sum():
                units, about["running"] = units.copy(), True
                units[known] = steps
        return {**about, "units": [None if x != x else int(x) for x in units.tolist()]}
