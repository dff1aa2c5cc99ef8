"""The provincial figures that the areas must agree with."""

from dataclasses import dataclass

import numpy as np

from panelsae.benchmarking.grid import Floats, Grid, Mask, first_known, weighted, with_diagonal
from panelsae.benchmarking.inputs import BenchmarkInputs


@dataclass(frozen=True)
class Targets:
    """By province and period; `figure` is NaN where there is none.

    covariance: over time, NaN on the diagonal where the variance is not known.
    withheld: the survey has a figure, but from too few respondents to be published.
    """

    figure: Floats
    covariance: Floats
    n: Floats
    official: Mask
    withheld: Mask

    @property
    def survey(self) -> Mask:
        return ~np.isnan(self.figure) & ~self.official


def find_targets(
    inputs: BenchmarkInputs, grid: Grid, denominators: Floats, minimum_respondents: int
) -> Targets:
    """An official figure's errors are taken as independent over time: nothing says otherwise."""
    survey, covariance, n = _survey_figures(inputs, grid, denominators)
    stated = grid.provinces.values(inputs.official, "estimate")
    official = ~np.isnan(stated)
    # Benchmarking to such a figure would publish it, as the weighted mean of the areas.
    withheld = ~official & ~np.isnan(survey) & (n < minimum_respondents)
    figure = first_known(stated, np.where(withheld, np.nan, survey))
    covariance = weighted(covariance, (~np.isnan(figure) & ~official).astype(float))
    variances = np.where(
        official,
        grid.provinces.values(inputs.official, "se") ** 2,
        np.diagonal(covariance, axis1=1, axis2=2),
    )
    return Targets(figure, with_diagonal(covariance, variances), n, official, withheld)


def _survey_figures(
    inputs: BenchmarkInputs, grid: Grid, denominators: Floats
) -> tuple[Floats, Floats, Floats]:
    """The provinces' own direct estimates, or else the weighted means of their areas'."""
    table = inputs.direct_provinces
    own = grid.provinces.values(table, "direct")
    variances = grid.provinces.values(table, "variance")
    covariance = grid.provinces.covariance(inputs.province_covariance, variances)
    covariance = weighted(covariance, (~np.isnan(own)).astype(float))

    direct = grid.areas.values(inputs.direct, "direct")
    sampled = ~np.isnan(direct)
    weighable = grid.sum(sampled & np.isnan(denominators)) == 0
    wanted = (np.isnan(own) & weighable)[grid.province_of]
    shares = grid.shares(np.where(sampled & wanted, denominators, 0))
    means = np.where(grid.sum(shares) > 0, grid.sum(shares * np.nan_to_num(direct)), np.nan)
    of_areas = grid.areas.covariance(
        inputs.covariance, grid.areas.values(inputs.direct, "variance")
    )
    respondents = grid.sum(np.where(sampled, grid.areas.values(inputs.direct, "n"), 0))
    return (
        first_known(own, means),
        covariance + grid.sum(weighted(of_areas, shares)),
        first_known(grid.provinces.values(table, "n"), respondents),
    )
