"""The formula and tables that a model takes, made from an indicator's artifacts."""

from dataclasses import dataclass, replace

import pandas as pd

from panelsae.errors import InputError, Problem, listing
from panelsae.estimation.area_scales import for_scale
from panelsae.estimation.covariates import column_name, covariate_grid
from panelsae.estimation.task import CELL, Task
from panelsae.estimation.unit_tables import unit_tables
from panelsae.models.catalogue.fay_herriot_me import FayHerriotMe
from panelsae.models.catalogue.unit_log import UnitAr1Me
from panelsae.models.specification import ModelSpecification
from panelsae.reading.names import find_name
from panelsae.survey.smoothing import smooth_covariance, smooth_variances

__all__ = ["CELL", "ModelData", "model_data", "uses_period_effects", "uses_sampling_covariance"]


@dataclass(frozen=True)
class ModelData:
    """The arguments of one `panelsae.fit`. `period` is set where the model sees only that one.

    qualifier: ends `likelihood_of`, where the rows are not simply the indicator's units.
    """

    formula: str
    data: pd.DataFrame
    population: pd.DataFrame | None = None
    covariance: pd.DataFrame | None = None
    period: str | None = None
    qualifier: str = ""
    notes: tuple[str, ...] = ()


def model_data(task: Task, model: ModelSpecification) -> list[ModelData]:
    """One for a model over time; one for each period for any other."""
    grid = _covariates(task, model)
    terms = [_quoted(column_name(name)) for name in (*task.covariates, *task.model.measured)]
    if uses_period_effects(task, model):
        terms.append("C(period)")
    if task.units is not None and model.level == "unit":
        tables = unit_tables(task, model, task.units, grid)
        formula = _formula([*terms, *map(_quoted, tables.terms)])
        whole = ModelData(
            formula, tables.data, tables.population, qualifier=tables.qualifier, notes=tables.notes
        )
    else:
        whole = _area_data(task, model, grid, terms)
    return [whole] if model.over_time else [_in_period(whole, period) for period in task.periods]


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
    grid = covariate_grid(areas, task.periods, task.auxiliary, names, task.place)
    for name, table in task.replicated.items():
        names = [name, f"{name}_variance"]
        grid = grid.merge(
            covariate_grid(areas, task.periods, table, names, task.place, "replicates")
        )
    return grid


def _area_data(
    task: Task, model: ModelSpecification, grid: pd.DataFrame, terms: list[str]
) -> ModelData:
    direct = task.direct.reset_index(drop=True)
    usable = direct["variance"] > 0
    smoothed = task.model.smoothed_variances
    variances = direct["variance"]
    if smoothed or not usable.all():
        variances = variances.where(usable & (not smoothed), smooth_variances(direct, task.kind))
    observed = direct[CELL].assign(y=direct["direct"], variance=variances)
    covariance = None
    if task.covariance is not None and uses_sampling_covariance(task, model):
        covariance = task.covariance
        if smoothed or not usable.all():
            covariance = smooth_covariance(direct, covariance, variances)
    if (scale := getattr(model, "scale", "linear")) != "linear":
        observed, covariance = for_scale(task, scale, observed, covariance)
    if task.model.zero_variances == "leave_out":
        observed = observed[usable]
    if covariance is not None:
        covariance = _between(covariance, observed)
    data = grid.merge(observed, on=CELL, how="left", validate="one_to_one")
    return ModelData(_formula(terms), data, covariance=covariance)


def _between(covariance: pd.DataFrame, observed: pd.DataFrame) -> pd.DataFrame:
    others = observed[CELL].rename(columns={"period": "other_period"})
    return covariance.merge(observed[CELL]).merge(others)


def _in_period(whole: ModelData, period: str) -> ModelData:
    def rows(table: pd.DataFrame) -> pd.DataFrame:
        return table[table["period"] == period].drop(columns="period")

    population = None if whole.population is None else rows(whole.population)
    return replace(whole, data=rows(whole.data), population=population, period=period)


def _quoted(name: str) -> str:
    return f"`{name}`"


def _formula(terms: list[str]) -> str:
    return f"y ~ {' + '.join(terms) or '1'}"
