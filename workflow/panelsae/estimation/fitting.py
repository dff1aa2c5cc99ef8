"""Fit an indicator's model, and lay the result out as the stage's artifacts."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from panelsae.errors import InputError, PanelsaeError, Problem, listing
from panelsae.estimation.model_data import (
    CELL,
    ModelData,
    model_data,
    uses_period_effects,
    uses_sampling_covariance,
)
from panelsae.estimation.records import FitRecord, GroupFit
from panelsae.estimation.specification import specify
from panelsae.estimation.task import Task
from panelsae.estimation.unanimous import with_least_errors
from panelsae.estimation.unit_tables import unit_covariates
from panelsae.models.api import fit
from panelsae.models.nonlinear.specification import LinkedUnitSpecification
from panelsae.models.result import FitResult, PredictionError
from panelsae.models.specification import ModelSpecification

_SEPARATE_PERIODS = (
    "Each period is fitted by itself, so a change's standard error takes the two errors as "
    "independent. That overstates it where the sample overlaps; a model over time does not."
)
_INDEPENDENT_ERRORS = (
    "The samples overlap, but this model takes their errors as independent over time, so its "
    "intervals for levels are too short. rao_yu and random_walk allow for the overlap."
)


@dataclass(frozen=True)
class IndicatorFit:
    """The tables of `estimation.artifacts`, and the record."""

    predictions: pd.DataFrame
    error_covariance: pd.DataFrame
    residuals: pd.DataFrame
    record: FitRecord


def fit_indicator(task: Task, workers: int = 1) -> IndicatorFit:
    return _fit_group(task, None, workers)


def fit_province(task: Task, province: str) -> IndicatorFit:
    part = task.in_province(province)
    if unsampled := [period for period in task.periods if period not in part.periods]:
        cause = f"province {province} has no sample in {listing(unsampled)} to be fitted on."
        remedy = "Remove by_province, so that it borrows from the other provinces."
        raise InputError(Problem(f"{task.place}.model", cause, remedy))
    return _fit_group(part, province, workers=1)


def joined(parts: Sequence[IndicatorFit]) -> IndicatorFit:
    """Fits of separate provinces or periods, as one."""
    predictions = pd.concat([part.predictions for part in parts], ignore_index=True)
    shared = predictions.filter(regex=r"^shared_\d+$").columns
    record = parts[0].record.model_copy(
        update={
            "fits": [each for part in parts for each in part.record.fits],
            "notes": list(dict.fromkeys(note for part in parts for note in part.record.notes)),
        }
    )
    return IndicatorFit(
        predictions.fillna(dict.fromkeys(shared, 0.0)).sort_values(CELL, ignore_index=True),
        pd.concat([part.error_covariance for part in parts], ignore_index=True),
        pd.concat([part.residuals for part in parts], ignore_index=True),
        record,
    )


def fit_data(task: Task, model: ModelSpecification, data: ModelData, workers: int = 1) -> FitResult:
    """One call of `panelsae.fit`, under the indicator's settings."""
    settings = task.model
    result = fit(
        model,
        data.formula,
        data.data,
        covariance=data.covariance,
        neighbours=task.neighbours if model.needs_neighbours else None,
        population=data.population,
        method=settings.method,
        mse=settings.mse,
        replicates=settings.replicates,
        seed=settings.seed,
        workers=workers,
    )
    return replace(result, likelihood_of=result.likelihood_of + data.qualifier)


