"""The model's record as it may be published."""

from collections.abc import Iterator

import pandas as pd

from panelsae.artifacts.estimation import FitRecord, GroupFit, SelectionRecord
from panelsae.cells import CELL
from panelsae.quality.flags import is_sampled


def telling_fits(
    fit: FitRecord, protected: pd.DataFrame, predictions: pd.DataFrame
) -> Iterator[int]:
    """The positions of the fits that have taken in one of the `protected` cells.

    A model estimate is a known mixture of the regression and the area's own sample, whatever the
    model's level. So with the coefficients and variances it can be solved for that sample's mean.
    """
    fitted = protected.merge(predictions.loc[predictions["sampled"], CELL], on=CELL)
    for position, group in enumerate(fit.fits):
        own = fitted
        for key in ("province", "period"):
            own = own if getattr(group, key) is None else own[own[key] == getattr(group, key)]
        if len(own):
            yield position


def without_withheld_samples(fit: FitRecord, shown: pd.DataFrame) -> FitRecord:
    """No break or contradiction that would tell of a sample whose figures `shown` lacks.

    A break speaks of all periods of its area, and a contradiction of one.
    """
    is_open = shown[["direct", "estimate"]].notna().all(axis=1)
    cells = set(shown.loc[is_open, CELL].itertuples(index=False, name=None))
    hidden = set(shown.loc[is_sampled(shown) & ~is_open, "area"])
    breaks = [each for each in fit.breaks if each.area not in hidden]
    contradictions = [each for each in fit.contradictions if (each.area, each.period) in cells]
    return fit.model_copy(update={"breaks": breaks, "contradictions": contradictions})


def without_coefficients(fit: FitRecord, positions: list[int]) -> FitRecord:
    """The other statistics of those fits are rounded."""
    if not positions:
        return fit
    fits = [_coarse_fit(each) if at in positions else each for at, each in enumerate(fit.fits)]
    selection = _coarse_selection(fit.selection) if fit.selection else None
    return fit.model_copy(update={"fits": fits, "selection": selection})


def _coarse_fit(group: GroupFit) -> GroupFit:
    return group.model_copy(
        update={
            "coefficients": [],
            "parameters": {name: float(f"{each:.2g}") for name, each in group.parameters.items()},
            "loglik": round(group.loglik, 0),
            "ml_loglik": round(group.ml_loglik, 0),
        }
    )


def _coarse_selection(record: SelectionRecord) -> SelectionRecord:
    unknown = {"value": None, "p_value": None, "criterion": None}
    return record.model_copy(
        update={
            "starting_criterion": round(record.starting_criterion, 0),
            "steps": [step.model_copy(update=unknown) for step in record.steps],
        }
    )
