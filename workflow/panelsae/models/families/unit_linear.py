"""Models of units: the finite-population EBLUP of each cell's mean, and its MSE."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol, Self

import numpy as np

from panelsae.arrays import Floats
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.bootstrap import normal_draws
from panelsae.models.engine.clustered_sample import ClusteredErrors, UnitCovariance
from panelsae.models.engine.driver import (
    FittedUnits,
    Residuals,
    Summary,
    decompose,
    standardise,
    summarise,
)
from panelsae.models.engine.fitting import Fitted, Solution, estimate, solve
from panelsae.models.engine.lasting import lasting_variance
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.mse import EffectError, effect_error
from panelsae.models.engine.unit_bands import UnitLayout
from panelsae.models.engine.unit_sample import UnitErrors
from panelsae.models.inputs.limits import check_variation
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import Method
from panelsae.prediction import Prediction

_LEAST_ERROR_SHARE = 1e-3


class Location(Protocol):
    """Where a fit puts the coefficients, v + u, and the part of that which is v."""

    @property
    def coefficients(self) -> Floats: ...

    @property
    def effects(self) -> Floats: ...

    @property
    def area_effects(self) -> Floats: ...


@dataclass(frozen=True)
class UnitModel:
    """The linear model of `units.y`. A subclass may put a link between eta and the mean.

    clustered: the errors' known covariance, in place of groupings and `lasting`.
    """

    units: UnitData
    structure: EffectStructure
    method: Method
    lasting: float = field(default=0.0, kw_only=True)
    clustered: UnitCovariance | None = field(default=None, kw_only=True)

    def with_lasting_error(self, share: float) -> Self:
        """The model in which `share` of the sampling error outlasts the panels.

        The share is of sigma2_e + sigma2_panel, whose ratio comes from a fit without it.
        """
        if not share:
            return self
        pilot = self.first_fit()
        return replace(self, lasting=share * pilot.unit_variance / pilot.scale)

    def likelihood(self, y: Floats, size: Floats | None = None) -> Likelihood:
        """For a batch of responses, (batch, units)."""
        size = self.units.size[None] if size is None else size
        sample = (
            ClusteredErrors(self._layout, y, size, self.clustered)
            if self.clustered
            else UnitErrors(self._layout, y, size, self.lasting)
        )
        return Likelihood(sample, self.structure, self.method, self.least_error_variance)

    @cached_property
    def _layout(self) -> UnitLayout:
        return UnitLayout(self.units)

    @property
    def linearised_at(self) -> Callable[[Floats, Floats], Likelihood] | None:
        """The likelihood around given coefficients and effects, where it depends on them."""
        return None

    @cached_property
    def least_error_variance(self) -> float:
        """A floor under sigma2_e. Where answers never change, the panels hold all of the error."""
        if not self.units.groupings:
            return 0.0
        return _LEAST_ERROR_SHARE * self.units.variance_within_cells()

    def fit(self) -> Fitted:
        return self.first_fit()

    def first_fit(self) -> Fitted:
        """The fit, or where that is iterated, its first round."""
        check_variation(self.units.y, self.units.basis, self.units.response)
        return estimate(self.likelihood(self.units.y[None]))

    def refit(self, y: Floats, fitted: Fitted) -> Solution:
        starts = np.tile(fitted.theta, (len(y), 1))
        return solve(self.likelihood(y), starts)

    def summary(self, fitted: Fitted, notes: Sequence[str]) -> Summary:
        return summarise(fitted, self.units.terms, self.units.description, notes)

    def mean(self, eta: Floats) -> Floats:
        return eta

    def slope(self, eta: Floats) -> Floats:
        """The derivative of `mean`."""
        return np.ones_like(eta)

    def variance(self, eta: Floats) -> Floats:
        """A unit's error variance at size 1, in units of sigma2_e."""
        return np.ones_like(eta)

    def error_scale(self, fitted: Fitted, refit: Solution, y: Floats) -> Floats:
        """Takes replicates' errors in eta to errors in the mean at each cell's own level.

        Replicates draw new area effects, so their plain errors would be those of an average area.
        """
        return self.slope(self.cell_predictor(fitted.coefficients, fitted.effects))

    def unit_predictor(self, coefficients: Floats, effects: Floats) -> Floats:
        """x'b + v + u of each unit, for one fit or a batch."""
        return coefficients @ self.units.x.T + effects[..., self.units.area, self.units.period]

    def cell_predictor(self, coefficients: Floats, effects: Floats) -> Floats:
        """x'b + v + u of each cell's units outside the sample."""
        regression: Floats = np.einsum("atp,...p->...at", self.units.unsampled_x, coefficients)
        return regression + effects

    def simulate(
        self, fitted: Fitted, generators: Sequence[np.random.Generator]
    ) -> tuple[Floats, Floats]:
        """New effects v + u, and the units' responses to them."""
        units, parameters = self.units, fitted.parameters
        draws = normal_draws(generators, *units.grid.shape)
        effects = np.matvec(fitted.effect_root, draws)
        noise = normal_draws(generators, len(units.y))[:, units.draw_order] * fitted.scale**0.5
        if self.clustered:
            noise = self.clustered.correlated(noise) * np.sqrt(units.size)
        for name, level in units.groupings.items():
            draws = normal_draws(generators, units.grid.shape[0], int(level.max()) + 1)
            noise += draws[:, units.area, level] * parameters[f"sigma2_{name}"] ** 0.5
        eta = self.unit_predictor(fitted.coefficients, effects)
        y = self.mean(eta) + noise * np.sqrt(self.variance(eta) / units.size)
        if self.lasting:
            draws = normal_draws(generators, units.grid.shape[0])[:, units.area]
            y += draws * np.sqrt(self.lasting_variances(fitted, eta))
        return effects, y

    def lasting_variances(self, fitted: Fitted, eta: Floats) -> Floats:
        """The lasting error's variance in each unit's y, for eta of shape (batch, units)."""
        units, slope = self.units, self.slope(eta)
        sizes = units.size * slope**2 / self.variance(eta)
        by_cell = np.stack([units.cell_means(each) * units.counts for each in sizes])
        by_area = fitted.scale * self.lasting * lasting_variance(units, by_cell)
        return by_area[:, units.area] * slope**2

    def residuals(
        self, fitted: Fitted, error: EffectError, at: Location | None = None
    ) -> Residuals:
        units, at = self.units, at or fitted
        eta = self.unit_predictor(at.coefficients, at.effects)
        relative = self.clustered.variances() if self.clustered else 1 / units.size
        variance = fitted.unit_variance * self.variance(eta) * relative
        if self.lasting:
            variance += self.lasting_variances(fitted, eta[None])[0]
        explained = self.slope(eta) ** 2 * error.of_units(units.x, units.cell)
        fitted_values = self.mean(eta)
        standardised = standardise(units.y - fitted_values, variance, explained)
        return Residuals(units.cell, fitted_values, standardised)


