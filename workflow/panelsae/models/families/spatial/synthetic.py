"""The error of the synthetic estimate, for areas that were left out of the fit and of W."""

import numpy as np

from panelsae.arrays import Flags, Floats, outer
from panelsae.models.families.spatial.factors import factorise
from panelsae.models.families.spatial.likelihood import SpatialState
from panelsae.models.families.spatial.mse import SpatialError


class LeftOut:
    """To the model such an area is an island, but in truth its effect is like a fitted area's.

    So it is taken as the fitted areas' mean effect, plus a deviation as large as theirs. The
    intercept absorbs most of that mean, whose variance has no limit as spatial_rho nears 1.
    """

    def __init__(self, areas: Flags, state: SpatialState) -> None:
        self._areas, self._state = areas, state
        self._shares = shares = ~areas / (~areas).sum()
        sar, sigma2 = state.covariance.sar, state.covariance.sigma2
        self._variance = sigma2 * factorise(sar.precision).trace(sar.proximity.diagonal(shares))
        self._of_deviation = max(self._variance - sigma2 * float(shares @ sar.spread(shares)), 0)

    def corrected(self, error: SpatialError) -> SpatialError:
        covariance, areas = self._state.covariance, self._areas
        absorbed = self._shares @ covariance.area_effects(self._state.whitened)
        conditional, shared = error.conditional.copy(), error.shared.copy()
        loading = covariance.loading[areas]
        conditional[areas] = max(self._variance - absorbed @ absorbed, 0) * outer(loading)
        shared[areas] -= loading[..., None] * absorbed
        estimation = np.where(areas[:, None, None], 0, error.estimation)
        uncorrected = error.uncorrected & ~areas
        return SpatialError(conditional, estimation, shared, uncorrected)

    def redrawn(self, effects: Floats, generator: np.random.Generator) -> Floats:
        """A bootstrap replicate's area effects, with those of the areas left out drawn anew."""
        drawn = generator.normal(self._shares @ effects, self._of_deviation**0.5, len(effects))
        return np.where(self._areas, drawn, effects)
