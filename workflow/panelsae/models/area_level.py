"""Models of direct estimates with known sampling covariances."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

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
from panelsae.models.bootstrap import bootstrap, normal_draws
from panelsae.models.effects import EffectStructure
from panelsae.models.engine import Fitted, estimate, solve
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
    scale = response_scale(specification.scale, specification.maximum)
    model = AreaModel(scale.transform(areas), structure(areas.grid.times), request.method)
    of = "direct estimates"
    of = of if specification.scale == "linear" else f"{specification.scale} of {of}"
    return area_result(specification.name, request, model, scale, of)


def area_result(
    name: str, request: FitRequest, model: AreaModel, scale: ResponseScale, likelihood_of: str
) -> FitResult:
    areas, fitted = model.areas, model.fit()
    eta = model.predictor(fitted.coefficients, fitted.effects)
    error = effect_error(fitted)
    within, shared = scale.errors(eta, *error.of_target(areas.x, areas.multiplier))
    variance = areas.multiplier**2 * diagonal(error.conditional)
    notes: tuple[str, ...] = ()
    if request.mse == "bootstrap":
        replicated = bootstrap(
            _replicates(model, fitted, scale, variance),
            np.random.default_rng(request.seed),
            request.replicates,
            numbers=max(within.size, shared.size),
            workers=request.workers,
        )
        within, notes = replicated.within, replicated.notes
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
        summarise(fitted, areas.terms, likelihood_of, notes),
        Residuals(cell, estimates[sampled], standardised),
    )


def _replicates(
    model: AreaModel, fitted: Fitted, scale: ResponseScale, variance: Floats
) -> Callable[[Sequence[np.random.Generator]], Floats]:
    shape, sampled = model.areas.grid.shape, model.areas.sampled
    effect_root = square_root(fitted.effect_covariance)
    error_root = square_root(model.areas.covariance)

    def errors(generators: Sequence[np.random.Generator]) -> Floats:
        effects = np.matvec(effect_root, normal_draws(generators, *shape))
        truth = model.predictor(fitted.coefficients, effects)
        y = truth + np.matvec(error_root, normal_draws(generators, *shape))
        starts = np.tile(fitted.theta, (len(y), 1))
        refit = solve(model.likelihood(y[:, sampled]), starts, REPLICATE_TOLERANCE)
        estimates = scale.expected(model.predictor(refit.coefficients, refit.effects), variance)
        return np.where(refit.converged[:, None, None], estimates - scale.inverse(truth), np.nan)

    return errors
