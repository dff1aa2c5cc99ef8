"""Choose an indicator's covariates: correlation, variance inflation, then backward elimination."""

from dataclasses import replace
from functools import cache

import pandas as pd

from panelsae.artifacts.estimation import SelectionRecord, SelectionStep
from panelsae.cells import CELL
from panelsae.config.choice import SelectionSettings
from panelsae.errors import InputError, Problem, listing
from panelsae.estimation.covariates import cell_covariates, column_name
from panelsae.estimation.selection.criteria import MlFit, likelihood
from panelsae.estimation.selection.elimination import eliminate
from panelsae.estimation.selection.screening import deflate, screen
from panelsae.estimation.task import Task
from panelsae.reading.names import find_name


def select_covariates(task: Task, settings: SelectionSettings) -> SelectionRecord:
    """The task's own covariates are forced in."""
    forced = task.covariates
    candidates = [name for name in _candidates(task, settings) if not find_name(name, forced)]
    cells = _cells(task, [*forced, *candidates])
    values = _within_periods(cells, _numeric(cells, candidates, task.place))
    direct = _within_periods(cells, cells[["y"]])["y"]
    screened = screen(values, direct, cells["area"], settings.screening)
    forced_columns = pd.get_dummies(cells[["period", *map(column_name, forced)]], dtype=float)
    deflated = deflate(values[_kept(screened)], forced_columns, settings.max_inflation)

    @cache
    def fit(names: tuple[str, ...]) -> MlFit:
        return likelihood(replace(task, covariates=[*forced, *names]))

    elimination = eliminate(_kept(deflated), fit, settings.criterion)
    chosen = [*forced, *elimination.kept]
    return SelectionRecord(
        criterion=settings.criterion,
        approximate=elimination.approximate,
        candidates=candidates,
        forced=forced,
        starting_criterion=elimination.starting_criterion,
        steps=[*screened, *deflated, *elimination.steps],
        chosen=chosen,
        pinned=settings.pinned is not None,
        used=chosen if settings.pinned is None else list(dict.fromkeys(forced + settings.pinned)),
    )


def _candidates(task: Task, settings: SelectionSettings) -> list[str]:
    if task.auxiliary is None:
        remedy = "Add `auxiliary:` with the file that holds the candidates."
        raise InputError(Problem(f"{task.place}.selection", "there is no auxiliary table.", remedy))
    if settings.candidates is not None:
        return list(dict.fromkeys(settings.candidates))
    numeric = list(task.auxiliary.select_dtypes("number").columns)
    error_variances = {f"{name}_variance" for name in numeric}
    return [name for name in numeric if name not in error_variances]


def _cells(task: Task, covariates: list[str]) -> pd.DataFrame:
    """The direct estimates that the model sees, as `y`, beside the covariates."""
    areas = sorted(task.areas["area"])
    every_cell = cell_covariates(areas, task.periods, task.auxiliary, covariates, task.place)
    direct = task.direct
    if task.model.zero_variances == "leave_out":
        direct = direct[direct["variance"] > 0]
    return every_cell.merge(direct[CELL].assign(y=direct["direct"]), on=CELL)


def _numeric(cells: pd.DataFrame, candidates: list[str], place: str) -> pd.DataFrame:
    values = cells[[column_name(name) for name in candidates]].set_axis(candidates, axis=1)
    if categories := list(values.select_dtypes(exclude="number").columns):
        cause = f"these are not numbers: {listing(categories)}."
        remedy = "Force a category in under `covariates`, or give a 0/1 column for each level."
        raise InputError(Problem(f"{place}.selection.candidates", cause, remedy))
    return values


def _within_periods(cells: pd.DataFrame, values: pd.DataFrame) -> pd.DataFrame:
    """Less each period's mean: a trend that all areas share says nothing on how they differ."""
    moves = values.groupby(cells["area"]).nunique().max() > 1
    by_period = values.groupby(cells["period"])
    centred = (values - by_period.transform("mean")).where(by_period.transform("nunique") > 1, 0.0)
    return values.assign(**{name: centred[name] for name in values.columns if moves[name]})


def _kept(steps: list[SelectionStep]) -> list[str]:
    return [step.covariate for step in steps if not step.dropped]
