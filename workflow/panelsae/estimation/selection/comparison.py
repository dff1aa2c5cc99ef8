"""Assess each candidate model of an indicator, and set the results side by side."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pydantic import BaseModel

from panelsae.errors import PanelsaeError
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.selection.criteria import likelihood
from panelsae.estimation.selection.cross_validation import cross_validate
from panelsae.estimation.task import Task

_LEADING = ["model", "mean_rse", "cv_mse", "cv_excess", "cv_excess_se"]
_CRITERIA = ["likelihood_of", "loglik", "free_parameters", "aic", "bic", "aic_excess", "bic_excess"]


class Assessment(BaseModel):
    """One candidate. One that cannot be fitted has its `problem`, and does not stop the others.

    parameters: averaged over the periods, where each is fitted by itself.
    losses: each area's mean cross-validated loss.
    """

    model: str
    problem: str | None = None
    parameters: dict[str, float] = {}
    mean_rse: float | None = None
    losses: dict[str, float] = {}
    likelihood_of: str | None = None
    loglik: float | None = None
    free_parameters: int | None = None
    aic: float | None = None
    bic: float | None = None


def assess(task: Task, label: str) -> Assessment:
    found = Assessment(model=label)
    try:
        fit = fit_indicator(task)
        cells = fit.predictions[fit.predictions["model"] != 0]
        found.mean_rse = float(100 * (np.sqrt(cells["mse"]) / cells["model"].abs()).mean())
        parameters = pd.DataFrame([each.parameters for each in fit.record.fits]).mean()
        found.parameters = {str(name): float(value) for name, value in parameters.items()}
        if (full := likelihood(task)).is_exact:
            found.likelihood_of, found.loglik = full.of, full.loglik
            found.free_parameters = full.free_parameters
            found.aic, found.bic = full.criterion("aic"), full.criterion("bic")
        losses = cross_validate(task).groupby("area")["loss"].mean()
        found.losses = {str(area): float(loss) for area, loss in losses.items()}
    except PanelsaeError as error:
        found.problem = " ".join(str(error).split())
    return found


def comparison_table(assessments: Sequence[Assessment]) -> pd.DataFrame:
    """One row a candidate. An excess is over the best of those that it can be compared with."""
    table = pd.DataFrame(
        [each.model_dump(exclude={"parameters", "losses"}) for each in assessments]
    )
    for name in ("aic", "bic"):
        values = table[name].astype(float)
        table[f"{name}_excess"] = values - values.groupby(table["likelihood_of"]).transform("min")
    losses = pd.DataFrame([each.losses for each in assessments], index=table.index, dtype=float)
    table["cv_mse"] = losses.mean(axis=1)
    # Candidates meet the same sampling errors, so their differences are the sharper figure.
    excess = losses - losses.iloc[table["cv_mse"].argmin()] if losses.size else losses
    table["cv_excess"], table["cv_excess_se"] = excess.mean(axis=1), excess.sem(axis=1)
    parameters = pd.DataFrame([each.parameters for each in assessments], index=table.index)
    return pd.concat([table[_LEADING + _CRITERIA], parameters, table[["problem"]]], axis=1)
