"""Split each published figure into its parts, without undoing what the release withholds."""

import numpy as np
import pandas as pd

from panelsae.artifacts.estimation import MODEL_PARTS
from panelsae.cells import CELL, cell_listing
from panelsae.errors import InputError, Problem

# Whatever the config allows: either of two respondents could work out the other's answer.
_FEWEST = 3


def figure_parts(
    published: pd.DataFrame,
    revisions: pd.DataFrame,
    predictions: pd.DataFrame,
    benchmarked: pd.DataFrame,
    release_period: str,
) -> pd.DataFrame:
    """A row for each row of one indicator's estimates.csv; a part that is not shown is NaN."""
    shown = published.set_index(CELL)
    parts = predictions.set_index(CELL).reindex(shown.index)[MODEL_PARTS]
    this_run = benchmarked.set_index(CELL).reindex(shown.index)
    parts["other"] = parts["other"].where(parts["other"].abs() > 1e-12 * this_run["model"].abs())

    # The shrinkage can be undone: the regression part and the effects give the direct estimate.
    undivided = this_run["sampled"].eq(True) & shown["direct"].isna()
    parts["model"] = this_run["model"].where(undivided)
    parts.loc[undivided, MODEL_PARTS] = np.nan
    parts["benchmarking"] = this_run["adjustment"]

    kept = shown["vintage"] != release_period
    revised = revisions.set_index(CELL)["revised"].reindex(shown.index)
    rounded = shown["estimate"].where(~kept, revised)
    parts.loc[rounded.isna() | shown["estimate"].isna()] = np.nan
    parts = parts.round(10)
    parts["rounding"] = (rounded - parts.sum(axis=1, min_count=1)).round(10)
    parts["kept"] = (shown["estimate"] - rounded.fillna(0)).where(kept).round(10)
    _check_rounding(parts["rounding"], rounded)
    return parts


def _check_rounding(remainders: "pd.Series[float]", rounded: "pd.Series[float]") -> None:
    """The remainder makes any parts add up, so it must be no more than rounding can explain."""
    figures = rounded.dropna()
    digits = next((d for d in range(12) if np.array_equal(figures, figures.round(d))), 12)
    wrong = remainders.abs() > 10.0**-digits + 1e-9 * (1 + rounded.abs())
    if wrong.any():
        cells = cell_listing(remainders.index[wrong].to_frame())
        cause = f"the model's parts do not add up to the published figures of {cells}."
        remedy = "Run again with --forceall; if that does not help, report a fault in panelsae."
        raise InputError(Problem("estimates.csv", cause, remedy))


def showable_units(units: pd.DataFrame, published: pd.DataFrame, minimum: int) -> pd.DataFrame:
    """The panels with enough respondents, in cells whose direct estimate is published.

    That estimate less the units shown gives the rest, so the rest must have enough too.
    """
    minimum = max(minimum, _FEWEST)
    open_cells = published.dropna(subset=["direct", "estimate"])[CELL]
    units = units.merge(open_cells, on=CELL).sort_values([*CELL, "n", "panel"])
    smaller = units.groupby(CELL)["n"].cumsum() - units["n"]
    shown = (units["n"] >= minimum) & ((smaller == 0) | (smaller >= minimum))
    return units[shown].sort_values([*CELL, "panel"])
