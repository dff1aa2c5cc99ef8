"""Group many rows by their keys, in any order, but fastest where neighbours share their keys.

Persons come area by area and household by household. Comparing neighbours costs a tenth of
hashing, so only the first row of each run of equal keys is hashed.
"""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from panelsae.arrays import Floats, Indices

Key = NDArray[Any] | ExtensionArray


class Runs:
    """The stretches of rows over which no key changes."""

    def __init__(self, *keys: Key) -> None:
        self._rows = len(keys[0])
        is_start = np.zeros(self._rows, bool)
        is_start[:1] = True
        for key in keys:
            differs: Any = key[1:] != key[:-1]
            is_plain = isinstance(differs, np.ndarray)
            is_start[1:] |= differs if is_plain else differs.to_numpy(bool, na_value=True)
        self.starts = np.flatnonzero(is_start)

    @cached_property
    def lengths(self) -> Indices:
        return np.diff(self.starts, append=self._rows)

    def spread(self, of_runs: NDArray[Any]) -> NDArray[Any]:
        """Each row's value, from one for each run."""
        return np.repeat(of_runs, self.lengths)

    def sums(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts)


class Grouping:
    """The rows that share all their keys. Groups are numbered in the order of the keys."""

    def __init__(self, *keys: Key) -> None:
        self._runs = Runs(*keys)
        ranked = (_ranks(key[self._runs.starts]) for key in keys)
        self._of_run, self.count = next(ranked)
        for ranks, count in ranked:
            self._of_run, self.count = _ranks(self._of_run * count + ranks)

    @cached_property
    def numbers(self) -> Indices:
        """Each row's group."""
        return self._runs.spread(self._of_run)

    @cached_property
    def first(self) -> Indices:
        """Each group's first row."""
        rows = np.full(self.count, np.iinfo(np.intp).max)
        np.minimum.at(rows, self._of_run, self._runs.starts)
        return rows

    @cached_property
    def sizes(self) -> Indices:
        return np.bincount(self._of_run, self._runs.lengths).astype(np.intp)

    def sums(self, values: Floats) -> Floats:
        return np.bincount(self._of_run, self._runs.sums(values)).astype(float)

    def extremes(self, values: Floats) -> tuple[Floats, Floats]:
        """Each group's least and greatest value, passing over those that are missing."""
        least, greatest = np.full((2, self.count), np.nan)
        for found, choose in ((least, np.fmin), (greatest, np.fmax)):
            choose.at(found, self._of_run, choose.reduceat(values, self._runs.starts))
        return least, greatest


def has_repeats(ordered: NDArray[Any]) -> bool:
    return bool((ordered[1:] == ordered[:-1]).any())


def _ranks(key: Key) -> tuple[Indices, int]:
    ranks, distinct = pd.Series(key, copy=False).factorize(sort=True, use_na_sentinel=False)
    return ranks, len(distinct)
