"""The model's record as it may be published."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelsae.artifacts.estimation import FitRecord, GroupFit, SelectionRecord
from panelsae.config.quality import DisclosureRule
from panelsae.quality.disclosure import fails_together

_ALIKE = 0.01


def telling_fits(
    fit: FitRecord, cells: pd.DataFrame, rule: DisclosureRule, *, on_units: bool
) -> Iterator[int]:
    """The positions of the fits whose coefficients would give back a withheld direct estimate.

    Where the model is fitted to the direct estimates, each coefficient is an equation in them, of
    which the withheld ones are the only unknowns. Units are not published, so there a coefficient
    tells only if it belongs to so few: a period's effect, or a category's.
    """
    for position, group in enumerate(fit.fits):
        own = cells
        for key in ("province", "period"):
            own = own if getattr(group, key) is None else own[own[key] == getattr(group, key)]
        small = own[rule.withholds(own)]
        if len(small) and (not on_units or _has_own_coefficient(own, small, rule)):
            yield position


def _has_own_coefficient(cells: pd.DataFrame, small: pd.DataFrame, rule: DisclosureRule) -> bool:
    in_periods = cells[cells["period"].isin(small["period"])].groupby("period")
    if any(fails_together(period, rule) for _, period in in_periods):
        return True
    # An area alone in its category leaves its effect nothing to explain.
    alone = small["area_effect"].abs() <= 1e-9 * small["model"].abs()
    alike = np.isclose(small["regression"], small["direct"], rtol=_ALIKE, atol=0)
    return bool((alone & alike).any())


def without_coefficients(fit: FitRecord, positions: list[int]) -> FitRecord:
    """The other statistics of those fits are rounded, too far to be solved for a figure."""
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
