"""The formula and tables that a model takes, made from an indicator's artifacts."""

from dataclasses import dataclass

import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.estimation.covariates import column_name, covariate_grid
from panelsae.estimation.task import Task
from panelsae.models.specification import ModelSpecification
from panelsae.survey.smoothing import smooth_covariance, smooth_variances

CELL = ["area", "period"]


@dataclass(frozen=True)
class ModelData:
    """The arguments of one `panelsae.fit`. `period` is set where the model sees only that one."""

    formula: str
    data: pd.DataFrame
    population: pd.DataFrame | None = None
    covariance: pd.DataFrame | None = None
    period: str | None = None


def model_data(task: Task, model: ModelSpecification) -> list[ModelData]:
    """One for a model over time; one for each period for any other."""
    areas = sorted(task.areas["area"])
    grid = covariate_grid(areas, task.periods, task.auxiliary, task.covariates, task.place)
    terms = [_quoted(column_name(name)) for name in task.covariates]
    if uses_period_effects(task, model):
        terms.append("C(period)")
    if task.units is not None and model.level == "unit":
        whole = _unit_data(task, task.units, grid, terms)
    else:
        whole = _area_data(task, model, grid, terms)
    return [whole] if model.over_time else [_in_period(whole, period) for period in task.periods]


def uses_period_effects(task: Task, model: ModelSpecification) -> bool:
    return task.model.period_effects and model.over_time and len(task.periods) > 1


def uses_sampling_covariance(task: Task, model: ModelSpecification) -> bool:
    known = task.covariance is not None and not task.covariance.empty
    return task.model.sampling_covariance and model.uses_sampling_covariance and known


def _unit_data(task: Task, units: pd.DataFrame, grid: pd.DataFrame, terms: list[str]) -> ModelData:
    data = units[[*CELL, "panel", "y", "size"]].merge(grid, on=CELL, validate="many_to_one")
    if task.model.wave_effects:
        contrasts = _wave_contrasts(units["wave"].reset_index(drop=True), task.place)
        data = data.join(contrasts)
        grid = grid.assign(**dict.fromkeys(contrasts.columns, 0.0))
        terms = [*terms, *contrasts.columns]
    return ModelData(_formula(terms), data, population=grid)


def _wave_contrasts(waves: pd.Series, place: str) -> pd.DataFrame:
    """Columns that sum to zero over the waves, so that zeros predict the average wave."""
    known = sorted(waves.dropna().unique())
    if len(known) < 2:
        cause = "the sample has fewer than two known waves."
        remedy = "Set `rotation` and a `wave` or `household` variable, or remove wave_effects."
        raise InputError(Problem(f"{place}.model.wave_effects", cause, remedy))
    is_wave = {wave: waves.eq(wave).fillna(False).astype(float) for wave in known}
    return pd.DataFrame({f"wave_{wave}": is_wave[wave] - is_wave[known[-1]] for wave in known[:-1]})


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
    if task.model.zero_variances == "leave_out":
        observed = observed[usable]
    covariance = None
    if task.covariance is not None and uses_sampling_covariance(task, model):
        covariance = task.covariance
        if smoothed or not usable.all():
            covariance = smooth_covariance(direct, covariance, variances)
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
    return ModelData(whole.formula, rows(whole.data), population, period=period)


def _quoted(name: str) -> str:
    return f"`{name}`"


def _formula(terms: list[str]) -> str:
    return f"y ~ {' + '.join(terms) or '1'}"
