"""Models of direct estimates with known sampling covariances."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsae.models.area_data import AreaData, read_areas
from panelsae.models.arrays import Floats, diagonal, square_root
from panelsae.models.assembly import (
    Prediction,
    Residuals,
    assemble,
    decompose,
    standardise,
    summarise,
)
from panelsae.models.bootstrap import Replicates, bootstrap, normal_draws
from panelsae.models.effects import EffectStructure
from panelsae.models.engine import Fitted, Solution, estimate, solve
from panelsae.models.likelihood import Likelihood
from panelsae.models.mse import effect_error
from panelsae.models.optimiser import REPLICATE_TOLERANCE
from panelsae.models.request import FitRequest, Method
from panelsae.models.result import FitResult
from panelsae.models.samples import KnownErrors
from panelsae.models.scales import ResponseScale, response_scale
from panelsae.models.specification import AreaLevelSpecification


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
        return solve(self.likelihood(y[:, self.areas.sampled]), starts, REPLICATE_TOLERANCE)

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


def fit_area_model(
    specification: AreaLevelSpecification,
    request: FitRequest,
    structure: Callable[[Floats], EffectStructure],
) -> FitResult:
    """Fit the effect structure that `structure` builds from the periods' calendar positions."""
    areas = read_areas(request, over_time=specification.over_time)
    scale = response_scale(specification.scale, specification.maximum, specification.shift)
    model = AreaModel(scale.transform(areas), structure(areas.grid.times), request.method)
    return area_result(specification.name, request, model, scale, likelihood_of(specification))


def likelihood_of(specification: AreaLevelSpecification) -> str:
    on_scale = "" if specification.scale == "linear" else f"{specification.scale} of "
    shifted = f" plus {specification.shift:g}" if specification.shift else ""
    return f"{on_scale}direct estimates{shifted}"


def area_result(
    name: str,
    request: FitRequest,
    model: AreaModel,
    scale: ResponseScale,
    density_of: str,
    fitted: Fitted | None = None,
) -> FitResult:
    """Fit the model, unless `fitted` is its fit already, and predict."""
    areas, fitted = model.areas, fitted or model.fit()
    eta = model.predictor(fitted.coefficients, fitted.effects)
    error = effect_error(fitted)
    within, shared = error.of_target(areas.x, areas.multiplier)
    notes: tuple[str, ...] = ()
    if request.mse == "bootstrap":
        replicated = bootstrap(
            _replicates(model, fitted),
            np.random.default_rng(request.seed),
            request.replicates,
            numbers=max(within.size, shared.size, fitted.state.derivatives.size),
            workers=request.workers,
        )
        within, notes = replicated.within, replicated.notes
    # After the bootstrap, so that an area's error goes with its own level, not an average one.
    within, shared = scale.errors(eta, within, shared)
    variance = areas.multiplier**2 * diagonal(error.conditional)
    components = decompose(
        scale.inverse,
        areas.x @ fitted.coefficients,
        areas.multiplier * fitted.area_effects,
        areas.multiplier * fitted.effects,
    )
    sampled, estimates = areas.sampled, scale.expected(eta, variance)
    cell = np.flatnonzero(sampled)
    standardised = standardise(
        (areas.y - eta)[sampled],
        diagonal(areas.covariance)[sampled],
        error.of_observations(areas.x[sampled], cell, areas.multiplier[sampled]),
    )
    return assemble(
        name,
        request,
        Prediction(areas.grid, areas.wanted, sampled, estimates, components, within, shared),
        summarise(fitted, areas.terms, density_of, notes),
        Residuals(cell, estimates[sampled], standardised),
    )


def _replicates(model: AreaModel, fitted: Fitted) -> Replicates:
    def errors(generators: Sequence[np.random.Generator]) -> Floats:
        truth, y = model.simulate(fitted, generators)
        refit = model.refit(y, fitted)
        estimates = model.predictor(refit.coefficients, refit.effects)
        return np.where(refit.converged[:, None, None], estimates - truth, np.nan)

    return errors
