"""Movement that is smaller in larger areas, which average over more local ups and downs.

Only the largest areas show their movement clearly. One variance for all would be theirs, and would
leave the intervals of the others too short.
"""

from dataclasses import replace

import numpy as np

from panelsae.arrays import Floats
from panelsae.errors import PanelsaeError
from panelsae.models.effects import SizedSeries, StationaryAr1
from panelsae.models.engine.fitting import Fitted, estimate
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import FitRequest

POWERS = (0.25, 0.5, 0.75, 1.0)
# Half the one-sided 5% point of the likelihood ratio, for a parameter on its bound.
_LEAST_GAIN = 1.35
# The smallest areas say next to nothing on the power. Carried on down to them, it would let an area
# of one respondent take that person's answer as its rate.
_SMALLEST_SHARE = 0.1


def area_sizes(units: UnitData, request: FitRequest) -> Floats:
    """Their populations where the pipeline gives them, and else the sizes of their samples."""
    if request.area_sizes is None:
        return np.bincount(units.area, units.size, units.grid.shape[0]).astype(float)
    return np.asarray(request.area_sizes.reindex(units.grid.places), dtype=float)


def with_sized_movement(
    model: UnitModel, fitted: Fitted, sizes: Floats
) -> tuple[UnitModel, Fitted]:
    """The likeliest of the powers, or what was given where none is clearly better.

    `sizes` has one for each area. An area without one counts among the smallest.
    """
    plain = model.structure
    if not isinstance(plain, StationaryAr1):
        return model, fitted
    relative, best = _relative(sizes), fitted
    try:
        for power in POWERS:
            structure = SizedSeries(plain, relative, power)
            likelihood = replace(fitted.likelihood, structure=structure)
            trial = estimate(likelihood, best.theta, multistart=False)
            if trial.loglik("reml") <= best.loglik("reml") + 1e-6:
                break
            best = trial
        if best.loglik("reml") < fitted.loglik("reml") + _LEAST_GAIN:
            return model, fitted
        sized = replace(model, structure=best.likelihood.structure)
        return sized, sized.fit()
    except PanelsaeError:  # too few data to tell
        return model, fitted


def _relative(sizes: Floats) -> Floats:
    """Over the geometric mean of the known ones, after the smallest are raised to one floor."""
    known = sizes > 0
    logs = np.log(np.fmax(sizes, np.quantile(sizes[known], _SMALLEST_SHARE, method="higher")))
    return np.asarray(np.exp(logs - logs[known].mean()))
