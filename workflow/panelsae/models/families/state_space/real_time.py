"""The filtered series: each period's estimate from the data up to it, common coefficients too.

Only the variance parameters come from all periods.
"""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, diagonal, outer
from panelsae.models.engine.fitting import Fitted, default_starts
from panelsae.models.engine.mse import parameter_error
from panelsae.models.families.state_space.kalman import kalman_filter
from panelsae.models.families.state_space.structure import VaryingCoefficients
from panelsae.models.inputs.area_data import AreaData

# A coefficient that the early periods say nothing about keeps this share of its final precision.
_VAGUE = 1e-9
_DIFFERENCE_STEP = 1e-5


@dataclass(frozen=True)
class _Weights:
    """Lower-triangular matrices that take an area's residuals to what they name."""

    effect: Floats
    area_effect: Floats
    innovation: Floats  # standardised


@dataclass(frozen=True)
class RealTimeSeries:
    """Parts of the linear predictor, which moves with b by `lever`.

    root: for each period, the symmetric root of the covariance of b as estimated then.
    """

    regression: Floats
    area_effect: Floats
    effect: Floats
    lever: Floats
    root: Floats


@dataclass(frozen=True)
class RealTime:
    areas: AreaData
    structure: VaryingCoefficients
    fitted: Fitted

    def series(self, y: Floats, theta: Floats) -> RealTimeSeries:
        weights, fitted = self._weights(theta), self.fitted
        x, regression = self.areas.x @ fitted.coefficient_root, self.areas.x @ fitted.coefficients
        # Generalised least squares on the innovations so far, as a shift from the final b.
        whitened = weights.innovation @ x
        news = np.matvec(weights.innovation, y - regression)
        by_period = whitened.swapaxes(0, 1)
        values, vectors = np.linalg.eigh(np.cumsum(by_period.mT @ by_period, axis=0))
        root = (vectors / np.sqrt(np.maximum(values, _VAGUE))[:, None]) @ vectors.mT
        score = np.cumsum(np.einsum("atp,at->tp", whitened, news), axis=0)
        shift = np.matvec(root, np.matvec(root, score))

        def filtered(matrices: Floats) -> Floats:
            return np.asarray(np.matvec(matrices, y - regression) - np.vecdot(matrices @ x, shift))

        return RealTimeSeries(
            regression + np.vecdot(x, shift),
            filtered(weights.area_effect),
            filtered(weights.effect),
            x - weights.effect @ x,
            root,
        )

    def errors(self, series: RealTimeSeries) -> tuple[Floats, Floats, Floats]:
        """g1 + g2 + 2 g3 as `within` and `shared`, then g1 on its own."""
        theta, sampling = self.fitted.theta, self.areas.covariance
        loadings = outer(self.areas.multiplier)
        effects, weights = self.fitted.effect_covariance * loadings, self._weights(theta).effect
        missed = np.eye(weights.shape[-1]) - weights
        conditional = missed @ effects @ missed.mT + weights @ sampling @ weights.mT
        root, bias = parameter_error(self.fitted)
        shift = np.einsum("k,akst->ast", bias, self.fitted.state.derivatives[0]) * loadings
        within = conditional - missed @ shift @ missed.mT
        within = np.where(diagonal(within).min(axis=1)[:, None, None] >= 0, within, conditional)
        typical = np.abs(default_starts(self.fitted.likelihood)[0])
        for direction in root.T:
            length = _DIFFERENCE_STEP / max(1, np.abs(direction / typical).max())
            ahead, behind = (self._weights(theta + sign * length * direction) for sign in (1, -1))
            change = (ahead.effect - behind.effect) / (2 * length)
            within += 2 * change @ (effects + sampling) @ change.mT
        # Two periods' estimates of b covary by the later one's variance.
        shared = np.matvec(series.root, series.lever)
        earlier = np.triu(series.lever @ np.matvec(series.root, shared).mT)
        return within + earlier + np.triu(earlier, 1).mT, shared, diagonal(conditional)

    def _weights(self, theta: Floats) -> _Weights:
        """Filtering the columns of an identity matrix gives the filter's weights."""
        system, variance = self.structure.system(theta), diagonal(self.areas.covariance)
        identity = np.broadcast_to(np.eye(variance.shape[1]), self.areas.covariance.shape)
        run = kalman_filter(system, identity, variance)
        return _Weights(
            np.vecmat(system.loading, run.state),
            np.vecmat(system.loading[..., ::2], run.state[:, :, 1::2]),
            run.innovation * np.sqrt(run.precision)[..., None],
        )