class LinearUnits(FittedUnits):
    def __init__(
        self, model: UnitModel, maximum: float | None = None, fitted: Fitted | None = None
    ) -> None:
        self._model, self.maximum = model, maximum
        units, fitted = self.data, self._fitted = model.units, fitted or model.fit()
        self._at, self._error = self._predicted()
        self._eta = model.cell_predictor(self._at.coefficients, self._at.effects)
        self.replicate_size = units.x.size
        units = units.as_observed
        self.observed = units.cell_means(units.y)
        # Units outside the sample have errors of their own, and sizes like those within it.
        inverse = np.where(units.counts, units.cell_means(1 / units.size), np.mean(1 / units.size))
        self.unit_variance = fitted.unit_variance * model.variance(self._eta) * inverse

    def _predicted(self) -> tuple[Location, EffectError]:
        return self._fitted, effect_error(self._fitted)

    def predict(self) -> Prediction:
        of_eta = self._error.of_target(self.data.grid, self._eta, self.data.unsampled_x)
        return of_eta.rescaled(self._model.mean(self._eta), self._model.slope(self._eta))

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        model, fitted = self._model, self._fitted
        effects, y = model.simulate(fitted, generators)
        refit = model.refit(y, fitted)
        error = model.cell_predictor(
            refit.coefficients - fitted.coefficients, refit.effects - effects
        )
        error *= model.error_scale(fitted, refit, y)
        return np.where(refit.converged[:, None, None], error, np.nan)

    def parts(self) -> Mapping[str, Floats]:
        regression = self.data.target_x @ self._at.coefficients
        return decompose(self._model.mean, regression, self._at.area_effects, self._at.effects)

    def summary(self) -> Summary:
        summary, known = self._model.summary(self._fitted, self.data.notes), self._model.clustered
        if not known:
            return summary
        return replace(summary, parameters={**summary.parameters, **known.components})

    def residuals(self) -> Residuals:
        return self._model.residuals(self._fitted, self._error, self._at)
