"""Where an area has probably had a break, and where its own sample contradicts the model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.artifacts.estimation import Break, Contradiction, IndicatorFit
from panelsae.cells import CELL
from panelsae.errors import InputError
from panelsae.estimation.clustering import errors_of_direct_rates
from panelsae.estimation.task import Task
from panelsae.models.smoothing import smooth_variances

_LIKELY = 0.5
_STANDARD_ERRORS = 3.0


def with_contradictions(task: Task, fit: IndicatorFit) -> IndicatorFit:
    found = contradictions(task, fit.prediction.grid.table(model=fit.prediction.estimate))
    return replace(fit, record=fit.record.model_copy(update={"contradictions": found}))


def likely_breaks(estimates: pd.DataFrame) -> list[Break]:
    """From a result's table of estimates."""
    if "break_probability" not in estimates:
        return []
    by_area = estimates.groupby("area")
    areas = (
        by_area[["break_probability", "break_jump"]]
        .sum()
        .assign(period=estimates["period"].loc[by_area["break_probability"].idxmax()].to_numpy())
    )
    return [
        Break(
            area=str(area),
            period=row["period"],
            probability=round(row["break_probability"], 2),
            direction="rise" if row["break_jump"] > 0 else "fall",
        )
        for area, row in areas[areas["break_probability"] > _LIKELY].iterrows()
    ]


def contradictions(task: Task, predictions: pd.DataFrame) -> list[Contradiction]:
    """By smoothed variances, since a cell's own is too unsteady to judge it by."""
    direct = task.direct.reset_index(drop=True)
    try:
        implied = errors_of_direct_rates(task)
        variance = implied[0] if implied else smooth_variances(direct, task.kind)
    except InputError:
        return []
    model = direct[CELL].merge(predictions, how="left", on=CELL)["model"]
    if task.kind == "rate":
        # A smoothed variance is that at the period's rate, and a higher rate has a larger one.
        common = direct["direct"].groupby(direct["period"]).transform("mean")
        halfway = (direct["direct"] + model) / 2
        growth = halfway * (100 - halfway) / (common * (100 - common))
        variance = variance * growth.clip(lower=1)
    else:
        variance = variance.mask(direct["variance"] > variance, direct["variance"])
    gap = direct["direct"] - model
    far = direct[CELL].assign(direction=np.where(gap > 0, "above", "below"))
    far = far[gap**2 > _STANDARD_ERRORS**2 * variance].sort_values(CELL)
    return [Contradiction.model_validate(row) for row in far.to_dict("records")]
