"""Keep the cells of very few households out of the fit of a mean, or of a poverty gap.

A model estimate can be solved for the sample that it leans on. Choosing cells by their number of
households is no choice by the outcome, as leaving out those with a dominant household would be.
"""

from dataclasses import replace

import pandas as pd

from panelsae.cells import CELL
from panelsae.errors import PanelsaeError
from panelsae.estimation.estimability import covariate_problems
from panelsae.estimation.model_choice import specify
from panelsae.estimation.task import Task
from panelsae.models.inputs.limits import too_few_areas


def without_small_cells(task: Task, minimum_households: int) -> Task:
    """A cell stays in where the model could not be fitted without it, and a note says so."""
    households = task.direct.reindex(columns=["households"])["households"].astype(float)
    small = task.direct.loc[households < minimum_households, CELL]
    if small.empty:
        return task
    spared = pd.concat([_spared(group, small) for group in _fitted_together(task)])
    which = f"an area and period with fewer than {minimum_households} households"
    notes = []
    if len(spared):
        notes.append(
            f"The sample of {which} is left out of the fit, so that the model's estimate says "
            f"nothing of it. Number of these: {len(spared)}."
        )
    if kept := len(small) - len(spared):
        notes.append(
            f"The sample of {which} stays in the fit where too few areas, or none of a category, "
            f"would be left. The model's estimates lean on it. Number of these: {kept}."
        )
    return replace(_without(task, spared), notes=(*task.notes, *notes))


def _fitted_together(task: Task) -> list[Task]:
    if not task.model.by_province:
        return [task]
    return [task.in_province(province) for province in task.areas["province"].unique()]


def _spared(task: Task, small: pd.DataFrame) -> pd.DataFrame:
    """All that the fit can do without; failing that, as many areas' as it can."""
    small = small.merge(task.direct[CELL])
    small = small[small["period"].isin(_without(task, small).periods)]
    if small.empty or _can_be_fitted(_without(task, small)):
        return small
    spared = small[:0]
    for _, cells in small.groupby("area"):
        more = pd.concat([spared, cells])
        if _can_be_fitted(_without(task, more)):
            spared = more
    return spared


def _can_be_fitted(task: Task) -> bool:
    try:
        model, _ = specify(task)
        samples = [rows for _, rows in task.direct.groupby("period")]
        if any(map(too_few_areas, [task.direct] if model.over_time else samples)):
            return False
        return not covariate_problems(task, model)
    except PanelsaeError:
        return False


def _without(task: Task, cells: pd.DataFrame) -> Task:
    keys = pd.MultiIndex.from_frame(cells[CELL])

    def rest(table: pd.DataFrame, period: str = "period") -> pd.DataFrame:
        is_out = pd.MultiIndex.from_frame(table[["area", period]]).isin(keys)
        return table[~is_out].reset_index(drop=True)

    covariance = task.covariance
    return replace(
        task,
        direct=rest(task.direct),
        covariance=None if covariance is None else rest(rest(covariance), "other_period"),
        units=None if task.units is None else rest(task.units),
    )
