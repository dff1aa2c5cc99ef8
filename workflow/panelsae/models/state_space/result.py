"""The engine estimates the hyperparameters; the Kalman recursions give paths and real time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.models.area_data import read_areas
from panelsae.models.area_level import AreaModel, area_result, likelihood_of
from panelsae.models.arrays import Floats, diagonal
from panelsae.models.assembly import Prediction, Residuals, assemble, decompose, summarise
from panelsae.models.bootstrap import bootstrap
from panelsae.models.catalogue.state_space import StateSpace
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.scales import ResponseScale, response_scale
from panelsae.models.state_space.kalman import kalman_filter, kalman_smoother
from panelsae.models.state_space.real_time import RealTime
from panelsae.models.state_space.structure import VaryingCoefficients


@dataclass(frozen=True)
class StateSpaceResult(FitResult):
    """series: area, period, filtered, filtered_mse, smoothed, smoothed_mse.

    paths: area, period, and each varying term's smoothed coefficient, on the model's scale.
    """

    series: pd.DataFrame
    paths: pd.DataFrame


def fit_state_space(specification: StateSpace, request: FitRequest) -> StateSpaceResult:
    scale = response_scale(specification.scale, specification.maximum, specification.shift)
    areas = scale.transform(read_areas(request, over_time=True))
    structure = VaryingCoefficients(areas, specification.coefficients, specification.rho)
    model, of = AreaModel(areas, structure, request.method), likelihood_of(specification)
    real_time = RealTime(areas, structure, model.fit())
    # Only the series that is published pays for a bootstrap.
    requests = dict.fromkeys(("filtered", "smoothed"), replace(request, mse="analytic"))
    requests[specification.series] = request
    name, fitted = specification.name, real_time.fitted
    smoothed = area_result(name, requests["smoothed"], model, scale, of, fitted)
    prediction, notes = _filtered(requests["filtered"], model, real_time, scale)
    residuals = Residuals(
        np.flatnonzero(areas.sampled),
        prediction.estimate[areas.sampled],
        smoothed.residuals["standardised"].to_numpy(),
    )
    summary = summarise(fitted, areas.terms, of, notes)
    filtered = assemble(name, requests["filtered"], prediction, summary, residuals)
    results, series = (
        {"filtered": filtered, "smoothed": smoothed},
        smoothed.estimates[["area", "period"]],
    )
    for kind, result in results.items():
        series[kind], series[f"{kind}_mse"] = result.estimates["estimate"], result.estimates["mse"]
    return StateSpaceResult(
        **vars(results[specification.series]), series=series, paths=_paths(real_time)
    )


def _filtered(
    request: FitRequest, model: AreaModel, real_time: RealTime, scale: ResponseScale
) -> tuple[Prediction, tuple[str, ...]]:
    areas, fitted = model.areas, real_time.fitted
    series = real_time.series(areas.y, fitted.theta)
    eta = series.regression + series.effect
    within, shared, variance = real_time.errors(series)

    def errors(generators: Sequence[np.random.Generator]) -> Floats:
        truth, y = model.simulate(fitted, generators)
        refit = model.refit(y, fitted)
        runs = map(real_time.series, y, refit.theta)
        estimates = np.stack([run.regression + run.effect for run in runs])
        return np.where(refit.converged[:, None, None], estimates - truth, np.nan)

    notes: tuple[str, ...] = ()
    if request.mse == "bootstrap":
        generator, numbers = np.random.default_rng(request.seed), fitted.state.derivatives.size
        replicated = bootstrap(
            errors, generator, request.replicates, numbers=numbers, workers=request.workers
        )
        within, notes = replicated.within, replicated.notes
    within, shared = scale.errors(eta, within, shared)
    parts = decompose(scale.inverse, series.regression, series.area_effect, series.effect)
    estimates = scale.expected(eta, variance)
    return Prediction(
        areas.grid, areas.wanted, areas.sampled, estimates, parts, within, shared
    ), notes


def _paths(real_time: RealTime) -> pd.DataFrame:
    areas, structure, fitted = real_time.areas, real_time.structure, real_time.fitted
    system, residuals = structure.system(fitted.theta), areas.y - areas.x @ fitted.coefficients
    run = kalman_filter(system, residuals[..., None], diagonal(areas.covariance))
    departures = kalman_smoother(system, run)[:, :, ::2, 0] * areas.multiplier[..., None]
    common = dict(zip(areas.terms, fitted.coefficients, strict=True))
    paths = {
        term: common[term] + departure
        for term, departure in zip(structure.terms, departures[areas.wanted].T, strict=True)
    }
    return pd.DataFrame({**paths, **areas.grid.keys(np.flatnonzero(areas.wanted))})[
        list(dict.fromkeys(["area", "period", *paths]))
    ]
