"""The figures of further levels of geography, with their errors."""

from dataclasses import replace

import numpy as np

from panelsae.arrays import Floats, diagonal, divide, outer, weighted
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.benchmarking.constraint import Constrained
from panelsae.benchmarking.denominator_errors import UncertainDenominators
from panelsae.cells import Nesting
from panelsae.prediction import Prediction
from panelsae.regions import Regions
from panelsae.totals import last_known


def region_figures(
    regions: Regions,
    outcome: Constrained,
    areas: LevelFigures,
    provinces: LevelFigures,
    sizes: UncertainDenominators,
    *,
    stated: bool,
) -> LevelFigures:
    """`stated`: each province has its target as its figure, so that their errors are apart."""
    both, grid = (areas, provinces), regions.grid
    denominators = np.vstack([each.denominators.estimate for each in both])
    estimate = regions.mean(np.vstack([each.figures.estimate for each in both]), denominators)
    weights = np.nan_to_num(last_known(denominators))
    of_areas, of_provinces = np.hsplit(regions.members, [len(areas.counts)])

    within = _of_areas(regions, outcome, weights[: len(areas.counts)])
    if stated:
        summed = _summed(
            of_provinces, weighted(provinces.figures.within, weights[len(areas.counts) :])
        )
        apart = divide(summed, outer(regions.members @ weights))
        within[regions.of_provinces] = apart[regions.of_provinces]
    diagonal(within)[np.isnan(estimate)] = np.nan

    size = regions.sum(denominators, denominators)
    of_size = sizes.covariance_of_sums(of_areas) + 0 * outer(size)
    of_size += _summed(of_provinces, np.nan_to_num(provinces.denominators.within))
    return LevelFigures(
        Prediction.independent(grid, estimate, within),
        Prediction.independent(grid, size, of_size),
        regions.sum(np.vstack([each.counts for each in both]), denominators),
    )


def _of_areas(regions: Regions, outcome: Constrained, weights: Floats) -> Floats:
    """One level at a time, as an area lies in at most one region of each."""
    parts = []
    for _, rows in regions.table.groupby("level", sort=False):
        holds = regions.holds[rows.index]
        grid = replace(regions.grid, places=regions.grid.places[rows.index])
        nesting = Nesting(regions.nesting.areas, grid, holds.argmax(axis=0))
        shares = nesting.shares(weights * holds.any(axis=0, keepdims=True).T)
        parts.append(outcome.aggregated(nesting, shares).within)
    return np.concatenate(parts)


def _summed(members: Floats, matrices: Floats) -> Floats:
    """An unknown variance spoils only the sums that hold it."""
    return np.array([matrices[each > 0].sum(axis=0) for each in members])
