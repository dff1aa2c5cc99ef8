"""Variances and covariances of totals under stratified sampling of PSUs, or from replicates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np
import pandas as pd
from scipy import sparse

from panelsae.arrays import Flags, Floats, Indices
from panelsae.config.survey import SinglePsuRule
from panelsae.grouping import Runs
from panelsae.survey.replicates import Replicates

ClusterKind = Literal["psu", "household", "person"]


@dataclass(frozen=True)
class Design:
    """One period's PSUs, in the order of their `keys`, which are the same in every period.

    `psu` has an entry for each person, `stratum` one for each PSU, emptied ones included, and
    `fraction` one for each stratum: its sampling fraction, or 0 for sampling with replacement.
    The design's parts, whose differences make a variance, are its PSUs or else its `replicates`.
    """

    clusters: ClusterKind
    psu: Indices
    keys: Indices
    stratum: Indices
    fraction: Floats
    replicates: Replicates | None = None

    def totals(
        self, values: Floats, column: Indices, count: int, person: Indices | None = None
    ) -> sparse.csr_array:
        """Parts by columns, for `Deviations`: each part's say in the totals of weighted `values`.

        There is a value and a column for each person, or for each entry of `person`.
        """
        given = np.flatnonzero(values != 0)
        person = given if person is None else person[given]
        if self.replicates:
            shifts = self.replicates.shifts(values[given], person, column[given], count)
            return sparse.csr_array(shifts)
        return grouped(values[given], self.psu[person], column[given], (len(self.keys), count))

    @property
    def stratum_sizes(self) -> Indices:
        return np.bincount(self.stratum)

    @cached_property
    def by_stratum(self) -> sparse.csr_array:
        return _by_stratum(self.stratum)

    @property
    def lone(self) -> Flags:
        """The strata of a single PSU, but for those that have no other in the population."""
        is_single = (self.stratum_sizes == 1) & (self.replicates is None)
        return np.asarray(is_single & (self.fraction < 1))


def find_design(records: pd.DataFrame, strata: Indices, is_person: Flags) -> Design:
    """`strata` holds a key for each record. Every cluster counts, inside a domain or not."""
    kind: ClusterKind = (
        "psu" if "psu" in records else "household" if "household" in records else "person"
    )
    cluster = records[kind].to_numpy() if kind in records else np.arange(len(records))
    runs = Runs(strata, cluster)
    strata, cluster = strata[runs.starts], cluster[runs.starts]
    # Mixed with its stratum's key, a number that two strata share names two PSUs.
    psu, keys = pd.factorize(cluster ^ pd.util.hash_array(strata).view(np.int64), sort=True)
    stratum = np.empty(len(keys), np.int64)
    stratum[psu] = pd.factorize(strata, sort=True)[0]
    fraction = np.zeros(stratum.max() + 1)
    return Design(kind, runs.spread(psu)[is_person], np.asarray(keys), stratum, fraction)


def grouped(
    values: Floats, row: Indices, column: Indices, shape: tuple[int, int]
) -> sparse.csr_array:
    """The sums of `values` by row and column."""
    runs = Runs(row, column)
    return sparse.csr_array((runs.sums(values), (row[runs.starts], column[runs.starts])), shape)


@dataclass(frozen=True)
class PartTotals:
    """Parts by domains: `own`, less what a calibration predicts, which is `x` times `slopes`.

    That product is never formed for PSUs. It has a number for each PSU and area of a province.
    """

    own: sparse.csr_array
    x: sparse.csr_array | None = None
    slopes: sparse.csr_array | None = None

    @classmethod
    def side_by_side(cls, parts: Sequence["PartTotals"]) -> Self:
        """Of one period, whose `x` they share."""
        own = sparse.csr_array(sparse.hstack([each.own for each in parts]))
        slopes = [each.slopes for each in parts if each.slopes is not None]
        return cls(own, parts[0].x, sparse.csr_array(sparse.hstack(slopes)) if slopes else None)

    def times(self, factors: Floats) -> "PartTotals":
        """There is a factor for each domain."""
        slopes = None if self.slopes is None else _scaled(self.slopes, factors[self.slopes.indices])
        return PartTotals(_scaled(self.own, factors[self.own.indices]), self.x, slopes)

    def __matmul__(self, holds: sparse.csr_array) -> "PartTotals":
        """For larger domains. `holds` is these domains by those, with 1 where one lies in one."""
        own, slopes = self.own @ holds, None if self.slopes is None else self.slopes @ holds
        own.sort_indices()
        return PartTotals(own, self.x, slopes)

    def __sub__(self, other: "PartTotals") -> "PartTotals":
        if self.slopes is None or other.slopes is None:
            return PartTotals(self.own - other.own)
        return PartTotals(self.own - other.own, self.x, self.slopes - other.slopes)

    def dense(self) -> Floats:
        if self.x is None or self.slopes is None:
            return np.asarray(self.own.toarray())
        return np.asarray((self.own - self.x @ self.slopes).toarray())


class Deviations:
    """PSU totals less their stratum's mean, for many domains at once, kept apart to stay sparse.

    The variance of a domain's total is the sum of its squared deviations, each scaled by
    (1 - f) n / (n - 1), and a covariance is the sum of products over the PSUs that two periods
    share. So the covariance matrix of a domain's periods is always positive semi-definite.
    Replicates are like the PSUs of one stratum, which every period shares.
    """

    def __init__(self, design: Design, parts: PartTotals, rule: SinglePsuRule) -> None:
        self._domains = parts.own.shape[1]
        self._slopes = None if design.replicates else parts.slopes
        if replicates := design.replicates:
            self._keys = np.arange(len(replicates.factors))
            self._stratum = np.zeros_like(self._keys)
            self._totals = sparse.csr_array(replicates.deviations(parts.dense()))
            self._means = sparse.csr_array((1, self._domains))
            return
        sizes = design.stratum_sizes
        lone = sizes == 1
        scale = np.where(lone, rule == "adjust", np.sqrt(sizes / np.maximum(sizes - 1, 1)))
        scale = scale * np.sqrt(1 - design.fraction)
        self._keys, self._stratum = design.keys, design.stratum
        totals = parts.own if parts.x is None else sparse.hstack([parts.own, parts.x], "csr")
        self._totals = _scaled_rows(sparse.csr_array(totals), scale[design.stratum])
        self._means = _scaled_rows(design.by_stratum @ self._totals, ~lone / sizes)
        self._means.sort_indices()

    def variance(self) -> Floats:
        return np.maximum(self.covariance(self), 0)

    def covariance(self, other: "Deviations") -> Floats:
        if not (factors := self._factors(other)):
            return np.zeros(self._domains)
        if self._slopes is None or other._slopes is None:
            return np.asarray(sum(_column_products(*pair) for pair in factors))
        left, right = (sparse.csr_array(sparse.vstack(rows)) for rows in zip(*factors, strict=True))
        (own, x), (theirs_own, y) = (
            (each[:, : self._domains], each[:, self._domains :]) for each in (left, right)
        )
        residual = x.T @ theirs_own - (x.T @ y) @ other._slopes
        return (
            _column_products(own, theirs_own)
            - _column_products(sparse.csr_array(y.T @ own), other._slopes)
            - _column_products(residual, self._slopes)
        )

    def _factors(self, other: "Deviations") -> list[tuple[sparse.csr_array, sparse.csr_array]]:
        """Over a stratum's shared PSUs, (x - x_mean)(y - y_mean) adds up to these products."""
        if np.array_equal(self._keys, other._keys):
            less = _scaled_rows(self._means, -np.bincount(self._stratum))
            return [(self._totals, other._totals), (less, other._means)]
        found = np.minimum(other._keys.searchsorted(self._keys), len(other._keys) - 1)
        mine = np.flatnonzero(other._keys[found] == self._keys)
        if not len(mine):
            return []
        theirs = found[mine]
        _, member, stratum = np.unique(self._stratum[mine], return_index=True, return_inverse=True)
        add_up = _by_stratum(stratum)
        x, x_mean = self._totals[mine], self._means[self._stratum[mine[member]]]
        y, y_mean = other._totals[theirs], other._means[other._stratum[theirs[member]]]
        lacking = _scaled_rows(x_mean, np.bincount(stratum)) - add_up @ x
        return [(x, y), (lacking, y_mean), (-x_mean, add_up @ y)]


def _scaled(matrix: sparse.csr_array, factors: Floats) -> sparse.csr_array:
    """There is a factor for each stored entry."""
    scaled = matrix.copy()
    scaled.data *= factors
    return scaled


def _scaled_rows(matrix: sparse.csr_array, factors: Floats | Indices) -> sparse.csr_array:
    return _scaled(matrix, factors.astype(float).repeat(np.diff(matrix.indptr)))


def _column_products(left: sparse.csr_array, right: sparse.csr_array) -> Floats:
    products = sparse.csr_array(left.multiply(right))
    return np.bincount(products.indices, products.data, left.shape[1]).astype(float)


def _by_stratum(stratum: Indices) -> sparse.csr_array:
    """The matrix that adds PSUs up by stratum."""
    ends = np.append(0, np.bincount(stratum).cumsum())
    return sparse.csr_array((np.ones(len(stratum)), np.argsort(stratum, kind="stable"), ends))
