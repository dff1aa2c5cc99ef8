"""The formula and tables that a model takes, made from an indicator's artifacts."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from panelsae.cells import CELL
from panelsae.config.model import DEFAULT_MODEL
from panelsae.errors import InputError, Problem, listing
from panelsae.estimation.area_scales import for_scale
from panelsae.estimation.clustering import errors_of_direct_rates, errors_of_panels
from panelsae.estimation.covariates import cell_covariates, column_name
from panelsae.estimation.task import Task
from panelsae.estimation.unit_tables import with_units
from panelsae.models.catalogue.area_models import FayHerriotMe
from panelsae.models.catalogue.unit_models import UnitAr1Me
from panelsae.models.request import FitRequest
from panelsae.models.smoothing import smooth_covariance, smooth_variances
from panelsae.models.specification import ModelSpecification
from panelsae.reading.names import find_name


def fit_request(task: Task, model: ModelSpecification) -> tuple[FitRequest, Sequence[str], bool]:
    """For all periods together; notes on what was done to the data; and whether PSUs are used."""
    settings = task.model
    terms = [f"`{column_name(name)}`" for name in (*task.covariates, *settings.measured)]
    terms += ["C(period)"] * uses_period_effects(task, model)
    request = FitRequest(
        f"y ~ {' + '.join(terms) or '1'}",
        _covariates(task, model),
        neighbours=task.neighbours if model.needs_neighbours else None,
        **settings.model_dump(include={"method", "mse", "replicates", "seed"}),
    )
    if task.units is not None and model.level == "unit":
        request, notes = with_units(request, task, model, task.units)
        clusters, unused = errors_of_panels(task) if model.name == DEFAULT_MODEL else (None, [])
        sizes = task.direct.groupby("area")["denominator"].mean()
        request = replace(request, clusters=clusters, area_sizes=sizes)
        return request, [*notes, *unused], clusters is not None
    implied = errors_of_direct_rates(task)
    return _with_direct_estimates(request, task, model, implied), (), implied is not None


def uses_period_effects(task: Task, model: ModelSpecification) -> bool:
    return task.model.period_effects and model.over_time and len(task.periods) > 1


def uses_sampling_covariance(task: Task, model: ModelSpecification) -> bool:
    return task.model.sampling_covariance and model.uses_sampling_covariance and task.overlaps


def _covariates(task: Task, model: ModelSpecification) -> pd.DataFrame:
    """Those of the auxiliary table and from replicates, with the error variances that are used."""
    areas, names = sorted(task.areas["area"]), list(task.covariates)
    if taken := [name for name in task.model.measured if name in (*names, *CELL)]:
        cause = f"the name {listing(taken)} is taken."
        raise InputError(Problem(f"{task.place}.model.measured", cause, "Choose another."))
    if isinstance(model, UnitAr1Me | FayHerriotMe) and task.auxiliary is not None:
        variances, columns = [f"{name}_variance" for name in names], list(task.auxiliary.columns)
        names += [name for name in variances if name not in names and find_name(name, columns)]
    every_cell = cell_covariates(areas, task.periods, task.auxiliary, names, task.place)
    for name, table in task.replicated.items():
        names = [name, f"{name}_variance"]
        every_cell = every_cell.merge(
            cell_covariates(areas, task.periods, table, names, task.place, "replicates")
        )
    return every_cell


def _with_direct_estimates(
    request: FitRequest,
    task: Task,
    model: ModelSpecification,
    implied: tuple["pd.Series[float]", pd.DataFrame] | None,
) -> FitRequest:
    direct = task.direct.reset_index(drop=True)
    usable = direct["variance"] > 0
    smoothed = task.model.smoothed_variances
    variances = direct["variance"]
    if implied:
        variances = implied[0]
    elif smoothed or not usable.all():
        variances = variances.where(usable & (not smoothed), smooth_variances(direct, task.kind))
    observed = direct[CELL].assign(y=direct["direct"], variance=variances)
    covariance = None
    if task.covariance is not None and uses_sampling_covariance(task, model):
        covariance = task.covariance
        if implied:
            covariance = implied[1]
        elif smoothed or not usable.all():
            covariance = smooth_covariance(direct, covariance, variances)
    if (scale := getattr(model, "scale", "linear")) != "linear":
        observed, covariance = for_scale(task, scale, observed, covariance)
    if task.model.zero_variances == "leave_out":
        observed = observed[usable]
    if covariance is not None:
        covariance = _between(covariance, observed)
    data = request.data.merge(observed, on=CELL, how="left", validate="one_to_one")
    return replace(request, data=data, covariance=covariance)


def _between(covariance: pd.DataFrame, observed: pd.DataFrame) -> pd.DataFrame:
    others = observed[CELL].rename(columns={"period": "other_period"})
    return covariance.merge(observed[CELL]).merge(others)


def in_period(whole: FitRequest, period: str | None) -> FitRequest:
    if period is None:
        return whole

    def rows(table: pd.DataFrame) -> pd.DataFrame:
        return table[table["period"] == period].drop(columns="period")

    population = None if whole.population is None else rows(whole.population)
    return replace(whole, data=rows(whole.data), population=population)
