"""Models of units: the finite-population EBLUP of each cell's mean, and its MSE."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.assembly import (
    Prediction,
    Residuals,
    Summary,
    assemble,
    decompose,
    standardise,
    summarise,
)
from panelsae.models.bootstrap import Replicates, bootstrap, normal_draws
from panelsae.models.effects import EffectStructure
from panelsae.models.engine import Fitted, Solution, estimate, solve
from panelsae.models.lasting import lasting_variance
from panelsae.models.likelihood import Likelihood
from panelsae.models.limits import check_variation
from panelsae.models.mse import EffectError, effect_error
from panelsae.models.optimiser import REPLICATE_TOLERANCE
from panelsae.models.request import FitRequest, Method
from panelsae.models.result import FitResult
from panelsae.models.unit_data import UnitData
from panelsae.models.unit_sample import UnitErrors

_LEAST_ERROR_SHARE = 1e-3


@dataclass(frozen=True)
class UnitModel:
    """The linear model of `units.y`. A subclass may put a link between eta and the mean."""

    units: UnitData
    structure: EffectStructure
    method: Method
    lasting: float = field(default=0.0, kw_only=True)

    def with_lasting_error(self, share: float) -> Self:
        """The model in which `share` of the sampling error outlasts the panels.

        The share is of sigma2_e + sigma2_panel, whose ratio comes from a fit without it.
        """
        if not share:
            return self
        pilot = self.first_fit()
        return replace(self, lasting=share * _error_variance(pilot) / pilot.scale)

    def likelihood(self, y: Floats, size: Floats | None = None) -> Likelihood:
        """For a batch of responses, (batch, units)."""
        sample = UnitErrors(
            self.units, y, self.units.size[None] if size is None else size, self.lasting
        )
        return Likelihood(sample, self.structure, self.method, self.least_error_variance)

    @cached_property
    def least_error_variance(self) -> float:
        """A floor under sigma2_e. Where answers never change, the panels hold all of the error."""
        if self.units.panel is None:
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
        return solve(self.likelihood(y), starts, REPLICATE_TOLERANCE)

    def summary(self, fitted: Fitted, notes: Sequence[str]) -> Summary:
        return summarise(fitted, self.units.terms, "units", notes)

    def mean(self, eta: Floats) -> Floats:
        return eta

    def slope(self, eta: Floats) -> Floats:
        """The derivative of `mean`."""
        return np.ones_like(eta)

    def variance(self, eta: Floats) -> Floats:
        """A unit's error variance at size 1, in units of sigma2_e."""
        return np.ones_like(eta)

    def largest_error(self, eta: Floats) -> Floats:
        """How far from `mean` the truth can lie."""
        return np.full_like(eta, np.inf)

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
        if units.panel is not None:
            panels = normal_draws(generators, units.grid.shape[0], int(units.panel.max()) + 1)
            noise += panels[:, units.area, units.panel] * parameters["sigma2_panel"] ** 0.5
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


def unit_result(name: str, request: FitRequest, model: UnitModel) -> FitResult:
    units, fitted = model.units, model.fit()
    eta, error = model.cell_predictor(fitted.coefficients, fitted.effects), effect_error(fitted)
    within, shared = error.of_target(units.unsampled_x)
    unsampled = 1 - units.sampled_share
    slope = unsampled * model.slope(eta)
    within, shared, notes = within * outer(slope), shared * slope[..., None], units.notes
    if request.mse == "bootstrap":
        replicated = bootstrap(
            _replicates(model, fitted),
            np.random.default_rng(request.seed),
            request.replicates,
            numbers=max(within.size, shared.size, units.x.size),
            workers=request.workers,
        )
        within, notes = replicated.within * outer(unsampled), notes + replicated.notes
    # Where the sample says next to nothing, the delta method can exceed any possible error.
    kept = 1 / np.maximum(np.sqrt(np.abs(diagonal(within))) / model.largest_error(eta), 1)
    within, shared = within * outer(kept), shared * kept[..., None]
    # Units outside the sample have errors of their own, and sizes like those within it.
    inverse_size = np.where(units.counts, units.cell_means(1 / units.size), np.mean(1 / units.size))
    unit_variance = _error_variance(fitted) * model.variance(eta) * inverse_size
    diagonal(within)[:] += unsampled * unit_variance / units.population_size

    estimates = units.sampled_share * units.cell_means(units.y) + unsampled * model.mean(eta)
    regression = units.target_x @ fitted.coefficients
    parts = decompose(model.mean, regression, fitted.area_effects, fitted.effects)
    return assemble(
        name,
        request,
        Prediction(units.grid, units.wanted, units.counts > 0, estimates, parts, within, shared),
        model.summary(fitted, notes),
        _residuals(model, fitted, error),
    )


def _error_variance(fitted: Fitted) -> float:
    return fitted.scale + fitted.parameters.get("sigma2_panel", 0.0)


def _residuals(model: UnitModel, fitted: Fitted, error: EffectError) -> Residuals:
    units, eta = model.units, model.unit_predictor(fitted.coefficients, fitted.effects)
    variance = _error_variance(fitted) * model.variance(eta) / units.size
    if model.lasting:
        variance += model.lasting_variances(fitted, eta[None])[0]
    standardised = standardise(
        units.y - model.mean(eta),
        variance,
        model.slope(eta) ** 2 * error.of_observations(units.x, units.cell, np.ones(len(eta))),
    )
    return Residuals(units.cell, model.mean(eta), standardised)


def _replicates(model: UnitModel, fitted: Fitted) -> Replicates:
    def errors(generators: Sequence[np.random.Generator]) -> Floats:
        effects, y = model.simulate(fitted, generators)
        refit = model.refit(y, fitted)
        error = model.cell_predictor(
            refit.coefficients - fitted.coefficients, refit.effects - effects
        )
        error *= model.error_scale(fitted, refit, y)
        return np.where(refit.converged[:, None, None], error, np.nan)

    return errors
