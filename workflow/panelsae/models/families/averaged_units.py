"""A model of units whose predictions are averaged over its variances, and over breaks."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from panelsae.arrays import Floats
from panelsae.models.engine.averaging import UnsettledError, average
from panelsae.models.engine.driver import Summary
from panelsae.models.engine.mse import EffectError
from panelsae.models.families.sized_movement import with_sized_movement
from panelsae.models.families.unit_linear import LinearUnits, Location, UnitModel
from panelsae.prediction import Prediction

_NODES = 8
# On the logit scale. An error beyond this is not normal, as where a period has no case at all.
_ERRORS_FOLLOWED = (1e-3, 0.75)
_ON_A_BOUND = (
    "The estimates and their errors are averaged over all values that the data leave open, "
    "so they do not rest on that bound."
)
_UNSETTLED = (
    "There are too few cases to average over the variances or to allow for breaks, so the "
    "estimated variances are taken as known."
)


def averaged_units(
    model: UnitModel, maximum: float | None, *, breaks: bool, sizes: Floats | None
) -> LinearUnits:
    try:
        return AveragedUnits(model, maximum, breaks=breaks, sizes=sizes)
    except UnsettledError:
        return LinearUnits(replace(model, units=model.units.noted(_UNSETTLED)), maximum)


class AveragedUnits(LinearUnits):
    """The parameters that it reports remain those of REML, without breaks."""

    def __init__(
        self, model: UnitModel, maximum: float | None, *, breaks: bool, sizes: Floats | None
    ) -> None:
        """With the areas' `sizes`, their movement may depend on them."""
        self._has_breaks, fitted = breaks, model.fit()
        if sizes is not None:
            model, fitted = with_sized_movement(model, fitted, sizes)
        super().__init__(model, maximum, fitted)

    def _predicted(self) -> tuple[Location, EffectError]:
        units = self.data
        self._average = average(
            self._fitted,
            units.unsampled_x,
            units.grid.times,
            self._model.linearised_at,
            breaks=self._has_breaks,
        )
        return self._average, self._average.error

    def predict(self) -> Prediction:
        if not self._model.linearised_at:
            return super().predict()
        of_eta = self._error.of_target(self.data.grid, self._eta, self.data.unsampled_x)
        return of_eta.rescaled(self._model.mean(self._eta), self._mean_slope(of_eta.se))

    def _mean_slope(self, se: Floats) -> Floats:
        """The root mean square slope over eta's error. The slope at eta alone misses its bend."""
        nodes, weights = hermegauss(_NODES)
        steps = np.clip(se, *_ERRORS_FOLLOWED)[..., None] * nodes
        mean, eta = self._model.mean, self._eta[..., None]
        squares = ((mean(eta + steps) - mean(eta)) / steps * nodes) ** 2
        return np.asarray(np.sqrt(squares @ weights / weights.sum()))

    def summary(self) -> Summary:
        summary = super().summary()
        return replace(
            summary,
            coefficients=self._average.coefficients,
            standard_errors=self._average.coefficient_errors,
            free_parameters=summary.free_parameters + ("size_power" in summary.parameters),
            notes=(*[_ON_A_BOUND] * bool(summary.optimiser.at_bound), *summary.notes),
        )

    def further_columns(self) -> Mapping[str, Floats]:
        """The chance that a break came in each period, and that chance times its jump."""
        if not self._has_breaks:
            return {}
        columns = {"break_probability": self._average.breaks, "break_jump": self._average.jumps}
        return {name: np.pad(values, ((0, 0), (1, 0))) for name, values in columns.items()}
