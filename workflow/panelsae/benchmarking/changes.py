"""Changes on the period before and on the year before."""

import numpy as np
import pandas as pd

from panelsae.benchmarking.grid import Axes, Floats
from panelsae.benchmarking.intervals import Z95
from panelsae.periods import parse_period


def changes_of(axes: Axes, figures: Floats, covariance: Floats) -> pd.DataFrame:
    """The place, period, base_period, lag, change and se, wherever both periods exist."""
    now, base, lag = np.array(_comparisons(list(axes.periods)), dtype=np.int64).reshape(-1, 3).T
    variance = covariance[:, now, now] + covariance[:, base, base] - 2 * covariance[:, now, base]
    places = len(axes.places)
    return pd.DataFrame(
        {
            axes.key: axes.places.repeat(len(lag)),
            "period": axes.periods[np.tile(now, places)],
            "base_period": axes.periods[np.tile(base, places)],
            "lag": np.tile(lag, places),
            "change": (figures[:, now] - figures[:, base]).ravel(),
            "se": np.sqrt(np.maximum(variance, 0)).ravel(),
        }
    )


def moved_to(changes: pd.DataFrame, change: "pd.Series[float]") -> pd.DataFrame:
    """Another value for each change, whose error takes in how far it was moved."""
    return changes.assign(change=change, se=np.hypot(changes["se"], change - changes["change"]))


def with_intervals(changes: pd.DataFrame, kind: str) -> pd.DataFrame:
    limit = 100 if kind == "rate" else np.inf
    change, reach = changes["change"], Z95 * changes["se"]
    return changes.assign(
        lower=(change - reach).clip(lower=-limit), upper=(change + reach).clip(upper=limit)
    )


def _comparisons(labels: list[str]) -> list[tuple[int, int, int]]:
    """The positions of a period and of its base, and the calendar distance between them."""
    periods = [parse_period(label) for label in labels]
    position = {period: index for index, period in enumerate(periods)}
    return [
        (position[period], position[period.shifted(-lag)], lag)
        for period in periods
        for lag in sorted({1, period.per_year})
        if period.shifted(-lag) in position
    ]
