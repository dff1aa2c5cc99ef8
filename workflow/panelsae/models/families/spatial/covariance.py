"""The covariance of the direct estimates, as products and traces that never form it.

V = Z G Z' + R. G = sigma2_v Q^-1 is the covariance of the SAR area effects, and Z takes an area
to its cells. R is block-diagonal by area: the sampling covariance plus U, that of any effects
over time. With F = R^-1 Z, the diagonal D = Z'F and the sparse M = Q + sigma2_v D,

    V^-1 = R^-1 - F K F',   K = Var(v | y) = sigma2_v M^-1,   |V| = |R| |M| / |Q|.

theta is sigma2_v, spatial_rho, then the parameters of U. Columns are (areas, periods, columns).
"""

import numpy as np

from panelsae.arrays import Floats, diagonal, inverse_form, outer
from panelsae.models.effects import EffectStructure
from panelsae.models.families.spatial.factors import Matrix, factorise
from panelsae.models.families.spatial.proximity import Proximity
from panelsae.models.inputs.area_data import AreaData

SPATIAL_PARAMETERS = 2


class SarEffect:
    """v = (I - rho W)^-1 u, for u of unit variance."""

    def __init__(self, proximity: Proximity, rho: float) -> None:
        self.proximity = proximity
        self.precision: Matrix = (
            proximity.identity - rho * proximity.linear + rho**2 * proximity.quadratic
        )
        self.slope: Matrix = 2 * rho * proximity.quadratic - proximity.linear
        self.filter = factorise(proximity.identity - rho * proximity.weights)

    def spread(self, columns: Floats) -> Floats:
        """Q^-1 times `columns`."""
        return self.filter.solve(self.filter.solve(columns, transposed=True))


class SpatialCovariance:
    """V at one theta. A cell without an estimate has a row and column of zeros in V^-1."""

    def __init__(
        self, areas: AreaData, proximity: Proximity, series: EffectStructure | None, theta: Floats
    ) -> None:
        self.sigma2, self.sar = float(theta[0]), SarEffect(proximity, float(theta[1]))
        self.loading = areas.multiplier
        series_covariance, slopes = _over_time(series, theta)
        self.series = outer(self.loading) * series_covariance  # U
        self.series_slopes = outer(self.loading) * slopes[:, None]
        both = outer(areas.sampled.astype(float))
        blocks = (areas.covariance + self.series) * both
        diagonal(blocks)[~areas.sampled] = 1
        inverse, log_determinants = inverse_form(blocks, np.eye(blocks.shape[-1]))
        self.block_inverse = inverse * both  # R^-1
        self.weights = np.matvec(self.block_inverse, self.loading)  # F
        self.precision = np.vecdot(self.weights, self.loading)  # D
        self.system = factorise(  # M
            self.sar.precision + proximity.diagonal(self.sigma2 * self.precision)
        )
        self.log_determinant = float(
            log_determinants.sum()
            + self.system.log_determinant
            - 2 * self.sar.filter.log_determinant
        )

    def area_effects(self, columns: Floats) -> Floats:
        """The BLUP of v from each column, (areas, columns)."""
        return self.sigma2 * self.system.solve(np.vecmat(self.weights, columns))

    def solve(self, columns: Floats) -> Floats:
        """V^-1 times `columns`."""
        return self.block_inverse @ (columns - self.in_cells(self.area_effects(columns)))

    def effects(self, columns: Floats) -> Floats:
        """The BLUP of v + u from each column, in every cell."""
        of_areas = self.in_cells(self.area_effects(columns))
        return of_areas + self.series @ (self.block_inverse @ (columns - of_areas))

    def in_cells(self, by_area: Floats) -> Floats:
        """Z times `by_area`."""
        return self.loading[..., None] * by_area[:, None]

    def slopes_times(self, columns: Floats) -> Floats:
        """V_k times `columns`, for each parameter k."""
        by_variance = self.sar.spread(np.vecmat(self.loading, columns))
        by_rho = -self.sigma2 * self.sar.spread(self.sar.slope @ by_variance)
        return np.stack(
            [self.in_cells(by_variance), self.in_cells(by_rho), *(self.series_slopes @ columns)]
        )

    def log_determinant_slopes(self) -> Floats:
        """tr(V^-1 V_k), for each parameter k."""
        proximity, trace = self.sar.proximity, self.system.trace
        by_variance = trace(proximity.diagonal(self.precision))
        by_rho = trace(self.sar.slope) + 2 * self.sar.filter.trace(proximity.weights)
        lost_precision = np.vecdot(np.matvec(self.series_slopes, self.weights), self.weights)
        by_series = [
            np.vdot(self.block_inverse, slope) - self.sigma2 * trace(proximity.diagonal(lost))
            for slope, lost in zip(self.series_slopes, lost_precision, strict=True)
        ]
        # Without an area effect rho does nothing, and rounding must not say otherwise.
        return np.array([by_variance, by_rho * (self.sigma2 > 0), *by_series])


def _over_time(series: EffectStructure | None, theta: Floats) -> tuple[Floats, Floats]:
    """The covariance of u and its derivatives: `series` with its own area effect at zero."""
    if series is None:
        return np.zeros((1, 1)), np.zeros((0, 1, 1))
    covariance, slopes = series.covariance(np.append(0.0, theta[SPATIAL_PARAMETERS:])[None])
    return covariance[0, 0], slopes[0, 0, 1:]
