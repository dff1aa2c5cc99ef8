"""Survey weights in a linear model of units.

The engine takes a unit's size both for its share of the cell's mean and for its precision. Weights
settle the share, and unequal ones cost precision. So sizes follow the weights and add up to the
precision of the weighted mean, and each unit's distance from that mean is stretched until the
cell's weighted spread again estimates sigma2_e. With equal weights nothing changes.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from panelsae.arrays import Floats, Indices


@dataclass(frozen=True)
class Weighting:
    """One entry for each unit. `share` adds up to 1 in a cell."""

    cell: Indices
    share: Floats
    size: Floats
    stretch: Floats

    @classmethod
    def of(cls, cell: Indices, weight: Floats, size: Floats) -> Self:
        """For units whose errors have variance sigma2_e / size."""

        def total(values: Floats) -> Floats:
            return np.bincount(cell, values).astype(float)[cell]

        share = weight / total(weight)
        precision = 1 / total(share**2 / size)
        expected = precision * total(share / size) - 1
        degrees = total(np.ones(len(cell))) - 1
        stretch = np.sqrt(degrees / np.maximum(expected, 1e-12))
        return cls(cell, share, share * precision, stretch)

    def stretched(self, values: Floats) -> Floats:
        mean = np.bincount(self.cell, self.share * values)[self.cell]
        return np.asarray(mean + self.stretch * (values - mean))
