"""The sampling covariance of the direct estimates of a place's groups."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, divide, outer
from panelsae.cells import Grid


@dataclass(frozen=True)
class GroupErrors:
    """The sampling errors of cells, in units of simple random sampling.

    own, common: by lag, the part within one group and the part that all groups share.
    overlap: by lag, the share of the sample that the rotation keeps.
    spread: by group, a person's variance over the link's variance function; 1 for a rate.
    """

    own: Sequence[float]
    common: Sequence[float]
    overlap: Sequence[float]
    spread: Sequence[float]

    def covariance(self, grid: Grid, size: Floats, variance: Floats) -> Floats:
        """Of each place's cells. `variance` is the link's function, and `size` 0 without sample."""
        groups = len(self.spread)
        by_period = size.reshape(len(size), -1, groups)
        shares = divide(by_period, by_period.sum(axis=2, keepdims=True), otherwise=0.0)
        lags = np.abs(grid.times[:, None] - grid.times).astype(int)
        group = np.arange(grid.shape[1]) % groups
        covariance: Floats = (
            outer(np.sqrt(shares).reshape(size.shape)) * np.array(self.common)[lags]
        )
        covariance += np.array(self.own)[lags] * (group[:, None] == group)
        covariance *= outer(np.sqrt(divide(variance * np.array(self.spread)[group], size, 0.0)))
        return covariance
