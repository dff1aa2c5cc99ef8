"""The provincial figures that the areas must agree with."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal, first_known, weighted, with_diagonal
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.samples import province_sample
from panelsae.cells import Nesting
from panelsae.config.quality import DisclosureRule
from panelsae.intervals import is_noise, typical_size


@dataclass(frozen=True)
class Targets:
    """By province and period; `figure` is NaN where there is none.

    covariance: over time, NaN on the diagonal where the variance is not known.
    withheld: the survey has a figure, which says too much about a household to be published.
    """

    figure: Floats
    covariance: Floats
    n: Floats
    official: Flags
    withheld: Flags

    @property
    def survey(self) -> Flags:
        return ~np.isnan(self.figure) & ~self.official

    @property
    def without_error(self) -> Flags:
        """The figures whose variance is zero, or rounding noise."""
        noise = is_noise(diagonal(self.covariance), typical_size(self.figure))
        return noise & ~np.isnan(self.figure)


def find_targets(
    inputs: BenchmarkInputs, nesting: Nesting, denominators: Floats, disclosure: DisclosureRule
) -> Targets:
    """An official figure's errors are taken as independent over time: nothing says otherwise."""
    survey, covariance = _survey_figures(inputs, nesting, denominators)
    sample = province_sample(inputs, nesting)
    discloses = disclosure.withholds(nesting.provinces.table(**sample)).to_numpy()
    stated = nesting.provinces.values(inputs.official, "estimate")
    official = ~np.isnan(stated)
    # Benchmarking to such a figure would publish it, as the weighted mean of the areas.
    withheld = ~official & ~np.isnan(survey) & discloses.reshape(survey.shape)
    figure = first_known(stated, np.where(withheld, np.nan, survey))
    covariance = weighted(covariance, (~np.isnan(figure) & ~official).astype(float))
    variances = np.where(
        official,
        nesting.provinces.values(inputs.official, "se") ** 2,
        diagonal(covariance),
    )
    return Targets(figure, with_diagonal(covariance, variances), sample["n"], official, withheld)


def _survey_figures(
    inputs: BenchmarkInputs, nesting: Nesting, denominators: Floats
) -> tuple[Floats, Floats]:
    """The provinces' own direct estimates, or else the weighted means of their areas'."""
    table = inputs.direct_provinces
    own = nesting.provinces.values(table, "direct")
    variances = nesting.provinces.values(table, "variance")
    covariance = nesting.provinces.covariances(inputs.province_covariance, variances)
    covariance = weighted(covariance, (~np.isnan(own)).astype(float))

    direct = nesting.areas.values(inputs.direct, "direct")
    sampled = ~np.isnan(direct)
    weighable = nesting.sum(sampled & np.isnan(denominators)) == 0
    wanted = (np.isnan(own) & weighable)[nesting.province_of]
    shares = nesting.shares(np.where(sampled & wanted, denominators, 0))
    means = np.where(nesting.sum(shares) > 0, nesting.sum(shares * np.nan_to_num(direct)), np.nan)
    of_areas = nesting.areas.covariances(
        inputs.covariance, nesting.areas.values(inputs.direct, "variance")
    )
    return first_known(own, means), covariance + nesting.sum(weighted(of_areas, shares))
