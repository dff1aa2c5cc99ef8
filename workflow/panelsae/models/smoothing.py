"""Smoothed sampling variances and covariances, for the area-level models.

An area's own variance estimate rises and falls with its sampling error. Used as a weight, it
favours the areas whose sample happens to hold few unemployed, and pulls every estimate down.
"""

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from scipy.special import ndtri

from panelsae.arrays import Floats
from panelsae.cells import CELL, PAIR
from panelsae.errors import InputError, Problem
from panelsae.periods import parse_period

_SMALLEST_AREA_FACTOR = 0.1
_SMALLEST_EIGENVALUE = 0.05
_TAIL = 0.025


def smooth_variances(direct: pd.DataFrame, kind: str) -> "pd.Series[float]":
    """A positive variance for every row: the period's unit variance, over the cell's size.

    With more than a year of data, each area also gets a factor from its own distant periods.
    `direct` has area, direct and variance, and may have period, size and n. Means without
    any sizes keep their variances, which are then all that tells the areas' precision.
    """
    cells = direct.reset_index(drop=True)
    if "period" not in cells:
        cells["period"] = "1"
    variance, size = cells["variance"].astype(float), effective_sizes(cells, kind)
    smoothed = _unit_variance(cells, variance * size.fillna(1), size.fillna(1), kind)
    if size.isna().all():
        smoothed = variance.where(variance > 0, smoothed)
    else:
        smoothed = smoothed / size
        smoothed *= _area_factors(cells, variance / smoothed)
    return pd.Series(smoothed.to_numpy(float), direct.index, name="variance")


def smooth_covariance(
    direct: pd.DataFrame, covariance: pd.DataFrame, smoothed: "pd.Series[float]"
) -> pd.DataFrame:
    """Covariances from one correlation for each lag, pooled over areas, and `smoothed`.

    With `smoothed` on its diagonal, each area's matrix is positive definite.
    """
    cells = direct[CELL].assign(
        time=_ordinals(direct["period"]),
        sd=np.sqrt(smoothed.to_numpy(float)),
        ratio=direct["variance"].to_numpy(float) / smoothed.to_numpy(float),
    )
    pairs = cells.merge(cells.add_prefix("other_"), left_on="area", right_on="other_area")
    pairs = pairs[pairs["time"] < pairs["other_time"]]
    pairs = pairs.merge(covariance, how="left", on=PAIR)
    lag = (pairs["other_time"] - pairs["time"]).to_numpy(int)
    scale = pairs["sd"] * pairs["other_sd"]
    level = (pairs["ratio"] + pairs["other_ratio"]) / 2
    products = (pairs["covariance"].astype(float).fillna(0) / scale).where(level.notna(), 0)
    levels = np.bincount(lag, level.fillna(0), 1)
    correlation = np.bincount(lag, products, 1) / np.where(levels > 0, levels, np.inf)
    pairs["covariance"] = _positive_definite(correlation)[lag] * scale
    columns = [*CELL, "other_period", "covariance"]
    return pairs.loc[pairs["covariance"] != 0, columns].reset_index(drop=True)


def unanimous_variance(size: "pd.Series[float]") -> "pd.Series[float]":
    """For a rate of 0 or 100: the variance whose 95% interval ends at Clopper and Pearson's."""
    return (100 * (1 - _TAIL ** (1 / size)) / float(ndtri(1 - _TAIL))) ** 2


def effective_sizes(cells: pd.DataFrame, kind: str) -> "pd.Series[float]":
    """Kish's size, else n, else for a rate the size that its variance implies; else all missing."""
    options = [cells[name].astype(float) for name in ("size", "n") if name in cells]
    if kind == "rate":
        options += [cells["direct"] * (100 - cells["direct"]) / cells["variance"].astype(float)]
    for option in options:
        size = option.where((option > 0) & np.isfinite(option))
        if size.notna().any():
            # The harmonic mean leans to the small samples, which is where zero rates arise.
            of_area = (1 / size).groupby(cells["area"]).transform("mean")
            return size.fillna(1 / of_area).fillna(1 / (1 / size).mean())
    return pd.Series(np.nan, cells.index)


def _unit_variance(
    cells: pd.DataFrame, observed: "pd.Series[float]", size: "pd.Series[float]", kind: str
) -> "pd.Series[float]":
    """The variance at a size of one, in each cell's period. `observed` estimates it."""
    period = cells["period"]
    if kind == "rate":
        events = (size * cells["direct"] / 100).groupby(period).transform("sum")
        share = (events + 0.5) / (size.groupby(period).transform("sum") + 1)
        binomial = 100**2 * share * (1 - share)
        if not (observed > 0).any():
            return binomial
        return binomial * float(observed.sum() / binomial[observed.notna()].sum())
    observed = observed.where(observed > 0)
    if observed.isna().all():
        # The spread between areas holds their sampling error, and so bounds it.
        observed = size * (cells["direct"] - cells["direct"].groupby(period).transform("mean")) ** 2
        observed = observed.where(observed > 0)
    if observed.isna().all():
        cause = "no area has a positive sampling variance, and none can be inferred."
        raise InputError(Problem("the direct estimates", cause, "Check the variable and design."))
    return observed.groupby(period).transform("mean").fillna(observed.mean())


def _area_factors(cells: pd.DataFrame, ratio: "pd.Series[float]") -> "pd.Series[float]":
    """How far an area's variances run above the rest, shrunk to 1 by how well that repeats.

    It takes only periods over a year away, which share few households with the cell or none.
    """
    area, areas = pd.factorize(cells["area"])
    column, labels = pd.factorize(cells["period"])
    periods = [parse_period(str(label)) for label in labels]
    time = np.array([period.ordinal for period in periods])
    distant = (np.abs(time - time[:, None]) > periods[0].per_year).astype(float)
    excess, known = np.zeros((2, len(areas), len(labels)))
    excess[area, column], known[area, column] = (ratio - 1).fillna(0), ratio.notna()
    sums, counts = excess @ distant, known @ distant
    between = (excess * sums).sum() / max((known * counts).sum(), 1)
    if between <= 0 or not (ratio > 0).any():
        return pd.Series(1.0, cells.index)
    within = max((excess**2).sum() / known.sum() - between, 0.01 * between)
    factors = 1 + sums / (counts + within / between)
    return pd.Series(np.maximum(factors[area, column], _SMALLEST_AREA_FACTOR), cells.index)


def _ordinals(periods: "pd.Series[str]") -> "pd.Series[int]":
    return periods.map({label: parse_period(label).ordinal for label in periods.unique()})


def _positive_definite(correlation: Floats) -> Floats:
    """Correlations by lag from 0, shrunk just enough that they are possible together."""
    smallest = np.linalg.eigvalsh(toeplitz(np.r_[1, correlation[1:]]))[0]
    if smallest >= _SMALLEST_EIGENVALUE:
        return correlation
    return correlation * float((1 - _SMALLEST_EIGENVALUE) / (1 - smallest))
