"""From a request to the result of `spatial` or `spatio_temporal`."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from panelsae.errors import listing
from panelsae.models.area_data import read_areas
from panelsae.models.area_level import likelihood_of
from panelsae.models.arrays import Flags, Floats, diagonal, square_root, times_transpose
from panelsae.models.assembly import (
    Prediction,
    Residuals,
    Summary,
    assemble,
    decompose,
    standardise,
)
from panelsae.models.bootstrap import Replicates, bootstrap
from panelsae.models.catalogue.spatial import SarSpecification
from panelsae.models.columns import numbered, numbers
from panelsae.models.effects import EffectStructure
from panelsae.models.formula import parse_formula
from panelsae.models.optimiser import REPLICATE_TOLERANCE
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult, OptimiserRecord
from panelsae.models.scales import ResponseScale, response_scale
from panelsae.models.spatial.likelihood import SpatialModel, SpatialState
from panelsae.models.spatial.mse import spatial_error
from panelsae.models.spatial.proximity import Proximity, check_linked, graph_notes, read_weights
from panelsae.models.spatial.search import Search
from panelsae.models.spatial.synthetic import LeftOut

# Replicates are refitted one by one, so a batch only sets how finely workers share them.
_REPLICATE_NUMBERS = 100_000


def fit_spatial(
    specification: SarSpecification,
    request: FitRequest,
    series: Callable[[Floats], EffectStructure] | None = None,
    *,
    synthetic: bool = False,
) -> FitResult:
    """`series` builds the effects over time. `synthetic` leaves unsampled areas out of W."""
    request = _without_zero_variances(request) if synthetic else request
    areas = read_areas(request, over_time=specification.over_time)
    sampled = np.asarray(areas.sampled.any(axis=1))
    left_out = ~sampled & synthetic
    weights = read_weights(request.neighbours, areas.grid, left_out)
    check_linked(weights, sampled)
    scale = response_scale(specification.scale, specification.maximum, specification.shift)
    model = SpatialModel(
        scale.transform(areas),
        Proximity(weights),
        series(areas.grid.times) if series else None,
        specification.spatial_rho,
        request.method,
    )
    theta, record = Search(model).estimate()
    fitted = _Fitted(model, theta, scale, left_out, bias_term=specification.bias_term)
    prediction, notes = fitted.prediction(request)
    notes = (*graph_notes(weights, areas.grid, left_out), *notes)
    summary = _summary(specification, model, theta, fitted.state, record, notes)
    return assemble(specification.name, request, prediction, summary, fitted.residuals())


def _without_zero_variances(request: FitRequest) -> FitRequest:
    data, response = numbered(request.data, "data"), parse_formula(request.formula).response
    y, variance = (numbers(data, name, "data", missing=True) for name in (response, "variance"))
    unusable = np.isnan(variance) | (variance == 0)
    return replace(request, data=data.assign(**{response: np.where(unusable, np.nan, y)}))


class _Fitted:
    """A model at its estimated parameters. `eta` and `variance` are on the model's scale."""

    def __init__(
        self,
        model: SpatialModel,
        theta: Floats,
        scale: ResponseScale,
        left_out: Flags,
        *,
        bias_term: bool,
    ) -> None:
        self.model, self.theta, self.scale = model, theta, scale
        self.state = state = model.state(theta, model.areas.y)
        self.regression = model.areas.x @ state.coefficients
        self.effects = state.covariance.effects(state.residuals)[..., 0]
        self.eta = self.regression + self.effects
        self.error = spatial_error(model, theta, state, bias_term=bias_term)
        self.left_out = LeftOut(left_out, state) if left_out.any() else None
        if self.left_out:
            self.error = self.left_out.corrected(self.error)
        self.variance = np.maximum(diagonal(self.error.conditional), 0)
        self.estimates = scale.expected(self.eta, self.variance)

    def prediction(self, request: FitRequest) -> tuple[Prediction, tuple[str, ...]]:
        areas, error, covariance = self.model.areas, self.error, self.state.covariance
        within = error.conditional + error.estimation + times_transpose(error.shared)
        notes: tuple[str, ...] = ()
        if request.mse == "bootstrap":
            replicated = bootstrap(
                self._replicates(),
                np.random.default_rng(request.seed),
                request.replicates,
                numbers=_REPLICATE_NUMBERS,
                workers=request.workers,
            )
            within, notes = replicated.within, replicated.notes
        elif error.uncorrected.any():
            codes = listing(areas.grid.areas[error.uncorrected])
            notes = (f"The MSE's bias term is too large to trust, and is left out, for {codes}.",)
        within, shared = self.scale.errors(self.eta, within, error.shared)
        area_effect = covariance.in_cells(covariance.area_effects(self.state.residuals))[..., 0]
        parts = decompose(self.scale.inverse, self.regression, area_effect, self.effects)
        cells = (areas.grid, areas.wanted, areas.sampled)
        return Prediction(*cells, self.estimates, parts, within, shared), notes

    def residuals(self) -> Residuals:
        areas, sampled = self.model.areas, self.model.areas.sampled
        explained = self.variance + (self.error.shared**2).sum(axis=2)
        standardised = standardise(
            (areas.y - self.eta)[sampled], diagonal(areas.covariance)[sampled], explained[sampled]
        )
        return Residuals(np.flatnonzero(sampled), self.estimates[sampled], standardised)

    def _replicates(self) -> Replicates:
        covariance, shape, search = self.state.covariance, self.eta.shape, Search(self.model)
        series_root = square_root(covariance.series)
        error_root = square_root(self.model.areas.covariance)

        def error(generator: np.random.Generator) -> Floats:
            innovations = generator.normal(0, covariance.sigma2**0.5, shape[0])
            area_effects = covariance.sar.filter.solve(innovations)
            if self.left_out:
                area_effects = self.left_out.redrawn(area_effects, generator)
            truth = self.regression + covariance.loading * area_effects[:, None]
            truth += np.matvec(series_root, generator.standard_normal(shape))
            y = truth + np.matvec(error_root, generator.standard_normal(shape))
            refit = search.climb(y, self.theta, REPLICATE_TOLERANCE)
            return np.where(refit.converged, refit.predictor - truth, np.nan)

        def errors(generators: Sequence[np.random.Generator]) -> Floats:
            return np.stack([error(generator) for generator in generators])

        return errors


def _summary(
    specification: SarSpecification,
    model: SpatialModel,
    theta: Floats,
    state: SpatialState,
    record: OptimiserRecord,
    notes: tuple[str, ...],
) -> Summary:
    if theta[0] == 0 and specification.spatial_rho is None:
        notes = ("Without an area effect spatial_rho has no meaning, and is given as 0.", *notes)
    return Summary(
        model.areas.terms,
        state.coefficients,
        np.linalg.norm(state.coefficient_root, axis=1),
        model.report(theta),
        state.value(model.method),
        state.value("ml"),
        likelihood_of(specification),
        len(model.areas.terms) + int(model.free.sum()),
        record,
        notes,
    )
