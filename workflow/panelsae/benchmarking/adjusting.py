"""Move the areas until their weighted mean is the provincial figure, within the bounds."""

import numpy as np

from panelsae.arrays import Floats, divide
from panelsae.cells import Nesting
from panelsae.config.benchmark import BenchmarkMethod
from panelsae.intervals import Range
from panelsae.prediction import Prediction


def adjust(
    nesting: Nesting,
    prediction: Prediction,
    shares: Floats,
    targets: Floats,
    method: BenchmarkMethod,
    bounds: Range,
) -> Floats:
    """The benchmarked figures. An area with no share, or with a NaN target, is only bounded."""
    start = np.clip(prediction.estimate, *bounds)
    if method == "none":
        return start
    shares = np.where(np.isnan(targets)[nesting.province_of], 0.0, shares)
    direction = direction_of(nesting, prediction, shares, method, bounds)
    moved = _spread(nesting, start, shares, targets, direction, bounds)
    # A ratio cannot move a zero, nor `optimal` a figure without error: shift what is left.
    moved = _spread(nesting, moved, shares, targets, np.ones_like(start), bounds)
    # Only equal figures have a mean on a bound; say so exactly, without rounding error.
    target = targets[nesting.province_of]
    return np.where((shares > 0) & np.isin(target, bounds), target, moved)


def direction_of(
    nesting: Nesting, prediction: Prediction, shares: Floats, method: BenchmarkMethod, bounds: Range
) -> Floats:
    """The proportions in which a province's areas move."""
    if method == "ratio":
        return np.abs(np.clip(prediction.estimate, *bounds))
    if method == "optimal":
        return prediction.covariance_with_province(nesting, shares)
    return np.ones_like(prediction.estimate)


def _spread(
    nesting: Nesting,
    figures: Floats,
    shares: Floats,
    targets: Floats,
    direction: Floats,
    bounds: Range,
) -> Floats:
    """Close the gaps along `direction`. An area that meets a bound stays there; the rest go on."""
    free = shares > 0
    while True:
        gap = np.nan_to_num(targets - nesting.sum(shares * figures))
        reach = np.maximum(nesting.sum(shares * direction * free), 0)
        moved = figures + divide(gap, reach, otherwise=0.0)[nesting.province_of] * direction * free
        figures = np.clip(moved, *bounds)
        stopped = free & (figures != moved)
        if not stopped.any():
            return figures
        free &= ~stopped


def can_scale(model: Floats, targets: Floats, bounds: Range) -> bool:
    """A ratio between figures of both signs is arbitrary, and explodes as their mean nears 0."""
    figures = np.concatenate([np.clip(model, *bounds).ravel(), targets.ravel()])
    return not ((figures > 0).any() and (figures < 0).any())
