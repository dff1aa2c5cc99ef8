"""From a prediction for the units outside the sample to one for each whole cell."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.assembly import Prediction, Residuals, standardise
from panelsae.models.bootstrap import Replicates, bootstrap
from panelsae.models.engine import Fitted
from panelsae.models.mse import EffectError
from panelsae.models.request import FitRequest
from panelsae.models.unit_data import UnitData
from panelsae.models.unit_level import UnitModel


@dataclass(frozen=True)
class Outside:
    """The expected value of a cell's units outside the sample, on the published scale.

    within, shared: its errors, as in PredictionError. unit_variance: of one unit around it.
    """

    estimate: Floats
    within: Floats
    shared: Floats
    unit_variance: Floats
    notes: tuple[str, ...] = ()

    def instead(self, estimate: Floats) -> Self:
        """Another predictor, whose distance from this best one adds to its error."""
        within = self.within + outer(estimate - self.estimate)
        return replace(self, estimate=estimate, within=within)

    def as_rate(self, maximum: float) -> Self:
        """No error beyond that of a rate which is 0 or `maximum`, as the delta method can claim."""
        most = self.estimate * (maximum - self.estimate)
        factor = np.sqrt(np.clip(most / np.maximum(diagonal(self.within), 1e-200), 0, 1))
        return replace(
            self, within=self.within * outer(factor), shared=self.shared * factor[..., None]
        )

    def bootstrapped(self, request: FitRequest, errors: Replicates, numbers: int) -> Self:
        """With the bootstrap's `within`, if the request asks for it."""
        if request.mse != "bootstrap":
            return self
        replicated = bootstrap(
            errors,
            np.random.default_rng(request.seed),
            request.replicates,
            numbers=max(self.within.size, self.shared.size, numbers),
            workers=request.workers,
        )
        return replace(self, within=replicated.within, notes=self.notes + replicated.notes)

    def of_cells(
        self, units: UnitData, observed: Floats, components: Mapping[str, Floats]
    ) -> Prediction:
        """With the sampled share of each cell at `observed`, its mean."""
        rest = 1 - units.sampled_share
        within = self.within * outer(rest)
        diagonal(within)[:] += rest * self.unit_variance / units.population_size
        return Prediction(
            units.grid,
            units.wanted,
            units.counts > 0,
            units.sampled_share * observed + rest * self.estimate,
            components,
            within,
            self.shared * rest[..., None],
        )


def covariate_spread(units: UnitData, coefficients: Floats) -> float:
    """The variance of x'b among the units of one cell."""
    regression = units.x @ coefficients
    deviations = regression - units.cell_means(regression).ravel()[units.cell]
    degrees = len(deviations) - int(np.count_nonzero(units.counts))
    return float(deviations @ deviations) / max(degrees, 1)


def fitted_variance(fitted: Fitted) -> float:
    """Of a unit of size 1 around its cell's mean."""
    return fitted.scale + fitted.parameters.get("sigma2_panel", 0.0)


def unit_residuals(
    model: UnitModel, fitted: Fitted, error: EffectError, inverse: Callable[[Floats], Floats]
) -> Residuals:
    """Standardised on the model's scale, beside fitted values on the published one."""
    units, eta = model.units, model.unit_predictor(fitted.coefficients, fitted.effects)
    leverage = error.of_observations(units.x, units.cell, np.ones(len(eta)))
    standardised = standardise(units.y - eta, fitted_variance(fitted) / units.size, leverage)
    return Residuals(units.cell, inverse(eta), standardised)
