"""The one result type of every model."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray


@dataclass(frozen=True)
class OptimiserRecord:
    """How the variance parameters were found. A fit that did not converge raises instead."""

    algorithm: str
    starts: int
    iterations: int
    gradient_norm: float
    at_bound: tuple[str, ...]


@dataclass(frozen=True)
class PredictionError:
    """The covariance of the estimates' errors, on the scale of the estimates.

    Cells lie on the grid `areas` x `periods`; a model without time has the one period None.
    `within[i]` is area i's whole periods x periods covariance, with the MSEs on its diagonal.
    Errors in two areas covary through the estimated coefficients: `shared[i, s] @ shared[j, t]`.
    """

    areas: tuple[object, ...]
    periods: tuple[object, ...]
    within: NDArray[np.float64]
    shared: NDArray[np.float64]


@dataclass(frozen=True)
class FitResult:
    """A fitted model.

    estimates: area, period (if the data has one), estimate, mse, sampled; by area, then period.
    components: the same rows; regression + area_effect + time_effect + other = estimate, where
        `other` holds a finite-population term or the curvature of a response scale.
    coefficients: term, estimate, se, on the model's scale.
    residuals: one row for each observation: area, period (if any), fitted, standardised.
    loglik: of `method`, constant included. ml_loglik: the full likelihood at the same parameters.
    likelihood_of: what the likelihood is a density of; criteria compare only where it is equal.
    notes: what a methodologist should know, such as a variance estimated at zero.
    """

    model: str
    method: str
    mse_method: str
    estimates: pd.DataFrame
    components: pd.DataFrame
    error: PredictionError
    coefficients: pd.DataFrame
    parameters: Mapping[str, float]
    residuals: pd.DataFrame
    loglik: float
    ml_loglik: float
    likelihood_of: str
    observations: int
    free_parameters: int
    optimiser: OptimiserRecord
    notes: tuple[str, ...]
