"""A fit at a glance, for a notebook: its estimates, and whether its residuals look normal."""

import numpy as np
import pandas as pd
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from panelsae.errors import InputError, Problem, listing
from panelsae.intervals import Z95

_COLOUR, _PALE, _GUIDE = "#12436d", "#a9c0d4", "#5a6672"
_MOST_LABELS = 40


def plot_fit(
    estimates: pd.DataFrame, residuals: pd.DataFrame, area: object, period: object
) -> Figure:
    """See `FitResult.plot`."""
    rows, key, title = _chosen(estimates, area, period)
    figure = pyplot.figure(figsize=(9, 6.5), layout="constrained")
    panels = figure.subplot_mosaic("ee;fn")
    _estimates(panels["e"], rows, key, title)
    _against_fitted(panels["f"], residuals)
    _normal_plot(panels["n"], residuals["standardised"].dropna())
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _chosen(estimates: pd.DataFrame, area: object, period: object) -> tuple[pd.DataFrame, str, str]:
    """The rows to draw, the column that labels them, and their title."""
    if area is not None and period is not None:
        raise InputError(Problem("plot", "it has both an area and a period", "Give one of them."))
    if "period" not in estimates:
        if area is not None or period is not None:
            raise InputError(Problem("plot", "this fit has no periods", "Give no area or period."))
        return estimates.sort_values("estimate"), "area", "Estimates"
    if area is not None:
        return _rows_of(estimates, "area", area), "period", f"Estimates of {area}"
    period = estimates["period"].iloc[-1] if period is None else period
    rows = _rows_of(estimates, "period", period)
    return rows.sort_values("estimate"), "area", f"Estimates in period {period}"


def _rows_of(estimates: pd.DataFrame, key: str, wanted: object) -> pd.DataFrame:
    labels = estimates[key].astype(str)
    if not labels.eq(str(wanted)).any():
        remedy = f"Choose from {listing(labels.unique())}."
        raise InputError(Problem("plot", f"the fit has no {key} {wanted!r}", remedy))
    return estimates.loc[labels == str(wanted)]


def _estimates(axes: Axes, rows: pd.DataFrame, key: str, title: str) -> None:
    x, estimate = np.arange(len(rows)), rows["estimate"].to_numpy()
    reach, sampled = Z95 * np.sqrt(rows["mse"].to_numpy()), rows["sampled"].to_numpy(bool)
    axes.vlines(x, estimate - reach, estimate + reach, color=_PALE, label="± 1.96 root MSE")
    size = 4.5 if len(rows) < 100 else 2
    for shown, fill, label in ((sampled, _COLOUR, "sampled"), (~sampled, "white", "not sampled")):
        if shown.any():
            axes.plot(x[shown], estimate[shown], "o", ms=size, mec=_COLOUR, mfc=fill, label=label)
    step = -(-len(rows) // _MOST_LABELS)
    labels = rows[key].astype(str).tolist()[::step]
    axes.set_xticks(x[::step], labels, rotation=90, size=8, parse_math=False)
    axes.set_title(title, parse_math=False)
    axes.set(xlabel=key, ylabel="estimate")
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.12 * (high - low))  # room for the legend
    axes.legend(frameon=False, ncols=3, fontsize=8, loc="upper left")


def _against_fitted(axes: Axes, residuals: pd.DataFrame) -> None:
    axes.plot(residuals["fitted"], residuals["standardised"], ".", ms=4, color=_COLOUR, alpha=0.6)
    axes.axhline(0, color=_GUIDE, lw=0.8)
    axes.set(title="Residuals by fitted value", xlabel="fitted", ylabel="standardised residual")


def _normal_plot(axes: Axes, residuals: "pd.Series[float]") -> None:
    scores = ndtri((np.arange(len(residuals)) + 0.5) / max(len(residuals), 1))
    axes.plot(scores, np.sort(residuals), ".", ms=4, color=_COLOUR, alpha=0.6)
    axes.axline((0, 0), slope=1, color=_GUIDE, lw=0.8)
    axes.set(title="Normal plot", xlabel="normal score", ylabel="standardised residual")
