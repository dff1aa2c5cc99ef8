"""Whether the sample can tell the coefficient of each covariate, known before any fit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelsae.arrays import Flags
from panelsae.cells import CELL
from panelsae.errors import InputError, Problem, listing
from panelsae.estimation.covariates import cell_covariates, column_name
from panelsae.estimation.requests import uses_period_effects
from panelsae.estimation.task import Task
from panelsae.models.inputs.basis import orthonormal_basis
from panelsae.models.inputs.formula import parse_formula
from panelsae.models.specification import ModelSpecification


def covariate_problems(
    task: Task, model: ModelSpecification, province: str | None = None
) -> list[Problem]:
    """For one fit of all the task's areas; or one a period, where the model has no time in it."""
    if not task.covariates:
        return []
    areas = sorted(task.areas["area"])
    cells = cell_covariates(areas, task.periods, task.auxiliary, task.covariates, task.place)
    sampled = pd.MultiIndex.from_frame(cells[CELL]).isin(
        pd.MultiIndex.from_frame(task.direct[CELL])
    )
    periods: dict[Problem, list[str]] = {}
    for period in [None] if model.over_time else task.periods:
        fitted = cells["period"].isin([period] if period else task.periods).to_numpy()
        rows, seen = cells.loc[fitted], sampled[fitted]
        found = [*_unsampled_levels(task, rows, seen)] or _refusals(task, model, rows, seen)
        for problem in found:
            periods.setdefault(problem, []).extend([period] if period else [])
    return [_located(problem, province, within) for problem, within in periods.items()]


def _located(problem: Problem, province: str | None, periods: list[str]) -> Problem:
    named = {"province": province, "period": listing(periods)}
    where = "".join(f", {word} {value}" for word, value in named.items() if value)
    pooled = " Or remove model.by_province, to fit all provinces together." if province else ""
    return Problem(problem.place + where, problem.cause, problem.remedy + pooled)


def _unsampled_levels(task: Task, cells: pd.DataFrame, sampled: Flags) -> Iterator[Problem]:
    """The design's own check sees these too, but takes a missing first level for collinearity."""
    for name in task.covariates:
        values = cells[column_name(name)]
        if pd.api.types.is_numeric_dtype(values):
            continue
        unseen = ~values.isin(values[sampled])
        if unseen.any():
            yield Problem(
                f"{task.place}.covariates",
                f"no sampled area has the level {listing(sorted(set(values[unseen])))} of {name}, "
                f"so there is no effect to give to area {listing(cells['area'][unseen].unique())}.",
                "Merge that level with another in the auxiliary table, or take the covariate out.",
            )


def _refusals(
    task: Task, model: ModelSpecification, cells: pd.DataFrame, sampled: Flags
) -> list[Problem]:
    """What the model's own check of its design says."""
    terms = [f"`{column_name(name)}`" for name in task.covariates]
    terms += ["C(period)"] * uses_period_effects(task, model)
    try:
        names, (x,) = parse_formula(f"y ~ {' + '.join(terms)}").design({"data": cells})
        # A unit-level model has several rows for a cell, so few cells are not too few for it.
        copies = len(names) + 1 if model.level == "unit" and sampled.sum() <= len(names) else 1
        orthonormal_basis(np.tile(x[sampled], (copies, 1)), names)
    except InputError as error:
        place = f"{task.place}.covariates"
        return [Problem(place, f"{each.cause}.", each.remedy) for each in error.problems]
    return []
