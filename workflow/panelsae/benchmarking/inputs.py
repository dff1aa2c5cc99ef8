"""What benchmarking starts from."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.benchmarking.grid import Floats, Grid, diagonal, weighted, with_diagonal


@dataclass(frozen=True)
class BenchmarkInputs:
    """Tables as the survey and fit stages write them, then the user's own, once read.

    `covariance`, that of the areas' direct estimates, serves only where a province has no direct
    estimate of its own, so that one is made from its areas'.
    """

    areas: pd.DataFrame
    predictions: pd.DataFrame
    direct: pd.DataFrame
    error_covariance: pd.DataFrame | None = None
    direct_provinces: pd.DataFrame | None = None
    province_covariance: pd.DataFrame | None = None
    covariance: pd.DataFrame | None = None
    official: pd.DataFrame | None = None
    denominators: pd.DataFrame | None = None


@dataclass(frozen=True)
class Prediction:
    """The model's figures, and the covariance of their errors.

    within: areas x periods x periods. shared: areas x periods x factors; the errors of two areas
    in one province and period covary by the dot product of their factors.
    """

    model: Floats
    within: Floats
    shared: Floats

    @property
    def mse(self) -> Floats:
        return diagonal(self.within)

    def covariance_with_mean(self, grid: Grid, shares: Floats) -> Floats:
        """How each area's error covaries with that of its province's weighted mean."""
        own = np.maximum(self.mse - np.sum(self.shared**2, axis=2), 0)
        common = grid.sum(shares[:, :, None] * self.shared)[grid.province_of]
        covariance: Floats = own * shares + np.sum(self.shared * common, axis=2)
        return covariance

    def mean(self, grid: Grid, shares: Floats) -> tuple[Floats, Floats]:
        """Each province's weighted mean, NaN without weights, and its covariance over time."""
        known = grid.sum(shares) > 0
        variances = grid.sum(shares * self.covariance_with_mean(grid, shares))
        over_time = grid.sum(weighted(self.within, shares))
        return (
            np.where(known, grid.sum(shares * self.model), np.nan),
            with_diagonal(over_time, np.where(known, np.maximum(variances, 0), np.nan)),
        )


def read_prediction(inputs: BenchmarkInputs, grid: Grid) -> Prediction:
    table, axes = inputs.predictions, grid.areas
    factors = [name for name in table if str(name).startswith("shared_")]
    shared = np.zeros((*axes.shape, len(factors)))
    for position, name in enumerate(factors):
        shared[:, :, position] = np.nan_to_num(axes.values(table, str(name)))
    within = axes.covariance(inputs.error_covariance, axes.values(table, "mse"))
    return Prediction(axes.values(table, "model"), within, shared)