def _fit_group(task: Task, province: str | None, workers: int) -> IndicatorFit:
    model, notes = specify(task)
    if not model.over_time and len(task.periods) > 1:
        notes.append(_SEPARATE_PERIODS)
    elif model.level == "area" and not model.uses_sampling_covariance and task.overlaps:
        notes.append(_INDEPENDENT_ERRORS)
    if task.selection and set(task.selection.chosen) != set(task.selection.used):
        found = listing(task.selection.chosen, limit=50) or "none"
        notes.append(f"The covariates are pinned. Selection would now choose: {found}.")
    parts = []
    for data in model_data(task, model):
        try:
            result = fit_data(task, model, data, workers)
        except PanelsaeError as error:
            raise _located(error, task.indicator, province, data.period) from None
        predictions, raised = with_least_errors(task, _predictions(result, data.period))
        group = _group_fit(result, data, province)
        record = _record(task, model, result, group, [*notes, *data.notes, *raised])
        residuals = _with_period(result.residuals, data.period)[[*CELL, "fitted", "standardised"]]
        parts.append(IndicatorFit(predictions, _pairs(result.error), residuals, record))
    return joined(parts)


def _located(
    error: PanelsaeError, indicator: str, province: str | None, period: str | None
) -> PanelsaeError:
    named = {"indicator": indicator, "province": province, "period": period}
    where = ", ".join(f"{word} {value}" for word, value in named.items() if value)
    pooled = " Or remove model.by_province, to fit all provinces together." if province else ""
    return type(error)(
        *(Problem(f"{where}, {p.place}", p.cause, p.remedy + pooled) for p in error.problems)
    )


def _with_period(table: pd.DataFrame, period: str | None) -> pd.DataFrame:
    return table if period is None else table.assign(period=period)


def _predictions(result: FitResult, period: str | None) -> pd.DataFrame:
    error = result.error
    cells = pd.MultiIndex.from_product(
        [error.areas, [period] if period else error.periods], names=CELL
    )
    names = [f"shared_{index}" for index in range(error.shared.shape[-1])]
    shared = pd.DataFrame(error.shared.reshape(len(cells), len(names)), cells, names)
    estimates = _with_period(result.estimates, period).rename(columns={"estimate": "model"})
    parts = ["regression", "area_effect", "time_effect", "other"]
    return (
        estimates[[*CELL, "sampled", "model", "mse"]]
        .merge(_with_period(result.components, period)[[*CELL, *parts]], on=CELL)
        .merge(shared.reset_index(), on=CELL)
    )


def _pairs(error: PredictionError) -> pd.DataFrame:
    earlier, later = np.triu_indices(len(error.periods), k=1)
    periods = np.array(error.periods, dtype=object)
    return pd.DataFrame(
        {
            "area": np.repeat(np.array(error.areas, dtype=object), len(earlier)),
            "period": np.tile(periods[earlier], len(error.areas)),
            "other_period": np.tile(periods[later], len(error.areas)),
        },
        dtype="str",
    ).assign(covariance=error.within[:, earlier, later].ravel())


def _group_fit(result: FitResult, data: ModelData, province: str | None) -> GroupFit:
    return GroupFit.model_validate(
        {
            "province": province,
            "period": data.period,
            "formula": data.formula,
            "coefficients": result.coefficients.to_dict("records"),
            "parameters": dict(result.parameters),
            "loglik": result.loglik,
            "ml_loglik": result.ml_loglik,
            "likelihood_of": result.likelihood_of,
            "observations": result.observations,
            "free_parameters": result.free_parameters,
            "optimiser": asdict(result.optimiser),
            "notes": result.notes,
        }
    )


def _record(
    task: Task, model: ModelSpecification, result: FitResult, group: GroupFit, notes: list[str]
) -> FitRecord:
    settings = task.model
    resampled = settings.mse == "bootstrap"
    link = {"scale": model.link} if isinstance(model, LinkedUnitSpecification) else {}
    return FitRecord(
        model=model.name,
        options=model.model_dump(mode="json", exclude={"name"}) | link,
        method=result.method,
        mse_method=result.mse_method,
        replicates=settings.replicates if resampled else None,
        seed=settings.seed if resampled else None,
        covariates=[*task.covariates, *unit_covariates(task, model), *settings.measured],
        period_effects=uses_period_effects(task, model),
        wave_effects=settings.wave_effects,
        smoothed_variances=settings.smoothed_variances and model.level == "area",
        sampling_covariance=uses_sampling_covariance(task, model),
        fits=[group],
        notes=notes,
        selection=task.selection,
    )
