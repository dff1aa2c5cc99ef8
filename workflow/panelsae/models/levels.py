"""Whole numbers that say which group each row is in, counting from 0."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array

from panelsae.arrays import Floats, Indices


def ranks_within(area: Indices, codes: Indices) -> Indices:
    """Of each code among the distinct ones of its area."""
    span = int(codes.max()) + 1
    pairs, pair = np.unique(area * span + codes, return_inverse=True)
    return np.asarray(pair - np.searchsorted(pairs, area * span))


def adding_up(level: Indices, levels: int) -> Callable[[Floats], Floats]:
    """The function that sums a matrix's rows by their level."""
    count = len(level)
    if count and not 0 <= level.min() <= level.max() < levels:
        raise IndexError("a level is out of range")  # which scipy would write to, unchecked
    indicator = csc_array((np.ones(count), level, np.arange(count + 1)), (levels, count))
    return lambda rows: np.asarray(indicator @ rows)


def sums(values: Floats, level: Indices, levels: int) -> Floats:
    """By level, along the last axis."""
    totals = np.empty((*values.shape[:-1], levels))
    for row, own in zip(totals.reshape(-1, levels), values.reshape(-1, len(level)), strict=True):
        row[:] = np.bincount(level, own, levels)
    return totals
