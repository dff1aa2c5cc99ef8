"""Symmetric band matrices, one for each area, in the time that their bands take.

A band is (batch, lags, cells): at lag k and cell c stands the entry of c and the cell k periods
later, or zero beyond the area's last period. So all areas make one long band, for LAPACK to take
at once. Vectors are rows, (batch, vectors, cells).
"""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy.linalg.lapack import dpbtrf, dpbtrs, dpttrf, dpttrs, dtbtrs

from panelsae.arrays import Floats, diagonal


def times(band: Floats, rows: Floats) -> Floats:
    product = band[:, :1] * rows
    for lag in range(1, band.shape[1]):
        entries = band[:, lag : lag + 1, :-lag]
        product[..., :-lag] += entries * rows[..., lag:]
        product[..., lag:] += entries * rows[..., :-lag]
    return product


def gram(rows: Floats, lags: int) -> Floats:
    """The band of rows' rows. It runs on across areas, where any other band is zero."""
    band, cells = np.zeros((len(rows), lags, rows.shape[-1])), rows.shape[-1]
    for lag in range(lags):
        end = cells - lag
        np.einsum("bvc,bvc->bc", rows[..., :end], rows[..., lag:], out=band[:, lag, :end])
    return band


def trace(first: Floats, second: Floats) -> Floats:
    """Of the product, for each member. `second` may have further lags."""
    by_lag = np.vecdot(first, second[:, : first.shape[1]])
    return np.asarray(2 * by_lag.sum(axis=1) - by_lag[:, 0])


def matrices(band: Floats, periods: int) -> Floats:
    """(batch, areas, T, T)."""
    by_area = band.reshape(*band.shape[:2], -1, periods)
    full = np.zeros((len(band), by_area.shape[2], periods, periods))
    for lag in range(min(band.shape[1], periods)):
        end = periods - lag
        diagonal(full[..., lag:, :end])[:] = by_area[:, lag, :, :end]
        diagonal(full[..., :end, lag:])[:] = by_area[:, lag, :, :end]
    return full


class BandFactor:
    """L D L' of a positive definite band of two lags or more; else it raises LinAlgError."""

    def __init__(self, band: Floats, periods: int) -> None:
        self._shape, self._width = (len(band), -1, periods), band.shape[1] - 1
        if self._width == 1:
            self._pivots, self._below, failed = dpttrf(band[:, 0].ravel(), band[:, 1].ravel()[:-1])
        else:
            self._root, failed = dpbtrf(band.mT.reshape(-1, band.shape[1]).T, lower=1)
            self._pivots = self._root[0] ** 2
        if failed:
            raise np.linalg.LinAlgError
        self.log_determinant: Floats = np.log(self._pivots).reshape(len(band), -1).sum(axis=1)

    def solve(self, rows: Floats) -> Floats:
        """For a few vectors."""
        if len(rows) < self._shape[0]:
            rows = rows.repeat(self._shape[0], axis=0)
        sides = rows.swapaxes(0, 1).reshape(rows.shape[1], -1).T
        if self._width == 1:
            solved, _ = dpttrs(self._pivots, self._below, sides)
        else:
            solved, _ = dpbtrs(self._root, sides, lower=1)
        return np.asarray(solved.T.reshape(rows.shape[1], len(rows), -1).swapaxes(0, 1))

    def solve_matrices(self, sides: Floats) -> Floats:
        """For many columns, (batch or 1, areas, T, columns), which LAPACK would take one by one."""
        (forward, backward), width = self._steps, self._width
        periods = forward.shape[2]
        padded = np.empty((*forward.shape[:2], periods + 2 * width, sides.shape[-1]))
        padded[:, :, :width] = padded[:, :, -width:] = 0
        solved = padded[:, :, width:-width]
        for t in range(periods):
            solved[:, :, t] = sides[..., t, :]
            solved[:, :, t : t + 1] = forward[:, :, t : t + 1] @ padded[:, :, t : t + width + 1]
        for t in reversed(range(periods)):
            later = padded[:, :, t + width : t + 2 * width + 1]
            solved[:, :, t : t + 1] = backward[:, :, t : t + 1] @ later
        return solved

    def inverse_band(self) -> Floats:
        """The inverse's entries within the band, by Takahashi's recurrence from the last period."""
        width = self._width
        if width == 1:
            recurrence = np.zeros((len(self._pivots), 2))
            recurrence[1:, 0] = -(self._below**2)
            own = dtbtrs(recurrence.T, 1 / self._pivots[:, None], diag="U")[0][:, 0]
            band = np.zeros((2, len(own)))
            band[0], band[1, :-1] = own, -self._below * own[1:]
            return band.reshape(2, self._shape[0], -1).swapaxes(0, 1)
        steps = self._steps[1].reshape(-1, self._shape[2], width + 1).transpose(1, 2, 0).copy()
        periods, _, areas = steps.shape
        stored = np.zeros((periods + width, 2 * width + 1, areas))
        # The same numbers by row and column, valid within the band.
        row, column, area = stored.strides
        shape = periods + width, periods + width, areas
        inverse = as_strided(stored[0, width:], shape, (row - column, column, area))
        for t in reversed(range(periods)):
            later = slice(t + 1, t + 1 + width)
            inverse[t, later] = inverse[later, t] = beside = np.einsum(
                "sra,ra->sa", inverse[later, later], steps[t, 1:]
            )
            inverse[t, t] = steps[t, 0] + np.einsum("sa,sa->a", beside, steps[t, 1:])
        by_area = stored[:periods, width:].reshape(periods, width + 1, self._shape[0], -1)
        return by_area.transpose(2, 1, 3, 0).reshape(self._shape[0], width + 1, -1)

    @cached_property
    def _steps(self) -> tuple[Floats, Floats]:
        """Each period's weights on itself and those before it, and on itself and those after it."""
        width = self._width
        forward, backward = np.zeros((2, len(self._pivots), width + 1))
        forward[:, -1], backward[:, 0] = 1, 1 / self._pivots
        if width == 1:
            backward[:-1, 1] = -self._below
        else:
            backward[:, 1:] = (-self._root[1:] / self._root[0]).T
        for lag in range(1, width + 1):
            forward[lag:, width - lag] = backward[:-lag, lag]
        return forward.reshape(*self._shape, width + 1), backward.reshape(*self._shape, width + 1)
