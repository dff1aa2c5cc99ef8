"""Replicate weights, in the place of PSUs: each replicate moves a total a little."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from panelsae.arrays import Floats, Indices, divide

# Weights are published rounded, so a domain within one PSU shows a trace of variance, not none.
_LEAST_DESIGN_EFFECT = 1e-4


@dataclass(frozen=True)
class Replicates:
    """`factors` has, for each replicate, every record's replicate weight over its weight.

    `rows` says which record each person is. A variance is the sum of `scales` times the squared
    shifts: from the full sample's figure, or with `about_mean` from the replicates' mean.
    """

    factors: Sequence[Floats]
    rows: Indices
    scales: Floats
    about_mean: bool

    def shifts(self, values: Floats, person: Indices, column: Indices, count: int) -> Floats:
        """Replicates by columns: how far each moves the totals of the weighted `values`."""
        shape = (count, len(self.factors[0]))
        summing = sparse.csr_array((values, (column, self.rows[person])), shape=shape)
        return np.array([summing @ (factor - 1) for factor in self.factors])

    def ratio_shifts(self, of_residuals: Floats, denominators: Floats, squares: Floats) -> Floats:
        """Each replicate's own ratio less the full sample's. One that misses a domain adds nothing.

        `denominators` are the replicates' own, as shares of the full sample's, by which the
        residuals are already divided. `squares` is the variance if persons were drawn singly.
        """
        holds = denominators > 1e-9
        shifts = np.where(holds, of_residuals, 0) / np.where(holds, denominators, 1)
        if self.about_mean:
            mean = divide(shifts.sum(axis=0), holds.sum(axis=0).astype(float), otherwise=0.0)
            shifts = np.where(holds, shifts, mean)
        is_real = (self.deviations(shifts) ** 2).sum(axis=0) > _LEAST_DESIGN_EFFECT * squares
        return np.asarray(shifts * is_real)

    def deviations(self, shifts: Floats) -> Floats:
        """Their squares add up to the variance."""
        centre = shifts.mean(axis=0) if self.about_mean else 0
        return np.asarray((shifts - centre) * np.sqrt(self.scales)[:, None])
