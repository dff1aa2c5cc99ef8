"""The published figures of provinces, and of all provinces together."""

from dataclasses import replace

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal, divide, first_known, weighted, with_diagonal
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.targets import Targets
from panelsae.cells import Nesting
from panelsae.prediction import Prediction
from panelsae.totals import last_known, overall


def aggregation_shares(nesting: Nesting, covered: Floats, denominators: Floats) -> Floats:
    """The areas' shares in their province; where it has none, those last known."""
    shares = nesting.shares(covered)
    lacking = (nesting.sum(shares) == 0)[nesting.province_of]
    return np.where(lacking, nesting.shares(last_known(denominators)), shares)


def province_figures(targets: Targets, model: Prediction, mean_of_areas: Floats) -> Prediction:
    """The targets, and the mean of the areas where there is none.

    A sample in which nobody or everybody has the trait has a design variance of 0, which is not
    its error. There, and where it has no variance, the error is found as an area's is.
    """
    figure = first_known(targets.figure, mean_of_areas)
    design_se = np.sqrt(diagonal(targets.covariance))
    stated = (targets.official | (targets.survey & ~np.isnan(design_se))) & ~targets.without_error
    modelled = np.isnan(targets.figure)
    covariance = weighted(targets.covariance, stated.astype(float)) + weighted(
        model.within, modelled.astype(float)
    )
    from_model = model.se**2 + (figure - model.estimate) ** 2
    variances = np.where(stated, design_se**2, from_model)
    return Prediction.independent(model.grid, figure, with_diagonal(covariance, variances))


def total_figures(
    inputs: BenchmarkInputs, provinces: Prediction, denominators: Floats, from_survey: Flags
) -> Prediction:
    """The provinces' weighted mean, with the design's covariance as far as they are the survey's.

    The design knows that the provinces' shares are random and that strata cut across provinces.
    Where only some come from the survey, they take the part of its variance that they would have
    if provinces were independent, and the others' errors are added.
    """
    total = overall(provinces, denominators)
    variance = total.grid.values(inputs.direct_total, "variance")
    surveyed = from_survey & (variance > 0)

    def independent(members: Flags) -> Prediction:
        within = weighted(provinces.within, members.astype(float))
        return overall(replace(provinces, within=within), denominators)

    grid, direct = provinces.grid, inputs.direct_provinces
    weights = np.nan_to_num(grid.values(direct, "denominator"))
    variances = np.where(surveyed, provinces.mse, np.nan_to_num(grid.values(direct, "variance")))
    of_all = divide((weights**2 * variances).sum(axis=0), weights.sum(axis=0) ** 2, otherwise=0.0)
    part = divide(independent(surveyed).mse, of_all, otherwise=0.0)
    design = total.grid.covariances(inputs.total_covariance, variance)
    return replace(total, within=independent(~surveyed).within + weighted(design, np.sqrt(part)))
