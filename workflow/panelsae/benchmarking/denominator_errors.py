"""The errors of the published denominators, which the counts carry."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, nearest_covariance, outer, weighted
from panelsae.benchmarking.denominators import Denominators
from panelsae.cells import Grid, Nesting
from panelsae.prediction import Prediction
from panelsae.totals import all_together, total_of


@dataclass(frozen=True)
class UncertainDenominators:
    """own, common: the areas' relative covariances over time, apart and with their province."""

    nesting: Nesting
    found: Denominators
    own: Floats
    common: Floats
    provinces: Prediction
    total: Prediction

    @property
    def areas(self) -> Prediction:
        relative = self.own + self.common[self.nesting.province_of]
        return _with_relative(self.nesting.areas, self.found.areas, relative)

    def covariance_of_sums(self, members: Floats) -> Floats:
        """`members` is (sums, areas), and 1 where a sum holds the area."""
        sizes = np.nan_to_num(self.found.areas)
        within = np.tensordot(members, weighted(self.own, sizes), 1)
        for province, common in enumerate(self.common):
            within += common * outer((members * (self.nesting.province_of == province)) @ sizes)
        return within


def with_sampling_errors(
    nesting: Nesting, found: Denominators, covariance: pd.DataFrame | None
) -> UncertainDenominators:
    """`covariance` is DENOMINATOR_COVARIANCE. A user's denominators are taken as exact."""
    whole = all_together(nesting.provinces).provinces
    of_areas, of_provinces, of_whole = (
        _relative(grid, covariance) for grid in (nesting.areas, nesting.provinces, whole)
    )
    of_provinces = weighted(of_provinces, found.surveyed.astype(float))
    own = weighted(of_areas, found.from_weights.astype(float))
    # A table is scaled to its province's sum of weights, and so takes on that sum's error.
    common = of_provinces * (found.source == "table")
    if (smoother := found.smoother) is not None:
        rest, shares = np.eye(own.shape[1]) - smoother, nesting.shares(found.areas)
        across = smoother @ (own * shares[:, None]) @ rest.mT
        of_rest = rest @ of_provinces[nesting.province_of] @ rest.mT
        own = nearest_covariance(smoother @ own @ smoother.mT + of_rest + across + across.mT)
    provinces = _with_relative(nesting.provinces, found.provinces, of_provinces)
    total = _with_relative(whole, total_of(found.provinces), of_whole)
    if not (found.surveyed | np.isnan(found.provinces)).all():
        within = np.nansum(provinces.within, axis=0, keepdims=True) + 0 * outer(total.estimate)
        total = Prediction.independent(whole, total.estimate, within)
    return UncertainDenominators(nesting, found, own, common, provinces, total)


def _relative(grid: Grid, covariance: pd.DataFrame | None) -> Floats:
    if covariance is None:
        return np.zeros((*grid.shape, grid.shape[1]))
    rows = covariance[covariance["level"] == grid.level]
    rows = rows.rename(columns={"code": grid.level, "relative": "covariance"})
    variances = grid.values(rows[rows["period"] == rows["other_period"]], "covariance")
    return grid.covariances(rows, np.nan_to_num(variances))


def _with_relative(grid: Grid, sizes: Floats, relative: Floats) -> Prediction:
    return Prediction.independent(grid, sizes, relative * outer(sizes))
