"""The published figures of provinces, and of all provinces together."""

from dataclasses import dataclass

import numpy as np

from panelsae.benchmarking.grid import (
    Floats,
    Grid,
    diagonal,
    divide,
    first_known,
    last_known,
    weighted,
    with_diagonal,
)
from panelsae.benchmarking.targets import Targets

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Series:
    """Figures by place and period, with each place's covariance over time."""

    figure: Floats
    covariance: Floats

    @property
    def se(self) -> Floats:
        return np.sqrt(diagonal(self.covariance))


def aggregation_shares(grid: Grid, covered: Floats, denominators: Floats) -> Floats:
    """The areas' shares in their province; where it has none, those last known."""
    shares = grid.shares(covered)
    lacking = (grid.sum(shares) == 0)[grid.province_of]
    return np.where(lacking, grid.shares(last_known(denominators)), shares)


def province_series(targets: Targets, model: Series, mean_of_areas: Floats) -> Series:
    """The targets, and the mean of the areas where there is none.

    A sample in which nobody or everybody has the trait has a design variance of 0, which is not
    its error. There, and where it has no variance, the error is found as an area's is.
    """
    figure = first_known(targets.figure, mean_of_areas)
    design_se = np.sqrt(diagonal(targets.covariance))
    stated = targets.official | (targets.survey & (design_se > _ROUNDING * np.abs(figure)))
    modelled = np.isnan(targets.figure)
    covariance = weighted(targets.covariance, stated.astype(float)) + weighted(
        model.covariance, modelled.astype(float)
    )
    from_model = model.se**2 + (figure - model.figure) ** 2
    return Series(figure, with_diagonal(covariance, np.where(stated, design_se**2, from_model)))


def total_series(provinces: Series, denominators: Floats) -> Series:
    """The provinces' weighted mean, as one place. Their errors are taken as independent.

    A province that never has a denominator stays outside, as such an area does.
    """
    weights = np.nan_to_num(last_known(denominators))
    if len(weights) == 1:
        return provinces
    shares = divide(weights, weights.sum(axis=0))
    figure = np.where(shares == 0, 0, shares * provinces.figure).sum(axis=0, keepdims=True)
    return Series(figure, weighted(provinces.covariance, shares).sum(axis=0, keepdims=True))


def total_of(values: Floats) -> Floats:
    """The sum over the provinces that ever have a value; NaN in a period when one lacks it."""
    ever = ~np.isnan(values).all(axis=1)
    total: Floats = (values[ever] if ever.any() else values).sum(axis=0, keepdims=True)
    return total
