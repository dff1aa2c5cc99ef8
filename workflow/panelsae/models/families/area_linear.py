"""Models of direct estimates with known sampling covariances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsae.arrays import Floats, diagonal, square_root
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.bootstrap import normal_draws
from panelsae.models.engine.driver import (
    FittedModel,
    Residuals,
    Summary,
    decompose,
    standardise,
    summarise,
)
from panelsae.models.engine.fitting import Fitted, Solution, estimate, solve
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.mse import effect_error
from panelsae.models.engine.samples import KnownErrors
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.request import Method
from panelsae.models.scales import ResponseScale
from panelsae.prediction import Prediction


@dataclass(frozen=True)
class AreaModel:
    """`areas` is on the model's scale."""

    areas: AreaData
    structure: EffectStructure
    method: Method

    def likelihood(self, y: Floats) -> Likelihood:
        """For a batch of responses, (batch, sampled cells)."""
        areas = self.areas
        sample = KnownErrors(y, areas.basis, areas.covariance, areas.multiplier * areas.sampled)
        return Likelihood(sample, self.structure, self.method)

    def fit(self) -> Fitted:
        return estimate(self.likelihood(self.areas.y[None, self.areas.sampled]))

    def refit(self, y: Floats, fitted: Fitted) -> Solution:
        """For a batch of responses on the grid."""
        starts = np.tile(fitted.theta, (len(y), 1))
        return solve(self.likelihood(y[:, self.areas.sampled]), starts)

    def simulate(
        self, fitted: Fitted, generators: Sequence[np.random.Generator]
    ) -> tuple[Floats, Floats]:
        """New true values on the grid, and direct estimates of them."""
        shape = self.areas.grid.shape
        effects = np.matvec(fitted.effect_root, normal_draws(generators, *shape))
        truth = self.predictor(fitted.coefficients, effects)
        return truth, truth + np.matvec(self._error_root, normal_draws(generators, *shape))

    @cached_property
    def _error_root(self) -> Floats:
        return square_root(self.areas.covariance)

    def predictor(self, coefficients: Floats, effects: Floats) -> Floats:
        """x'b + c (v + u) on the grid, for one fit or a batch."""
        regression: Floats = np.einsum("atp,...p->...at", self.areas.x, coefficients)
        return regression + self.areas.multiplier * effects


class FittedAreas(FittedModel):
    """A model of direct estimates. The arrays are on its scale, as `data` is.

    effects: v + u. conditional: g1.
    """

    data: AreaData
    scale: ResponseScale
    regression: Floats
    area_effect: Floats
    effects: Floats
    conditional: Floats
    analytic: Prediction

    @cached_property
    def estimates(self) -> Floats:
        return self.scale.expected(self.analytic.estimate, self.conditional)

    def predict(self) -> Prediction:
        return self.analytic

    def published(self, prediction: Prediction) -> Prediction:
        return self.scale.errors(prediction, self.estimates)

    def parts(self) -> Mapping[str, Floats]:
        return decompose(self.scale.inverse, self.regression, self.area_effect, self.effects)

    def residuals(self) -> Residuals:
        sampled = self.data.sampled
        return Residuals(
            np.flatnonzero(sampled), self.estimates[sampled], self.standardised()[sampled]
        )

    def standardised(self) -> Floats:
        explained = self.conditional + (self.analytic.shared**2).sum(axis=2)
        residuals = self.data.y - self.analytic.estimate
        return standardise(residuals, diagonal(self.data.covariance), explained)


class LinearAreas(FittedAreas):
    def __init__(self, model: AreaModel, scale: ResponseScale) -> None:
        self.model, self.data, self.scale = model, model.areas, scale
        self.fitted = fitted = model.fit()
        x, c, error = self.data.x, self.data.multiplier, effect_error(fitted)
        self.regression = x @ fitted.coefficients
        self.area_effect, self.effects = c * fitted.area_effects, c * fitted.effects
        self.conditional = c**2 * diagonal(error.conditional)
        self.analytic = error.of_target(self.data.grid, self.regression + self.effects, x, c)
        self.replicate_size = fitted.state.derivatives.size

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        truth, y = self.model.simulate(self.fitted, generators)
        refit = self.model.refit(y, self.fitted)
        estimates = self.model.predictor(refit.coefficients, refit.effects)
        return np.where(refit.converged[:, None, None], estimates - truth, np.nan)

    def summary(self) -> Summary:
        return summarise(self.fitted, self.data.terms, self.scale.likelihood_of)
