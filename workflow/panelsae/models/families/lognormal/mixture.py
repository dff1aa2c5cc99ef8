"""Each cell's population as a mixture of normal distributions, on the model's scale."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy.sparse import csc_array

from panelsae.arrays import Floats, Indices


@dataclass(frozen=True)
class Mixture:
    """One entry for each component. `share` adds up to 1 in a cell, and may be negative."""

    cells: int
    cell: Indices
    share: Floats
    mean: Floats
    variance: Floats

    @cached_property
    def sd(self) -> Floats:
        return np.sqrt(self.variance)

    def average(self, values: Floats) -> Floats:
        """Over each cell's components."""
        return np.bincount(self.cell, self.share * values, self.cells).astype(float)

    def moved(self, by_cell: Floats) -> Self:
        return replace(self, mean=self.mean + by_cell[self.cell])

    def widened(self, by_cell: Floats) -> Self:
        return replace(self, variance=self.variance + by_cell[self.cell])

    def limits(self, reach: Floats) -> tuple[Floats, Floats]:
        """In each cell, the least mean less `reach` and the greatest plus it; 0 where empty."""
        low, high = np.full(self.cells, np.inf), np.full(self.cells, -np.inf)
        np.minimum.at(low, self.cell, self.mean - reach)
        np.maximum.at(high, self.cell, self.mean + reach)
        return np.nan_to_num(low, posinf=0), np.nan_to_num(high, neginf=0)


@dataclass(frozen=True)
class Classes:
    """Units of one cell with nearly the same x'b, taken together: a few dozen stand for millions.

    `x` is their mean, and `spread` the variance of their x'b.
    """

    cell: Indices
    share: Floats
    x: Floats
    spread: Floats

    @classmethod
    def of(
        cls, cell: Indices, share: Floats, x: Floats, coefficients: Floats, width: float
    ) -> Self:
        position = x @ (coefficients / width)
        whole = np.floor(position)
        lowest, rows = whole.min(initial=0), len(cell)
        span = int(whole.max(initial=0) - lowest) + 1
        member, keys = pd.factorize(cell * span + (whole - lowest).astype(np.int64))
        add_up = csc_array((share, member, np.arange(rows + 1)), (len(keys), rows))
        position -= whole
        total = np.bincount(member, share, len(keys)).astype(float)
        first, second = add_up @ position / total, add_up @ position**2 / total
        spread = np.maximum(second - first**2, 0) * width**2
        return cls(np.asarray(keys) // span, total, add_up @ x / total[:, None], spread)

    def without(self, sample: "Classes", fraction: Floats) -> "Classes":
        """What is left of each cell once `sample`, that `fraction` of it, is taken out."""
        cell = np.concatenate([self.cell, sample.cell])
        signed = np.concatenate([self.share, -fraction[sample.cell] * sample.share])
        x, spread = np.concatenate([self.x, sample.x]), np.concatenate([self.spread, sample.spread])
        return Classes(cell, signed / (1 - fraction[cell]), x, spread)

    def mixture(self, coefficients: Floats, effects: Floats, variance: float) -> Mixture:
        """`effects` has an entry for each cell, and `variance` is that of a unit's error."""
        mean = self.x @ coefficients + effects[self.cell]
        return Mixture(len(effects), self.cell, self.share, mean, variance + self.spread)
