"""The published figures of provinces."""

import numpy as np

from panelsae.arrays import Floats, diagonal, first_known, weighted, with_diagonal
from panelsae.benchmarking.targets import Targets
from panelsae.cells import Nesting
from panelsae.prediction import Prediction
from panelsae.totals import last_known

_ROUNDING = 1e-9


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
    stated = targets.official | (targets.survey & (design_se > _ROUNDING * np.abs(figure)))
    modelled = np.isnan(targets.figure)
    covariance = weighted(targets.covariance, stated.astype(float)) + weighted(
        model.within, modelled.astype(float)
    )
    from_model = model.se**2 + (figure - model.estimate) ** 2
    variances = np.where(stated, design_se**2, from_model)
    return Prediction.independent(model.grid, figure, with_diagonal(covariance, variances))
