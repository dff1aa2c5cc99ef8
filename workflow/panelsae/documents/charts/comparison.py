"""The chart of a model comparison: one row a candidate, one panel a measure."""

import textwrap
from pathlib import Path

import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure

_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.hashsalt": "panelsae",
    "axes.titlesize": 9,
    "axes.axisbelow": True,
    "ytick.major.size": 0,
    "grid.color": "#e1e6ea",
    **{f"axes.spines.{side}": False for side in ("left", "right", "top")},
}
_COLOUR = "#1f6fb5"


def draw_comparison(table: pd.DataFrame, title: str, file: Path) -> None:
    rows = list(range(len(table)))
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(12, 1.5 + 0.45 * len(table)), layout="constrained")
        figure.suptitle(f"{title}: lower is better", fontweight="bold")
        rse, error, aic = figure.subplots(1, 3, sharey=True)
        rse.plot(table["mean_rse"].astype(float), rows, "o", color=_COLOUR)
        rse.set_title("Mean RSE, %\nas the model itself reckons it")
        margin = 1.96 * table["cv_excess_se"]
        error.errorbar(table["cv_excess"], rows, xerr=margin, fmt="o", color=_COLOUR)
        error.set_title("Cross-validated MSE\nabove the best, with 95% interval")
        for data, group in table.groupby("likelihood_of"):
            aic.plot(group["aic_excess"], group.index, "o", label=textwrap.fill(str(data), 28))
        aic.set_title("AIC above the best\ncompare within a colour only")
        if aic.lines:
            aic.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        labels = table["model"].where(table["problem"].isna(), table["model"] + " (incomplete)")
        rse.set_yticks(rows, [textwrap.fill(label, 32) for label in labels])
        rse.set_ylim(len(table) - 0.5, -0.5)
        for axes in (rse, error, aic):
            axes.grid(visible=True)
        figure.savefig(file, format="svg", metadata={"Date": None})
