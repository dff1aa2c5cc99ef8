"""Move the areas until their weighted mean is the provincial figure, within the bounds."""

import numpy as np

from panelsae.benchmarking.grid import Floats, Grid, divide
from panelsae.benchmarking.inputs import Prediction
from panelsae.benchmarking.records import Method

Bounds = tuple[float, float]
BOUNDS: dict[str, Bounds] = {"rate": (0.0, 100.0), "mean": (-np.inf, np.inf)}


def adjust(
    grid: Grid,
    prediction: Prediction,
    shares: Floats,
    targets: Floats,
    method: Method,
    bounds: Bounds,
) -> Floats:
    """The benchmarked figures. An area with no share, or with a NaN target, is only bounded."""
    start = np.clip(prediction.model, *bounds)
    if method == "none":
        return start
    shares = np.where(np.isnan(targets)[grid.province_of], 0.0, shares)
    if method == "ratio":
        direction = np.abs(start)
    elif method == "optimal":
        direction = prediction.covariance_with_mean(grid, shares)
    else:
        direction = np.ones_like(start)
    moved = _spread(grid, start, shares, targets, direction, bounds)
    # A ratio cannot move a zero, nor `optimal` a figure without error: shift what is left.
    moved = _spread(grid, moved, shares, targets, np.ones_like(start), bounds)
    # Only equal figures have a mean on a bound; say so exactly, without rounding error.
    target = targets[grid.province_of]
    return np.where((shares > 0) & np.isin(target, bounds), target, moved)


def _spread(
    grid: Grid, figures: Floats, shares: Floats, targets: Floats, direction: Floats, bounds: Bounds
) -> Floats:
    """Close the gaps along `direction`. An area that meets a bound stays there; the rest go on."""
    free = shares > 0
    while True:
        gap = np.nan_to_num(targets - grid.sum(shares * figures))
        reach = np.maximum(grid.sum(shares * direction * free), 0)
        moved = figures + divide(gap, reach, otherwise=0.0)[grid.province_of] * direction * free
        figures = np.clip(moved, *bounds)
        stopped = free & (figures != moved)
        if not stopped.any():
            return figures
        free &= ~stopped


def can_scale(model: Floats, targets: Floats, bounds: Bounds) -> bool:
    """A ratio between figures of both signs is arbitrary, and explodes as their mean nears 0."""
    figures = np.concatenate([np.clip(model, *bounds).ravel(), targets.ravel()])
    return not ((figures > 0).any() and (figures < 0).any())
