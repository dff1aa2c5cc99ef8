"""How the sampling errors of an area's groups covary, from the differences between its clusters.

Two cells of an area, l periods apart, have standardised errors that covary by common(l) times the
root of the product of their shares in the area's sample, and if they are of one group by own(l)
more. Both functions are sums of possible shapes with weights of zero or more.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import nnls

from panelsae.arrays import Floats, Indices, divide, outer
from panelsae.artifacts.groups import Link
from panelsae.cells import positions
from panelsae.models.group_errors import GroupErrors
from panelsae.periods import ordinal
from panelsae.survey.persons import Respondents
from panelsae.survey.schedule import expected_overlap
from panelsae.survey.variance import grouped

# Cells with several clusters, over all periods. With fewer, the rotation alone gives the shapes.
_FEWEST_CELLS = 30
_ASSUMED_PERSISTENCE = 0.7
_LEAST_DESIGN_EFFECT = 0.8
_LEAST_FRESH_SHARE = 0.05
_FADING = np.array([0.5, 0.8, 1.0])


@dataclass(frozen=True)
class _Period:
    """`totals` is clusters by cells: each one's part in a cell's error, times its size's root.

    Arrays of areas by cells: `size` is Kish's, and `kept` the share of the error's variance that is
    left once the cell's mean is taken out. `variance` and `mean` are by cell, over all areas.
    """

    time: int
    clusters: Indices
    totals: sparse.coo_array
    size: Floats
    kept: Floats
    variance: Floats
    mean: Floats


class ErrorMoments:
    """Takes one period's records at a time, and keeps only the clusters' totals."""

    def __init__(self, areas: "pd.Index[Any]", cells: int) -> None:
        self._areas, self._shape = areas, (len(areas), cells)
        self._periods: list[_Period] = []
        self._has_negatives = False

    def add(
        self, period: str, persons: pd.DataFrame, respondents: Respondents, cell: Indices
    ) -> None:
        used, (areas, cells) = respondents.used, self._shape
        area, cell = positions(self._areas, persons["area"])[used], cell[used]
        weight, y, at = respondents.weight[used], respondents.y[used], area * cells + cell
        self._has_negatives |= bool((y < 0).any())

        def sums(values: Floats) -> Floats:
            return np.bincount(at, values, areas * cells).astype(float).reshape(self._shape)

        total, squares = sums(weight), sums(weight**2)
        error = weight * (y - divide(sums(weight * y), total).ravel()[at])
        error /= np.sqrt(squares.ravel()[at])
        cluster, keys = pd.factorize(_hashed(_cluster_keys(persons, period)[used] + area))
        shares = grouped(weight / total.ravel()[at], cluster, at, (len(keys), areas * cells))
        concentration = shares.multiply(shares).sum(axis=0).reshape(self._shape)
        size = divide(total**2, squares, otherwise=0.0)
        freedom = divide(size - 1, size, otherwise=0.0).sum(axis=0)
        self._periods.append(
            _Period(
                ordinal(period),
                np.asarray(keys),
                grouped(error, cluster, cell, (len(keys), cells)).tocoo(),
                size,
                np.where(size > 0, np.maximum(1 - concentration, 0), 0),
                divide(sums(error**2).sum(axis=0), np.where(freedom > 1e-9, freedom, 0)),
                divide(sums(weight * y).sum(axis=0), total.sum(axis=0)),
            )
        )

    def fitted(self, cells: list[int], rotation: str, *, is_rate: bool) -> tuple[Link, GroupErrors]:
        """The scale for the model, and the errors of these of the cells."""
        times = np.array([each.time for each in self._periods])
        lags = np.arange(times[-1] - times[0] + 1)
        overlap = np.array([expected_overlap(rotation, lag) / 100 for lag in lags])
        fading = _FADING[:, None] ** lags
        shapes = np.vstack([lags == 0, fading * overlap, fading])
        own, common = overlap * np.where(lags > 0, _ASSUMED_PERSISTENCE, 1), 0.0 * lags
        if sum((each.kept > 1e-9).sum() for each in self._periods) >= _FEWEST_CELLS:
            own, common = self._by_lag(times, shapes)
        own[0] += max(_LEAST_DESIGN_EFFECT - own[0], _LEAST_FRESH_SHARE * own[0] - _fresh(own), 0)
        link: Link = "logit" if is_rate else "linear" if self._has_negatives else "log"
        return link, GroupErrors(
            *(x.tolist() for x in (own, common, overlap, self._spread(link)[cells]))
        )

    def _by_lag(self, times: Indices, shapes: Floats) -> tuple[Floats, Floats]:
        periods, cells = self._periods, self._shape[1]
        deviation = np.sqrt(np.nan_to_num([each.variance for each in periods]))
        unit = divide(np.ones(cells), deviation.mean(axis=0), otherwise=0.0)
        products = self._products() * outer(np.tile(unit, len(periods)))
        kept = np.hstack([np.sqrt(each.kept) for each in periods]) * (deviation * unit).ravel()
        shared = kept * np.hstack([_root_shares(each.size) for each in periods])
        lag = np.abs(np.subtract.outer(*[np.repeat(times, cells)] * 2))
        same = np.tile(np.eye(cells, dtype=bool), (len(periods), len(periods)))

        def by_lag(matrix: Floats, pairs: Any) -> Floats:
            return np.bincount(lag[pairs], matrix[pairs], shapes.shape[1]).astype(float)

        of_common, of_own = shared.T @ shared, kept.T @ kept
        common = _fit(by_lag(products, ~same), by_lag(of_common, ~same), shapes)
        rest = by_lag(products, same) - common * by_lag(of_common, same)
        return _fit(rest, by_lag(of_own, same), shapes), common

    def _products(self) -> Floats:
        """Over all clusters, for each pair of periods and cells."""
        periods, cells = self._periods, self._shape[1]
        row, keys = pd.factorize(np.concatenate([p.clusters[p.totals.row] for p in periods]))
        column = np.concatenate([at * cells + p.totals.col for at, p in enumerate(periods)])
        values = np.concatenate([p.totals.data for p in periods])
        totals = grouped(values, row, column.astype(np.intp), (len(keys), len(periods) * cells))
        return np.asarray((totals.T @ totals).toarray())

    def _spread(self, link: str) -> Floats:
        if link == "logit":
            return np.ones(self._shape[1])
        variance = np.array([each.variance for each in self._periods])
        if link == "log":
            variance = divide(variance, np.array([each.mean for each in self._periods]) ** 2)
        sizes = np.array([each.size.sum(axis=0) for each in self._periods]) * (variance > 0)
        sums = np.nansum(variance * sizes, axis=0)
        # A few persons tell little of a variance, so each group leans on that of all.
        pooled = sums.sum() / sizes.sum() if sizes.any() else 1.0
        return np.asarray((sums + _FEWEST_CELLS * pooled) / (sizes.sum(axis=0) + _FEWEST_CELLS))


def _root_shares(size: Floats) -> Floats:
    return np.sqrt(divide(size, size.sum(axis=-1, keepdims=True), otherwise=0.0))


def _fresh(own: Floats) -> float:
    return float(own[0] - own[1:].max(initial=0))


def _fit(products: Floats, expected: Floats, shapes: Floats) -> Floats:
    """The sum of `shapes` nearest to the ratios by lag, each weighed by what it rests on."""
    root = np.sqrt(divide(expected, expected.max(keepdims=True), otherwise=0.0))
    target = divide(products, expected, otherwise=0.0) * root
    # The ridge shares the weight out among shapes that few periods cannot tell apart.
    design = np.vstack([(shapes * root).T, 1e-3 * np.eye(len(shapes))])
    weights = nnls(design, np.append(target, np.zeros(len(shapes))), maxiter=1000)[0]
    return np.asarray(weights @ shapes)


def _cluster_keys(persons: pd.DataFrame, period: str) -> Indices:
    for name in ("psu", "household", "person"):
        if name in persons:
            return _hashed(persons[name].to_numpy())
    return _hashed(np.arange(len(persons)) + (ordinal(period) << 32))


def _hashed(keys: Indices) -> Indices:
    return pd.util.hash_array(keys).view(np.int64)
