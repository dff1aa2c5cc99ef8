"""Rates that nest: one within another's count, and what is left of that count."""

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, divide, first_known
from panelsae.artifacts.level_figures import LevelFigures


def remainder_figures(inner: LevelFigures, around: LevelFigures | None) -> LevelFigures:
    """Those in the denominator of `inner` whom it does not count, over that of `around`.

    The two models' errors are independent, as the parts of a multinomial likelihood are.
    """
    rest = inner.figures.rescaled(100 - inner.figures.estimate, -np.ones(inner.figures.grid.shape))
    if around is None:
        return LevelFigures(rest, inner.denominators, inner.denominators.estimate - inner.counts)
    # The published count, and not the rate that it was rounded from, so that all adds up.
    counted = divide(around.counts, around.denominators.estimate)
    share = first_known(counted, around.figures.estimate / 100)
    figures = rest.times(around.figures.rescaled(share, np.full_like(share, 0.01)))
    counts = around.counts - np.where(around.counts == 0, 0, inner.counts)
    return LevelFigures(figures, around.denominators, counts)


def remainder_columns(inner: pd.DataFrame, around: pd.DataFrame | None) -> pd.DataFrame:
    """The sample, direct and model estimates of the remainder, from tables with the same rows."""
    table = (inner if around is None else around).copy()
    for name in (name for name in ("direct", "model", "target") if name in table):
        rate, rate_se = inner[name], inner[f"{name}_se"]
        share, share_se = (100.0, 0.0) if around is None else (around[name], around[f"{name}_se"])
        # Where nobody in a sample is in the inner denominator, nobody is left over.
        rest = (100 - rate).mask(rate.isna() & (share == 0), 0)
        table[name] = share * rest / 100
        table[f"{name}_se"] = np.hypot(share * rate_se, rest * share_se) / 100
    if "benchmarked" in table:
        table["benchmarked"] &= inner["benchmarked"] | inner["denominator"].isna()
    if "source" in table:
        table["source"] = table["source"].where(table["source"] == inner["source"], "model")
    return table


def remainder_parts(inner: Floats, around: Floats | None) -> Floats:
    """From the two models' parts, (cells, parts): what each in turn adds to the remainder."""
    share = 1 if around is None else around.cumsum(axis=1) / 100
    return np.asarray(np.diff(share * (100 - inner.cumsum(axis=1)), axis=1, prepend=0))
