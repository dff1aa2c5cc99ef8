"""Direct estimates and variances made ready for a model on the log or the logit scale.

The model takes them to its scale at each estimate's own value. That fails for a rate of 0, and
gives a low rate so little weight that every estimate comes out too high.
"""

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from panelsae.arrays import Floats, Indices
from panelsae.cells import CELL
from panelsae.estimation.task import Task
from panelsae.models.scales import response_scale
from panelsae.models.smoothing import smooth_variances

_LARGEST_STEP = 8.0
_LARGEST_SPREAD = 2.0


def for_scale(
    task: Task, scale: str, observed: pd.DataFrame, covariance: pd.DataFrame | None
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """`observed` has y and variance for each row of `task.direct`. Correlations are kept."""
    smoothed = task.model.smoothed_variances
    shift = float(task.model.options.get("shift", 0))
    if task.kind == "rate" and not shift:
        y, variance = (_working_rates if smoothed else _off_the_bounds)(observed, scale)
    elif scale == "log" and smoothed and (observed["y"] + shift > 0).all():
        y, variance = _with_smooth_relative_variances(
            task.direct.assign(direct=task.direct["direct"] + shift)
        )
        y -= shift
    else:
        return observed, covariance
    if covariance is not None:
        factors = observed[CELL].assign(factor=np.sqrt(variance / observed["variance"]))
        others = factors.rename(columns={"period": "other_period", "factor": "other_factor"})
        covariance = covariance.merge(factors).merge(others)
        covariance["covariance"] *= covariance.pop("factor") * covariance.pop("other_factor")
    return observed.assign(y=y, variance=variance), covariance


def _with_smooth_relative_variances(direct: pd.DataFrame) -> tuple[Floats, Floats]:
    # Beyond 1 it says nothing of the log, and one such cell would raise all of its period's.
    observed = (direct["variance"] / direct["direct"] ** 2).clip(upper=1)
    logs = direct.assign(direct=np.log(direct["direct"]), variance=observed)
    relative = smooth_variances(logs, "mean").to_numpy(float)
    # The log of an unbiased estimate is too low, by half its variance.
    y = direct["direct"].to_numpy(float) * np.exp(relative / 2)
    return y, relative * y**2


def _pooled(observed: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    """Each cell's rate and its period's, as fractions, and the size that its variance implies."""
    rate, precision = observed["y"].to_numpy(float) / 100, 100**2 / observed["variance"].to_numpy()
    period = pd.factorize(observed["period"])[0]
    total = np.bincount(period, precision)[period]
    # Half an event is worth about this much, in a period that has none.
    least = np.minimum(0.5 / np.sqrt(total), 0.25)
    overall = np.clip(np.bincount(period, precision * rate)[period] / total, least, 1 - least)
    return rate, overall, overall * (1 - overall) * precision


def _off_the_bounds(observed: pd.DataFrame, scale: str) -> tuple[Floats, Floats]:
    """A rate without a value on the scale gets half an event more, and half a non-event."""
    rate, _, size = _pooled(observed)
    bound = (rate <= 0) | ((rate >= 1) & (scale == "logit"))
    moved = (size * rate + 0.5) / (size + 1)
    variance = np.where(bound, 100**2 * moved * (1 - moved) / size, observed["variance"])
    return np.where(bound, 100 * moved, observed["y"]), variance


def _working_rates(observed: pd.DataFrame, name: str) -> tuple[Floats, Floats]:
    """Linearised at a first estimate of each rate, in place of the rate itself."""
    scale, (rate, overall, size) = response_scale(name), _pooled(observed)
    shift, spread = _area_logits(pd.factorize(observed["area"])[0], rate, overall, size)
    first = expit(logit(overall) + shift)
    eta = scale.link(first)
    slope, binomial = scale.slope(eta), first * (1 - first)
    # The first estimate is a mean, and lies beyond the centre of the uncertain eta.
    bend = 1 - 2 * first if name == "logit" else (1 - first) ** 2
    eta = eta + np.clip((rate - first) / slope - bend * spread / 2, -_LARGEST_STEP, _LARGEST_STEP)
    return 100 * scale.inverse(eta), (100 * scale.slope(eta) / slope) ** 2 * binomial / size


def _area_logits(
    area: Indices, rate: Floats, overall: Floats, size: Floats
) -> tuple[Floats, Floats]:
    """How far each cell's area lies from the rest, by a beta-binomial model; and the variance."""
    total = np.bincount(area, size).astype(float)
    own, common = (np.bincount(area, size * each) / total for each in (rate, overall))
    excess = (total * (own - common) ** 2 / (common * (1 - common))).sum() - (len(total) - 1)
    between = float(np.clip(excess / max((total - 1).sum(), 1), 0, 0.5))
    first = common + (own - common) * total * between / (total * between + 1 - between)
    spread = np.minimum(between / (total * between + 1) / (first * (1 - first)), _LARGEST_SPREAD)
    return (logit(first) - logit(common))[area], spread[area]
