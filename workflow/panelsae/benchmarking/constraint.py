"""Hold a prediction to targets, and find the errors of the result.

With e the model's errors and g the gaps to the targets, a benchmarked figure's error is e + K g.
A target from the model's own survey leaves g uncorrelated with e, as the model has used all that
the sample says; then Var g is the target's variance less that of the model's mean. The errors of
an independent target add to that mean's, and its gap corrects the model.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsae.arrays import (
    Floats,
    Indices,
    diagonal,
    divide,
    nearest_covariance,
    outer,
    times_transpose,
    weighted,
)
from panelsae.benchmarking.adjusting import adjust, direction_of
from panelsae.benchmarking.spans import smooth_targets, smooth_transfer
from panelsae.cells import Nesting
from panelsae.config.benchmark import BenchmarkMethod, Span
from panelsae.intervals import Range
from panelsae.prediction import Prediction


@dataclass(frozen=True)
class Constraint:
    """The areas' weighted mean in each block, a province or the total, must meet its target.

    denominators: 0 for an area that stays outside.
    targets: by block; NaN where there is none, and a NaN variance where that is not known.
    independent: by block, the share of the target that owes nothing to the model's survey.
    """

    nesting: Nesting
    denominators: Floats
    targets: Prediction
    independent: Floats
    span: Span = "period"

    @cached_property
    def sizes(self) -> Floats:
        """Each block's denominator, or 0 where nothing is constrained."""
        return np.where(np.isnan(self.targets.estimate), 0, self.nesting.sum(self.denominators))

    @cached_property
    def shares(self) -> Floats:
        return self.nesting.shares(self.denominators * (self.sizes > 0)[self.nesting.province_of])


@dataclass(frozen=True)
class Constrained:
    """The benchmarked figures, which give the errors of themselves and of any weighted sums.

    exposure: how far each area moves when its block's mean moves by 1.
    transfer: by block, the matrix from the gaps to the moves of its mean.
    """

    model: Prediction
    constraint: Constraint
    estimate: Floats
    exposure: Floats
    transfer: Floats

    @cached_property
    def areas(self) -> Prediction:
        """Without the covariance between areas: for sums of them, use `aggregated`."""
        grid = self.model.grid
        alone = Nesting(grid, grid, np.arange(grid.shape[0]))
        within = self.model.within + self._added(alone, np.ones(grid.shape))
        diagonal(within)[:] = np.maximum(diagonal(within), 0)
        return Prediction.independent(grid, self.estimate, within)

    def aggregated(self, nesting: Nesting, shares: Floats) -> Prediction:
        """The weighted sums of the areas in any places, which may cut across the blocks."""
        model = self.model.aggregated(nesting, shares)
        within = nearest_covariance(np.nan_to_num(model.within) + self._added(nesting, shares))
        absent = np.isnan(model.estimate)
        diagonal(within)[absent] = np.nan
        estimate = np.where(absent, np.nan, nesting.sum(shares * self.estimate))
        return Prediction.independent(model.grid, estimate, within)

    @cached_property
    def _means(self) -> Prediction:
        return self.model.aggregated(self.constraint.nesting, self.constraint.shares)

    @cached_property
    def _stated(self) -> Floats:
        """1 for the targets whose variance is known."""
        constraint = self.constraint
        return ((constraint.sizes > 0) & ~np.isnan(constraint.targets.mse)).astype(float)

    @cached_property
    def _independent(self) -> Floats:
        return self._stated * self.constraint.independent

    @cached_property
    def _moves(self) -> Floats:
        """The covariance of each block's moves. A gap stands in for a variance that is unknown."""
        targets, transfer = self.constraint.targets, self.transfer
        of_model = weighted(self._means.within, self._stated)
        surveyed = (self._stated - self._independent)[..., None] * of_model
        gaps = weighted(targets.within, self._stated) + of_model - surveyed - surveyed.mT
        unstated = np.nan_to_num(targets.estimate - self._means.estimate) * (1 - self._stated)
        stated = nearest_covariance(transfer @ gaps @ transfer.mT)
        return stated + outer(np.matvec(transfer, unstated))

    def _added(self, nesting: Nesting, shares: Floats) -> Floats:
        """What benchmarking adds to the model's covariance for the places of `nesting`."""
        blocks = self.constraint.nesting.province_of
        # A piece is the part of one place that lies in one block.
        (place, block), piece = np.unique(
            [nesting.province_of, blocks], axis=1, return_inverse=True
        )

        def by_piece(values: Floats) -> Floats:
            return _summed(values, piece.ravel(), len(place))

        def by_place(values: Floats) -> Floats:
            return _summed(values, place, nesting.provinces.shape[0])

        exposure = by_piece(shares * self.exposure)

        def through_coefficients(part: Floats) -> Floats:
            moved = self.transfer @ (part[..., None] * self._means.shared)
            return np.asarray(exposure[..., None] * moved[block])

        added = by_place(weighted(self._moves[block], exposure))
        if len(place) > len(set(place)):
            # The gaps of two blocks covary through the model's coefficients.
            for sign, part in ((1, self._independent), (-1, self._stated - self._independent)):
                factors = through_coefficients(part)
                whole = times_transpose(by_place(factors)) - by_place(times_transpose(factors))
                added += sign * whole
        if self._independent.any():
            weights = self.constraint.shares * self._independent[blocks]
            own = by_piece(shares[..., None] * self.model.unshared() * weights[:, None])
            common = self.model.aggregated(nesting, shares).shared
            corrected = by_place(own @ self.transfer[block].mT * exposure[:, None])
            corrected += common @ by_place(through_coefficients(self._independent)).mT
            added -= corrected + corrected.mT
        return added


def constrain(
    model: Prediction, constraint: Constraint, method: BenchmarkMethod, bounds: Range
) -> Constrained:
    """For any grid. Each group meets its own targets."""
    nesting, shares, targets = constraint.nesting, constraint.shares, constraint.targets.estimate
    bound = (constraint.sizes > 0) & (method != "none")
    direction = direction_of(nesting, model, shares, method, bounds)
    reach = nesting.sum(shares * direction)
    # Where the method cannot move a block, it is shifted.
    stuck = reach <= 0
    exposure = divide(direction, np.where(stuck, 0, reach)[nesting.province_of], otherwise=1.0)
    exposure *= (shares > 0) & bound[nesting.province_of]
    transfer = bound[..., None] * np.eye(bound.shape[1])
    if constraint.span == "year":
        grid, sizes = nesting.provinces, constraint.sizes
        usual = divide((reach * ~stuck).sum(axis=1), (~stuck).sum(axis=1), otherwise=1.0)
        reach = np.where(stuck, usual[:, None], reach)
        start = nesting.sum(shares * np.clip(model.estimate, *bounds))
        transfer = smooth_transfer(grid, sizes, reach)
        targets = smooth_targets(grid, start, targets, sizes, reach, bounds)
    estimate = adjust(nesting, model, shares, targets, method, bounds)
    return Constrained(model, constraint, estimate, exposure, transfer)


def _summed(values: Floats, into: Indices, count: int) -> Floats:
    sums = np.zeros((count, *values.shape[1:]))
    np.add.at(sums, into, values)
    return sums
