"""Estimates with the covariance of their errors, from the model through benchmarking."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from panelsae.arrays import (
    Floats,
    Indices,
    diagonal,
    outer,
    times_transpose,
    weighted,
    with_diagonal,
)
from panelsae.cells import Grid, Nesting


@dataclass(frozen=True)
class Prediction:
    """Arrays on `grid`, on the scale of the estimates.

    within: each place's whole covariance between its cells, with the MSEs on the diagonal.
    shared: errors in two places covary through the estimated coefficients, by
        `shared[i, s] @ shared[j, t]`.
    fit: where cells come from separate fits, the number of each one's. Two fits share no error.
    """

    grid: Grid
    estimate: Floats
    within: Floats
    shared: Floats
    fit: Indices | None = None

    @classmethod
    def independent(cls, grid: Grid, estimate: Floats, within: Floats) -> Self:
        """Of places whose errors do not covary."""
        return cls(grid, estimate, within, np.zeros((*grid.shape, 0)))

    @classmethod
    def exact(cls, grid: Grid, values: Floats) -> Self:
        """Of values that are known without error, or NaN."""
        return cls.independent(grid, values, grid.covariances(None, 0 * values))

    @classmethod
    def joined(cls, grid: Grid, parts: Sequence["Prediction"]) -> Self:
        """Separate predictions on one grid. A cell that none of them has is NaN."""
        factors, width = max(part.shared.shape[-1] for part in parts), grid.shape[1]
        estimate, fit = np.full(grid.shape, np.nan), np.zeros(grid.shape, dtype=np.intp)
        within, shared = np.zeros((*grid.shape, width)), np.zeros((*grid.shape, factors))
        fits = 0
        for part in parts:
            cells = grid.locate(part.grid.table()).reshape(part.grid.shape)
            inside = (cells >= 0).all(axis=1)
            at = place, column = np.divmod(cells[inside], width)
            estimate[at], fit[at] = part.estimate[inside], fits + part.fit_numbers[inside]
            within[place[..., None], column[..., None], column[:, None]] = part.within[inside]
            shared[place, column, : part.shared.shape[-1]] = part.shared[inside]
            fits += int(part.fit_numbers.max()) + 1
        return cls(grid, estimate, within, shared, fit)

    @property
    def areas(self) -> tuple[object, ...]:
        return tuple(self.grid.places)

    @property
    def periods(self) -> tuple[object, ...]:
        """A model without time has the one period None."""
        return (None,) if self.grid.periods is None else tuple(self.grid.periods)

    @property
    def fit_numbers(self) -> Indices:
        return np.zeros(self.grid.shape, dtype=np.intp) if self.fit is None else self.fit

    @property
    def mse(self) -> Floats:
        return diagonal(self.within)

    @property
    def se(self) -> Floats:
        return np.sqrt(self.mse)

    def with_mse(self, mse: Floats) -> Self:
        return replace(self, within=with_diagonal(self.within, mse))

    def rescaled(self, estimate: Floats, slope: Floats) -> Self:
        """Other estimates, whose errors are these times `slope`."""
        if (slope == 1).all():
            return replace(self, estimate=estimate)
        within, shared = self.within * outer(slope), self.shared * slope[..., None]
        return replace(self, estimate=estimate, within=within, shared=shared)

    def within_reach(self, maximum: float) -> Self:
        """For rates: on next to no sample, a formula can exceed any possible error."""
        reach = np.maximum(self.estimate, maximum - self.estimate)
        return self.rescaled(self.estimate, 1 / np.fmax(np.sqrt(np.abs(self.mse)) / reach, 1))

    def biased_to(self, estimate: Floats) -> Self:
        """Other estimates of the same, whose distance from these adds to their errors."""
        return replace(
            self, estimate=estimate, within=self.within + outer(estimate - self.estimate)
        )

    def times(self, other: "Prediction") -> "Prediction":
        """The products with other estimates, whose errors are independent of these."""
        within = self.within * outer(other.estimate) + other.within * outer(self.estimate)
        return Prediction.independent(self.grid, self.estimate * other.estimate, within)

    def combined(self, weights: Floats) -> tuple[Floats, Floats]:
        """Sums over each place's cells, such as changes or annual means; and their variances.

        `weights` is (sums, cells), and the results (places, sums). NaN spoils only its own sums.
        """
        used = weights != 0
        sums = np.nan_to_num(self.estimate) @ weights.T
        variances = np.maximum(np.vecdot(weights @ np.nan_to_num(self.within), weights), 0)
        return (
            np.where(np.isnan(self.estimate) @ used.T, np.nan, sums),
            np.where(np.isnan(self.mse) @ used.T, np.nan, variances),
        )

    def aggregated(self, nesting: Nesting, shares: Floats) -> "Prediction":
        """Each province's weighted sum of its areas; NaN where they have no share."""
        known = nesting.sum(shares) > 0
        shared = self._summed_factors(nesting, shares).reshape(*known.shape, -1)
        within = nesting.sum(weighted(self.unshared(), shares)) + times_transpose(shared)
        diagonal(within)[~known] = np.nan
        estimate = np.where(known, nesting.sum(shares * self.estimate), np.nan)
        return Prediction(nesting.provinces, estimate, within, shared)

    def covariance_with_province(self, nesting: Nesting, shares: Floats) -> Floats:
        """How each cell's error covaries with that of its province's weighted sum."""
        summed = self._summed_factors(nesting, shares)[self._in_province(nesting)]
        return np.asarray(diagonal(self.unshared()) * shares + np.vecdot(self.shared, summed))

    def unshared(self) -> Floats:
        """The part of `within` that is each place's own."""
        same_fit = self.fit_numbers[..., None] == self.fit_numbers[:, None]
        own = self.within - times_transpose(self.shared) * same_fit
        return with_diagonal(own, np.maximum(diagonal(own), 0))

    def _summed_factors(self, nesting: Nesting, shares: Floats) -> Floats:
        """(provinces, cells, fits, factors)."""
        fits, factors = self.fit_numbers.max() + 1, self.shared.shape[-1]
        sums = np.zeros((*nesting.provinces.shape, fits, factors))
        np.add.at(sums, self._in_province(nesting), shares[..., None] * self.shared)
        return sums

    def _in_province(self, nesting: Nesting) -> tuple[Indices, Indices, Indices]:
        return nesting.province_of[:, None], np.arange(self.grid.shape[1]), self.fit_numbers
