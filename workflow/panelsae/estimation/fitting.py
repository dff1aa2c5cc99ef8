"""Fit an indicator's model, and lay the result out as the stage's artifacts."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from panelsae.artifacts.estimation import FitRecord, GroupFit, IndicatorFit
from panelsae.cells import CELL, Grid
from panelsae.errors import FitError, InputError, PanelsaeError, Problem, listing, raise_problems
from panelsae.estimation.estimability import covariate_problems
from panelsae.estimation.fallback import fallbacks, is_model_failure
from panelsae.estimation.model_choice import specify
from panelsae.estimation.requests import (
    fit_request,
    in_period,
    uses_period_effects,
    uses_sampling_covariance,
)
from panelsae.estimation.surprises import likely_breaks, with_contradictions
from panelsae.estimation.task import Task
from panelsae.estimation.unit_tables import unit_covariates
from panelsae.models.api import fit_model
from panelsae.models.catalogue.unit_models import LinkedUnitSpecification
from panelsae.models.inputs.limits import too_few_areas
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.smoothing import effective_sizes, unanimous_variance
from panelsae.models.specification import ModelSpecification
from panelsae.periods import sorted_periods
from panelsae.prediction import Prediction

_SEPARATE_PERIODS = (
    "Each period is fitted by itself, so a change's standard error takes the two errors as "
    "independent. That overstates it where the sample overlaps; a model over time does not."
)
_INDEPENDENT_ERRORS = (
    "The samples overlap, but this model takes their errors as independent over time, so its "
    "intervals for levels are too short. rao_yu and random_walk allow for the overlap."
)
_NO_CLUSTERS = (
    "it needs a `psu` in every period, with 20 PSUs beyond the first of each area; and either "
    "unit_ar1_panel on panels that keep their PSU codes, without a `lasting_share`, or an "
    "area-level model of a rate with smoothed variances and the default direct estimator."
)


def fit_indicator(task: Task, workers: int = 1) -> IndicatorFit:
    return _fit_group(task, None, workers)


def fit_province(task: Task, province: str) -> IndicatorFit:
    raise_problems(province_problems(task.direct, task.areas, task.place, province))
    return _fit_group(task.in_province(province), province, workers=1)


def province_problems(
    direct: pd.DataFrame, areas: pd.DataFrame, place: str, province: str
) -> Iterator[Problem]:
    """What stops a province from being fitted by itself."""
    own = direct[direct["area"].isin(areas.loc[areas["province"] == province, "area"])]
    place = f"{place}.model, province {province}"
    remedy = "Remove by_province, so that it borrows from the other provinces."
    if unsampled := sorted_periods(set(direct["period"]) - set(own["period"])):
        yield Problem(place, f"it has no sample in {listing(unsampled)} to be fitted on.", remedy)
    elif too_few := too_few_areas(own):
        yield Problem(place, f"{too_few}.", remedy)


def joined(fits: Sequence[IndicatorFit]) -> IndicatorFit:
    """Fits of separate provinces or periods, as one."""
    parts = pd.concat([each.parts for each in fits]).sort_values(CELL, ignore_index=True)
    records = [each.record for each in fits]
    record = records[0].model_copy(
        update={
            "fits": [group for each in fits for group in each.record.fits],
            "notes": list(dict.fromkeys(note for each in fits for note in each.record.notes)),
            "clusters": any(each.clusters for each in records),
            "fallback_from": next(filter(None, (each.fallback_from for each in records)), None),
            "breaks": [found for each in records for found in each.breaks],
            "contradictions": [found for each in records for found in each.contradictions],
        }
    )
    return IndicatorFit(
        Prediction.joined(Grid.of(parts), [each.prediction for each in fits]),
        parts,
        pd.concat([each.residuals for each in fits], ignore_index=True),
        record,
    )


def _fit_group(task: Task, province: str | None, workers: int) -> IndicatorFit:
    try:
        fit = _fit_model(task, province, workers)
    except PanelsaeError as error:
        if not is_model_failure(error):
            raise
        fit = _fall_back(task, province, workers, error)
    return with_contradictions(task, fit)


def _fall_back(
    task: Task, province: str | None, workers: int, error: PanelsaeError
) -> IndicatorFit:
    """The first simpler model that can be fitted. If there is none, `error` stands."""
    failed = specify(task)[0].name
    for simpler, description in fallbacks(task, failed):
        try:
            fit = _fit_model(simpler, province, workers)
        except PanelsaeError:
            continue
        where = f" in province {province}" if province else ""
        note = (
            f"The default model, {failed}, could not be fitted{where}, so {description} is used. "
            f"The reason: {error.problems[0].cause.rstrip('.')}."
        )
        update = {"notes": [note, *fit.record.notes], "fallback_from": failed}
        return replace(fit, record=fit.record.model_copy(update=update))
    raise error


def _fit_model(task: Task, province: str | None, workers: int) -> IndicatorFit:
    model, notes = specify(task)
    raise_problems(covariate_problems(task, model, province))
    if not model.over_time and len(task.periods) > 1:
        notes.append(_SEPARATE_PERIODS)
    elif model.level == "area" and not model.uses_sampling_covariance and task.overlaps:
        notes.append(_INDEPENDENT_ERRORS)
    if task.selection and set(task.selection.chosen) != set(task.selection.used):
        found = listing(task.selection.chosen, limit=50) or "none"
        notes.append(f"The covariates are pinned. Selection would now choose: {found}.")
    whole, added, clustered = fit_request(task, model)
    if task.model.clusters and not clustered:
        raise InputError(Problem(f"{task.place}.model.clusters", _NO_CLUSTERS, "Remove it."))
    if whole.clusters:
        model = model.model_copy(update={"lasting_share": 0.0})
    fits = []
    for period in [None] if model.over_time else task.periods:
        request = replace(in_period(whole, period), workers=workers)
        result = located_fit(task, model, request, province, period)
        prediction, dated = result.prediction, {"period": period} if period else {}
        if period:
            grid = replace(prediction.grid, periods=pd.Index([period], dtype="str"))
            prediction = replace(prediction, grid=grid)
        prediction, raised = _with_least_errors(task, prediction)
        remarks = [*notes, *added, *raised]
        record = fit_record(task, model, result, request, remarks, (province, period))
        fits.append(
            IndicatorFit(
                prediction,
                result.components.assign(sampled=result.estimates["sampled"], **dated),
                result.residuals.assign(**dated)[[*CELL, "fitted", "standardised"]],
                record.model_copy(update={"clusters": clustered}),
            )
        )
    return joined(fits)


def located_fit(
    task: Task,
    model: ModelSpecification,
    request: FitRequest,
    province: str | None = None,
    period: str | None = None,
) -> FitResult:
    """A failure says which of the project's fits it is."""
    try:
        return fit_model(model, request)
    except PanelsaeError as error:
        raise _located(error, task.indicator, province, period) from None
    except np.linalg.LinAlgError:
        cause, remedy = "its equations are singular", "Choose a simpler model."
        singular = FitError(Problem("model", cause, remedy))
        raise _located(singular, task.indicator, province, period) from None


