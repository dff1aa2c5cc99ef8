"""The four diagnostics of Brown, Chambers, Heady and Heasman (2001).

They compare the model, before benchmarking, with the direct estimates. The two are treated as
independent, although the model uses the direct estimates, so the tests are conservative.
"""

import numpy as np
import pandas as pd
from scipy.special import bdtr, chdtrc, fdtrc

from panelsae.artifacts.quality import (
    BiasRegression,
    BrownDiagnostics,
    GoodnessOfFit,
    IntervalOverlap,
    ProvincialGaps,
)
from panelsae.intervals import Z95

_ROUNDING = 1e-9


def brown_diagnostics(cells: pd.DataFrame, provinces: pd.DataFrame, kind: str) -> BrownDiagnostics:
    """`cells` are rows of the benchmarked estimates that have a direct estimate."""
    gaps = standardised_gaps(cells, kind).dropna()
    return BrownDiagnostics(
        bias_regression=_bias_regression(cells),
        goodness_of_fit=None if gaps.empty else _goodness_of_fit(gaps),
        interval_overlap=None if gaps.empty else _interval_overlap(gaps),
        calibration=_calibration(provinces),
    )


def standardised_gaps(cells: pd.DataFrame, kind: str) -> "pd.Series[float]":
    """Direct less model, over the root of their summed variances; NaN without a direct variance.

    A rate of 0 or 100 has a design variance of 0, and takes the binomial one at the model's rate.
    """
    variance = cells["direct_se"].where(has_direct_error(cells)) ** 2
    if kind == "rate":
        binomial = cells["model"] * (100 - cells["model"]) / cells["size"]
        variance = variance.fillna(binomial.where(binomial > 0))
    return (cells["direct"] - cells["model"]) / (variance + cells["model_se"] ** 2) ** 0.5


def has_direct_error(cells: pd.DataFrame) -> "pd.Series[bool]":
    return cells["direct_se"] > _ROUNDING * cells["direct"].abs()


def _bias_regression(cells: pd.DataFrame) -> BiasRegression | None:
    model, direct = cells["model"].to_numpy(), cells["direct"].to_numpy()
    count = len(model)
    if count < 3 or np.ptp(model) <= _ROUNDING * np.abs(model).max():
        return None
    centred = model - model.mean()
    slope = centred @ direct / (centred @ centred)
    intercept = direct.mean() - slope * model.mean()
    unexplained = np.sum((direct - intercept - slope * model) ** 2)
    if unexplained <= _ROUNDING**2 * (direct @ direct):
        return None
    variance = unexplained / (count - 2)
    statistic = max(np.sum((direct - model) ** 2) - unexplained, 0) / 2 / variance
    return BiasRegression(
        intercept=intercept,
        intercept_se=np.sqrt(variance * (1 / count + model.mean() ** 2 / (centred @ centred))),
        slope=slope,
        slope_se=np.sqrt(variance / (centred @ centred)),
        r_squared=1 - unexplained / np.sum((direct - direct.mean()) ** 2),
        p_value=fdtrc(2, count - 2, statistic),
    )


def _goodness_of_fit(gaps: "pd.Series[float]") -> GoodnessOfFit:
    statistic = float((gaps**2).sum())
    return GoodnessOfFit(
        statistic=statistic,
        degrees_of_freedom=len(gaps),
        p_value=float(chdtrc(len(gaps), statistic)),
    )


def _interval_overlap(gaps: "pd.Series[float]") -> IntervalOverlap:
    """Intervals of z sqrt(a^2 + b^2)/(a + b) standard errors meet if the gap is within z."""
    overlapping = int((gaps.abs() <= Z95).sum())
    return IntervalOverlap(
        cells=len(gaps),
        share=100 * overlapping / len(gaps),
        p_value=float(bdtr(overlapping, len(gaps), 0.95)),
    )


def _calibration(provinces: pd.DataFrame) -> ProvincialGaps | None:
    stated = provinces.dropna(subset=["target", "model"])
    variance = stated["target_se"].fillna(0) ** 2 + stated["model_se"] ** 2
    size = stated["target"].abs().mean()
    if not (size > 0 and (variance > 0).any()):
        return None
    gaps = stated["target"] - stated["model"]
    squares = (gaps**2 / variance)[variance > 0]
    return ProvincialGaps(
        cells=len(stated),
        mean_gap=100 * gaps.mean() / size,
        mean_absolute_gap=100 * gaps.abs().mean() / size,
        largest_absolute_gap=100 * gaps.abs().max() / size,
        p_value=chdtrc(len(squares), squares.sum()),
    )
