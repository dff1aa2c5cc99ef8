"""Moran's I, with the moments of Cliff and Ord (1981) and a permutation test."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import ndtr

from panelsae.artifacts.geography import MoranTest
from panelsae.errors import InputError, Problem, listing
from panelsae.models.graph import is_island, row_standardised, weight_matrix

_FEWEST_AREAS = 4
_ROUNDING = 1e-12


def morans_i(
    values: "pd.Series[float]", neighbours: pd.DataFrame, permutations: int = 999, seed: int = 0
) -> MoranTest | None:
    """Test `values`, indexed by area, against `neighbours` (area, neighbour, optionally weight).

    Areas without a value are dropped, then those left without a neighbour. The result is None
    where there is nothing to test: under four areas, equal values, or a statistic that cannot vary.
    """
    if values.index.has_duplicates:
        repeated = listing(values.index[values.index.duplicated()].unique())
        cause = f"these areas have several values: {repeated}."
        raise InputError(Problem("Moran's I", cause, "Test one period at a time."))
    values = values.astype(float)
    values = values[np.isfinite(values)].sort_index()
    values = values[~is_island(weight_matrix(values.index, neighbours))]
    if len(values) < _FEWEST_AREAS or np.ptp(values) <= _ROUNDING * values.abs().max():
        return None
    weights = row_standardised(weight_matrix(values.index, neighbours))
    deviations = np.asarray(values - values.mean(), dtype=float)
    normal, randomisation = _variances(deviations, weights)
    if min(normal, randomisation) < _ROUNDING:
        return None
    statistic, expectation = _statistic(deviations, weights), -1 / (len(values) - 1)
    generator = np.random.default_rng(seed)
    as_large = sum(
        _statistic(generator.permutation(deviations), weights) >= statistic - _ROUNDING
        for _ in range(permutations)
    )
    return MoranTest(
        areas=len(values),
        statistic=statistic,
        expectation=expectation,
        variance_normal=normal,
        variance_randomisation=randomisation,
        p_normal=ndtr((expectation - statistic) / np.sqrt(normal)),
        p_randomisation=ndtr((expectation - statistic) / np.sqrt(randomisation)),
        p_permutation=(as_large + 1) / (permutations + 1),
        permutations=permutations,
    )


def _statistic(deviations: NDArray[np.float64], weights: sparse.csr_array) -> float:
    lagged = deviations @ (weights @ deviations)
    return float(len(deviations) / weights.data.sum() * lagged / (deviations @ deviations))


def _variances(deviations: NDArray[np.float64], weights: sparse.csr_array) -> tuple[float, float]:
    """The variance of I for normal values, and over all orders of the values at hand."""
    n = float(len(deviations))
    s0 = weights.sum()
    s1 = np.sum((weights + weights.T).data ** 2) / 2
    s2 = np.sum((weights.sum(axis=0) + weights.sum(axis=1)) ** 2)
    kurtosis = n * np.sum(deviations**4) / np.sum(deviations**2) ** 2
    normal = (n**2 * s1 - n * s2 + 3 * s0**2) / ((n**2 - 1) * s0**2)
    randomisation = (
        n * ((n**2 - 3 * n + 3) * s1 - n * s2 + 3 * s0**2)
        - kurtosis * ((n**2 - n) * s1 - 2 * n * s2 + 6 * s0**2)
    ) / ((n - 1) * (n - 2) * (n - 3) * s0**2)
    return float(normal - (n - 1) ** -2), float(randomisation - (n - 1) ** -2)
