"""The engine estimates the hyperparameters; the Kalman recursions give paths and real time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, diagonal
from panelsae.cells import CELL
from panelsae.models.engine.driver import Summary, result_of
from panelsae.models.families.area_linear import AreaModel, FittedAreas, LinearAreas
from panelsae.models.families.state_space.kalman import kalman_filter, kalman_smoother
from panelsae.models.families.state_space.real_time import RealTime
from panelsae.models.families.state_space.structure import VaryingCoefficients
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.scales import ResponseScale
from panelsae.prediction import Prediction


@dataclass(frozen=True, repr=False)
class StateSpaceResult(FitResult):
    """series: area, period, filtered, filtered_mse, smoothed, smoothed_mse.

    paths: area, period, and each varying term's smoothed coefficient, on the model's scale.
    """

    series: pd.DataFrame
    paths: pd.DataFrame


def fit_state_space(
    name: str,
    request: FitRequest,
    areas: AreaData,
    scale: ResponseScale,
    structure: VaryingCoefficients,
    published: str,
) -> StateSpaceResult:
    """Only the `published` series, filtered or smoothed, pays for a bootstrap."""
    smoothed = LinearAreas(AreaModel(areas, structure, request.method), scale)
    real_time = RealTime(areas, structure, smoothed.fitted)
    results = {
        kind: result_of(
            name, request if kind == published else replace(request, mse="analytic"), fit
        )
        for kind, fit in (
            ("filtered", _FilteredSeries(smoothed, real_time)),
            ("smoothed", smoothed),
        )
    }
    series = results[published].estimates[CELL]
    for kind, result in results.items():
        series[kind], series[f"{kind}_mse"] = result.estimates["estimate"], result.estimates["mse"]
    return StateSpaceResult(**vars(results[published]), series=series, paths=_paths(real_time))


class _FilteredSeries(FittedAreas):
    def __init__(self, smoothed: LinearAreas, real_time: RealTime) -> None:
        self._smoothed, self._real_time = smoothed, real_time
        self.data, self.scale = smoothed.data, smoothed.scale
        self.replicate_size = smoothed.replicate_size
        series = real_time.series(self.data.y, smoothed.fitted.theta)
        self.regression, self.area_effect, self.effects = (
            series.regression,
            series.area_effect,
            series.effect,
        )
        within, shared, self.conditional = real_time.errors(series)
        self.analytic = Prediction(self.data.grid, self.regression + self.effects, within, shared)

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        model, fitted = self._smoothed.model, self._smoothed.fitted
        truth, y = model.simulate(fitted, generators)
        refit = model.refit(y, fitted)
        runs = map(self._real_time.series, y, refit.theta)
        estimates = np.stack([run.regression + run.effect for run in runs])
        return np.where(refit.converged[:, None, None], estimates - truth, np.nan)

    def summary(self) -> Summary:
        return self._smoothed.summary()

    def standardised(self) -> Floats:
        return self._smoothed.standardised()


def _paths(real_time: RealTime) -> pd.DataFrame:
    areas, structure, fitted = real_time.areas, real_time.structure, real_time.fitted
    system, residuals = structure.system(fitted.theta), areas.y - areas.x @ fitted.coefficients
    run = kalman_filter(system, residuals[..., None], diagonal(areas.covariance))
    departures = kalman_smoother(system, run)[:, :, ::2, 0] * areas.multiplier[..., None]
    common = dict(zip(areas.terms, fitted.coefficients, strict=True))
    paths = {
        term: common[term] + departure
        for term, departure in zip(structure.movements, departures[areas.wanted].T, strict=True)
    }
    return pd.DataFrame({**paths, **areas.grid.keys(np.flatnonzero(areas.wanted))})[
        list(dict.fromkeys([*CELL, *paths]))
    ]