def _with_least_errors(task: Task, prediction: Prediction) -> tuple[Prediction, list[str]]:
    """Where a whole period's sample gave one answer, its effect runs off to the bound, and takes
    the MSE to zero. But no area is known better than the whole sample knows their common rate.
    """
    if task.kind != "rate":
        return prediction, []
    period = task.direct["period"]
    rates = task.direct["direct"].groupby(period)
    sizes = effective_sizes(task.direct, task.kind).groupby(period).sum()
    sizes = sizes[((rates.max() <= 0) | (rates.min() >= 100)) & (sizes > 0)]
    if sizes.empty:
        return prediction, []
    least = prediction.grid.table()["period"].map(unanimous_variance(sizes)).fillna(0)
    note = (
        f"Everybody in the sample gave the same answer in {listing(sorted_periods(sizes.index))}, "
        "so intervals there reach at least the exact binomial limit of the whole sample."
    )
    least_mse = least.to_numpy(float).reshape(prediction.grid.shape)
    return prediction.with_mse(np.maximum(prediction.mse, least_mse)), [note]


def _located(
    error: PanelsaeError, indicator: str, province: str | None, period: str | None
) -> PanelsaeError:
    named = {"indicator": indicator, "province": province, "period": period}
    where = ", ".join(f"{word} {value}" for word, value in named.items() if value)
    pooled = " Or remove model.by_province, to fit all provinces together." if province else ""
    return type(error)(
        *(Problem(f"{where}, {p.place}", p.cause, p.remedy + pooled) for p in error.problems)
    )


def _group_fit(
    result: FitResult, request: FitRequest, province: str | None, period: str | None
) -> GroupFit:
    return GroupFit.model_validate(
        {
            "province": province,
            "period": period,
            "formula": request.formula,
            "coefficients": result.coefficients.to_dict("records"),
            "parameters": dict(result.parameters),
            "loglik": result.loglik,
            "ml_loglik": result.ml_loglik,
            "likelihood_of": result.likelihood_of + request.qualifier,
            "observations": result.observations,
            "free_parameters": result.free_parameters,
            "optimiser": asdict(result.optimiser),
            "notes": result.notes,
        }
    )


def fit_record(
    task: Task,
    model: ModelSpecification,
    result: FitResult,
    request: FitRequest,
    notes: list[str],
    part: tuple[str | None, str | None] = (None, None),
) -> FitRecord:
    """`part` is the province and the period, where the fit is of one."""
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
        fits=[_group_fit(result, request, *part)],
        notes=[*task.notes, *notes],
        selection=task.selection,
        breaks=likely_breaks(result.estimates),
    )
