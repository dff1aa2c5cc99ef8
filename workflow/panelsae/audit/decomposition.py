"""Split each published figure into its parts, without undoing what the release withholds."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from panelsae.artifacts.estimation import MODEL_PARTS
from panelsae.cells import CELL, cell_listing
from panelsae.errors import InputError, Problem


def figure_parts(
    published: pd.DataFrame,
    revisions: pd.DataFrame,
    predictions: pd.DataFrame,
    benchmarked: pd.DataFrame,
    release_period: str,
    *,
    confidential: bool = False,
) -> pd.DataFrame:
    """A row for each row of one indicator's estimates.csv; a part that is not shown is NaN.

    Where the tables withhold any figure of the indicator, the parts are taken from the tables
    alone, unless they are for `confidential` use. Hiding that cell's own parts would not do: its
    area's effect shows in other periods, and the effects of all areas add up to zero.
    """
    shown = published.set_index(CELL)
    this_run = benchmarked.set_index(CELL).reindex(shown.index)
    compared = revisions.set_index(CELL).reindex(shown.index)
    # A correction can keep a row from an earlier version of its own period.
    kept = (shown["vintage"] != release_period) | compared["applied"].isin([False])
    rounded = shown["estimate"].where(~kept, compared["revised"]).where(shown["estimate"].notna())

    parts = predictions.set_index(CELL).reindex(shown.index)[MODEL_PARTS]
    parts = parts.mul(this_run.get("scale", 1), axis=0)
    parts["other"] = parts["other"].where(parts["other"].abs() > 1e-12 * this_run["model"].abs())
    parts = _with_rounding(parts.assign(benchmarking=this_run["adjustment"]), rounded)
    _check_rounding(parts["rounding"], rounded)

    withheld = this_run["sampled"].eq(True) & shown["direct"].isna()
    is_fitted = this_run["model"].notna()  # not so before a window
    if not confidential and (is_fitted & (withheld | rounded.isna() | shown["model"].isna())).any():
        model = shown["model"].where(~kept)
        known = {"model": model, "benchmarking": rounded - model}
        parts = _with_rounding(pd.DataFrame(known).assign(whole=rounded[model.isna()]), rounded)
    parts["kept"] = (shown["estimate"] - rounded.fillna(0)).where(kept).round(10)
    return parts


def named_parts(row: Mapping[Any, float]) -> dict[str, float]:
    # Adding zero clears a minus zero, whose sign can differ between machines.
    return {str(name): float(part) + 0.0 for name, part in row.items() if not np.isnan(part)}


def _with_rounding(parts: pd.DataFrame, rounded: "pd.Series[float]") -> pd.DataFrame:
    parts = parts.round(10)
    parts.loc[rounded.isna()] = np.nan
    return parts.assign(rounding=(rounded - parts.sum(axis=1, min_count=1)).round(10))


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
