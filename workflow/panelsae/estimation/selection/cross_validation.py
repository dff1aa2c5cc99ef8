"""Predict cells that the fit has not seen, and score the predictions on their direct estimates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.cells import CELL
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.selection.criteria import with_settings
from panelsae.estimation.task import Task

FOLDS = 5
ROUNDS = 8


def cross_validate(task: Task) -> pd.DataFrame:
    """area, period, loss: the squared error less the direct estimate's own variance.

    Every model of an indicator is scored on the same cells.
    """
    task = with_settings(task, mse="analytic")
    scored = []
    for targets in folds(task.direct):
        predictions = fit_indicator(without(task, targets)).predictions
        scored.append(targets.merge(predictions[[*CELL, "model"]], on=CELL))
    cells = pd.concat(scored, ignore_index=True)
    return cells[CELL].assign(loss=(cells["model"] - cells["direct"]) ** 2 - cells["variance"])


def folds(direct: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """In each round every area offers one cell, and a fifth of the areas are left out at a time."""
    generator = np.random.default_rng(0)
    cells = (
        direct.dropna(subset="variance").sort_values(CELL).sample(frac=1, random_state=generator)
    )
    rounds = cells.groupby("area").cumcount()
    for number in range(min(ROUNDS, rounds.max() + 1)):
        offered = cells[rounds == number].sample(frac=1, random_state=generator)
        for fold in range(min(FOLDS, len(offered))):
            yield offered.iloc[fold::FOLDS]


def without(task: Task, targets: pd.DataFrame) -> Task:
    """The task less those cells, and less the periods of their areas that share a panel with them.

    Left in, those periods would reward a model for following sampling errors that persist.
    """
    hidden, pairs = targets[CELL], task.covariance
    if task.units is not None:
        panels = task.units.merge(hidden)[["area", "panel"]].drop_duplicates()
        hidden = task.units.merge(panels)[CELL]
    keys = pd.MultiIndex.from_frame(hidden)

    def seen(table: pd.DataFrame, period: str = "period") -> pd.DataFrame:
        return table[~pd.MultiIndex.from_frame(table[["area", period]]).isin(keys)]

    return replace(
        task,
        direct=seen(task.direct),
        covariance=None if pairs is None else seen(seen(pairs), "other_period"),
        units=None if task.units is None else seen(task.units),
    )
