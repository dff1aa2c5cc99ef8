"""95% intervals of levels and changes, on the published scale."""

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, divide

Range = tuple[float, float]
BOUNDS: dict[str, Range] = {
    "rate": (0.0, 100.0),
    "mean": (-np.inf, np.inf),
    "gini": (0.0, 1.0),
    "quantile": (-np.inf, np.inf),
    "total": (-np.inf, np.inf),
}
Z95 = 1.959963984540054
# The delta method fails as a figure nears a bound: its interval would open to the whole range.
# Beyond this standard error on the transformed scale, an interval widens but keeps its shape.
_MOST_SKEW = 0.75
# A variance is a difference of sums of squares, so its root keeps only half of a float's digits.
ROUNDING = 1e-7


def is_noise(variance: Floats, size: Floats | float) -> Flags:
    """Whether a variance is zero, or only the rounding error of figures of this size."""
    return np.asarray(variance <= (ROUNDING * size) ** 2)


def typical_size(figures: Floats) -> Floats:
    """Each figure's size; but a figure near zero has the rounding errors of the others."""
    sizes = np.abs(figures)
    return np.asarray(np.fmax(sizes, np.nansum(sizes) / max(np.isfinite(sizes).sum(), 1)))


def interval(
    model: Floats, model_se: Floats, estimate: Floats, shape: str, bounds: Range
) -> tuple[Floats, Floats]:
    """Each arm of the model's interval, lengthened by the adjustment as the standard error is.

    With a symmetric shape this is the estimate plus and minus 1.96 of its standard errors.
    """
    below, above = _arms(model, model_se, shape)
    adjustment = Z95 * (estimate - model)
    lower = estimate - np.hypot(below, adjustment)
    upper = estimate + np.hypot(above, adjustment)
    return np.clip(lower, *bounds), np.clip(upper, *bounds)


def _arms(centre: Floats, se: Floats, shape: str) -> tuple[Floats, Floats]:
    """How far an interval that is symmetric on the logit or log scale reaches down and up."""
    plain = Z95 * se
    if shape == "symmetric":
        return plain, plain
    # The log scale is the logit scale of a rate that is nowhere near its maximum.
    share = centre / 100 if shape == "logit" else np.zeros_like(centre)
    slope = centre * (1 - share)
    usable = (slope > 0) & (se > 0)
    spread = np.where(usable, np.minimum(divide(se, slope), _MOST_SKEW), _MOST_SKEW)
    share = np.where(usable, share, 0)

    def arm(side: int) -> Floats:
        growth = np.expm1(side * Z95 * spread)
        return np.where(usable, se * np.abs(growth / (1 + share * growth)) / spread, plain)

    return arm(-1), arm(1)


def moved_to(changes: pd.DataFrame, change: "pd.Series[float]") -> pd.DataFrame:
    """Another value for each change, whose error takes in how far it was moved."""
    return changes.assign(change=change, se=np.hypot(changes["se"], change - changes["change"]))


def with_intervals(changes: pd.DataFrame, kind: str) -> pd.DataFrame:
    limit = 100 if kind == "rate" else np.inf
    change, se = (changes[name].to_numpy(float) for name in ("change", "se"))
    return changes.assign(
        lower=np.maximum(change - Z95 * se, -limit), upper=np.minimum(change + Z95 * se, limit)
    )
