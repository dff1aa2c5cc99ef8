"""Residuals and effects, summarised so that no respondent's own value is published."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import ndtri

from panelsae.arrays import Floats
from panelsae.artifacts.quality import EffectPlots, Point, ResidualBand, ResidualSummary
from panelsae.cells import CELL

_MOST_POINTS, _MOST_BANDS = 100, 20
_SMALLEST_GROUP = 5
_ROUNDING = 1e-9


def summarise_residuals(
    residuals: pd.DataFrame, open_cells: pd.DataFrame, minimum: int
) -> ResidualSummary | None:
    """Of the `open_cells` alone, whose direct estimate is shown.

    A residual within a cell can be one person's, so those are only shown as means of `minimum`.
    """
    group = max(minimum, _SMALLEST_GROUP) if residuals.duplicated(CELL).any() else 1
    residuals = residuals.merge(open_cells[CELL], on=CELL)
    values = residuals["standardised"].to_numpy()
    if len(values) < max(group, _SMALLEST_GROUP) or np.ptp(values) <= _ROUNDING:
        return None
    scores = (values - values.mean()) / values.std()
    return ResidualSummary(
        count=len(values),
        mean=values.mean(),
        sd=values.std(ddof=1),
        skewness=np.mean(scores**3),
        excess_kurtosis=np.mean(scores**4) - 3,
        normal_plot=normal_plot(values, group),
        by_fitted=_bands(residuals, group),
    )


def summarise_effects(predictions: pd.DataFrame, open_cells: pd.DataFrame) -> EffectPlots:
    """On a curved scale an area's effect differs between periods; its mean stands for it."""
    sampled = predictions.merge(open_cells[CELL], on=CELL)
    size = sampled["model"].abs().max()

    def plot(effects: "pd.Series[float]") -> list[Point]:
        present = effects.abs().max() > _ROUNDING * size
        return normal_plot(np.asarray(effects, dtype=np.float64), 1) if present else []

    return EffectPlots(
        area=plot(sampled.groupby("area")["area_effect"].mean()), time=plot(sampled["time_effect"])
    )


def normal_plot(values: Floats, smallest_group: int) -> list[Point]:
    """The sorted values against Blom's normal scores, both averaged over consecutive groups."""
    count = len(values)
    scores = ndtri((np.arange(1, count + 1) - 0.375) / (count + 0.25))
    pairs = np.column_stack([scores, np.sort(values)])
    return [
        Point(x=rows[:, 0].mean(), y=rows[:, 1].mean())
        for rows in _groups(pairs, smallest_group, _MOST_POINTS)
    ]


def _bands(residuals: pd.DataFrame, smallest_group: int) -> list[ResidualBand]:
    # A stable sort on the fit alone: sorting ties by residual would draw a trend that is not there.
    pairs = residuals.sort_values("fitted", kind="stable")[["fitted", "standardised"]].to_numpy()
    few = smallest_group == 1 and len(pairs) <= _MOST_POINTS
    return [
        ResidualBand(
            fitted=rows[:, 0].mean(),
            mean=rows[:, 1].mean(),
            sd=rows[:, 1].std(ddof=1) if len(rows) > 1 else None,
            count=len(rows),
        )
        for rows in _groups(pairs, smallest_group, _MOST_POINTS if few else _MOST_BANDS)
    ]


def _groups(rows: Floats, smallest: int, most: int) -> Iterable[Floats]:
    return np.array_split(rows, min(len(rows) // smallest, most))
