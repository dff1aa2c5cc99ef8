"""The analytic covariance of each area's errors: g1 + g2 + 2 g3 - g4, and ML's bias term.

g4 is the bias term of Singh, Shukla and Kundu (2005). The symbols are those of `covariance` and
`sweep`. An area's error weighs the estimates by `local` in its own block, less F k `exposure`'.
"""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Flags, Floats, outer
from panelsae.models.engine.information import inverse_root
from panelsae.models.families.spatial.covariance import SPATIAL_PARAMETERS, SpatialCovariance
from panelsae.models.families.spatial.likelihood import SpatialModel, SpatialState, summed
from panelsae.models.families.spatial.sweep import directions_of, sweep

_SPATIAL, _SERIES = slice(SPATIAL_PARAMETERS), slice(SPATIAL_PARAMETERS, None)


@dataclass(frozen=True)
class SpatialError:
    """On the model's scale; g2 is `shared` times its transpose.

    estimation: 2 g3 less the bias terms, which are dropped for the areas marked `uncorrected`.
    """

    conditional: Floats
    estimation: Floats
    shared: Floats
    uncorrected: Flags


def spatial_error(
    model: SpatialModel, theta: Floats, state: SpatialState, *, bias_term: bool
) -> SpatialError:
    terms = _Terms(state.covariance)
    information, lost_score = _restricted(terms.information(), state)
    inverse = _parameter_covariance(information, model, theta)
    conditional, estimation = terms.g1(), 2 * terms.g3(inverse)
    correction = terms.g4(inverse) * bias_term
    if model.method == "ml" and bias_term:
        correction += terms.g1_change(inverse @ lost_score)
    # A first-order correction can overshoot where the likelihood is flat.
    least = np.linalg.eigvalsh(conditional / 2 + estimation - correction)[:, 0]
    uncorrected = least < -1e-9 * np.abs(correction).max(axis=(1, 2))
    uncorrected &= correction.any(axis=(1, 2))
    estimation[~uncorrected] -= correction[~uncorrected]
    shared = state.whitened - state.covariance.effects(state.whitened)
    return SpatialError(conditional, estimation, shared, uncorrected)


class _Terms:
    """Each area's periods x periods terms."""

    def __init__(self, covariance: SpatialCovariance) -> None:
        self.covariance, self.sums = covariance, sweep(covariance)
        series = covariance.series
        self.directions = directions_of(covariance)
        self.exposure = covariance.loading - np.matvec(series, covariance.weights)
        self.local = np.eye(series.shape[-1]) - covariance.block_inverse @ series
        # U_a local, and its product with the area's block of F, for the parameters of U.
        self.moved = covariance.series_slopes @ self.local
        self.pulled = np.vecmat(covariance.weights, self.moved)

    def g1(self) -> Floats:
        return _symmetric(self.covariance.series @ self.local) + self._via_v(self.sums.conditional)

    def g3(self, inverse: Floats) -> Floats:
        sums, block_inverse = self.sums, self.covariance.block_inverse
        total = self._via_v(np.einsum("ab,abi->i", inverse, sums.distant))
        for moved, pulled, row in zip(self.moved, self.pulled, inverse[_SERIES], strict=True):
            total += moved.mT @ block_inverse @ np.tensordot(row[_SERIES], self.moved, 1)
            also_pulled = np.tensordot(row[_SERIES], self.pulled, 1)
            total -= _outer(sums.conditional[:, None] * pulled, also_pulled)
            direction = np.einsum("b,bi,bit->it", row, sums.own, self.directions)
            mixed = np.vecmat(np.matvec(block_inverse, direction), moved)
            total += 2 * _outer(mixed - (row @ sums.carried)[:, None] * pulled, self.exposure)
        return _symmetric(total)

    def g4(self, inverse: Floats) -> Floats:
        sums = self.sums
        return self._via_v(
            inverse[0, 1] * sums.mixed_curvature + inverse[1, 1] * sums.rho_curvature / 2
        )

    def g1_change(self, step: Floats) -> Floats:
        """The derivative of g1 along `step`."""
        sums, of_series = self.sums, step[_SERIES]
        total = self._via_v(step[_SPATIAL] @ sums.slopes - of_series @ sums.carried[_SERIES])
        total += self.local.mT @ np.tensordot(of_series, self.moved, 1)
        pulled = sums.conditional[:, None] * np.tensordot(of_series, self.pulled, 1)
        return _symmetric(total - 2 * _outer(pulled, self.exposure))

    def information(self) -> Floats:
        """tr(V^-1 V_a V^-1 V_b) / 2."""
        covariance, sums = self.covariance, self.sums
        directions = self.directions[_SERIES]
        along = np.vecdot(directions, covariance.weights)
        weighted = covariance.block_inverse @ covariance.series_slopes
        solved = np.matvec(covariance.block_inverse, directions)
        series = (
            np.einsum("aist,bits->ab", weighted, weighted)
            - 2 * np.einsum("i,ait,bit->ab", sums.conditional, directions, solved)
            - along @ sums.carried[_SERIES].T
        )
        mixed = sums.slopes @ along.T
        return _symmetric(np.block([[sums.traces.sum(axis=-1), mixed], [mixed.T, series]])) / 2

    def _via_v(self, variance: Floats) -> Floats:
        """What a variance in each area's effect v becomes in its cells."""
        return variance[:, None, None] * outer(self.exposure)


def _restricted(information: Floats, state: SpatialState) -> tuple[Floats, Floats]:
    """REML's information from ML's, and the expectation of ML's score."""
    solved = state.solved[..., :-1]
    slopes = state.covariance.slopes_times(solved)
    small = np.array([summed(solved, slope) for slope in slopes])
    twice_solved = np.array([state.covariance.solve(slope) for slope in slopes])
    information = information - np.einsum("aitc,bitc->ab", slopes, twice_solved)
    information += np.einsum("acd,bdc->ab", small, small) / 2
    return _symmetric(information), -np.einsum("acc->a", small) / 2


def _parameter_covariance(information: Floats, model: SpatialModel, theta: Floats) -> Floats:
    """The inverse information, with a correlation's standard error held to 1 - rho^2.

    A flat likelihood would give one that reaches far past the bounds, where no estimate can be.
    """
    free = model.free
    information = information * outer(free.astype(float))
    for k in np.flatnonzero(model.correlations & free):
        others = np.flatnonzero(free & (np.arange(len(free)) != k))
        explained = information[k, others] @ inverse_root(information[np.ix_(others, others)])
        information[k, k] = max(
            information[k, k], (1 - theta[k] ** 2) ** -2 + explained @ explained
        )
    root = np.zeros((len(free), len(free)))
    found = inverse_root(information[np.ix_(free, free)])
    root[free, : found.shape[1]] = found
    return root @ root.T


def _outer(left: Floats, right: Floats) -> Floats:
    return left[..., :, None] * right[..., None, :]


def _symmetric(matrices: Floats) -> Floats:
    return (matrices + matrices.mT) / 2
