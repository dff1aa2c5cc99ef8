"""What an observed covariate W = w + error says about the true w (regression calibration).

w is normal around a regression on the exact covariates, with one part for the area and one for
each measurement. Periods of an area with the same W and variance share one measurement.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from panelsae.arrays import Flags, Floats, diagonal, outer
from panelsae.errors import InputError, Problem

# The true values keep at least this share of the typical error variance.
_LEAST_SIGNAL = 0.02


@dataclass(frozen=True)
class TrueCovariate:
    """w given W, on the grid; and w's variance around its regression, with its standard error.

    reliability: the share of that variance which the measurements reveal, on average.
    """

    mean: Floats
    covariance: Floats
    sigma2_w: float
    sigma2_w_se: float
    reliability: float
    has_signal: bool


def true_covariate_of(
    observed: Floats, variance: Floats, exact: Floats, known: Flags
) -> TrueCovariate:
    """`exact` is (areas, T, columns). Cells that are not `known` get placeholders."""
    observed, variance = np.where(known, observed, 0), np.where(known, variance, np.inf)
    same = equal_periods(observed) & equal_periods(variance)
    measured = np.isfinite(variance)
    first = measured & (same.argmax(axis=2) == np.arange(observed.shape[1]))
    exact = same @ exact / same.sum(axis=2, keepdims=True)
    exact = np.concatenate([np.ones_like(exact[..., :1]), exact], axis=2)
    sigma2_w, coefficients, has_signal = _moments(observed[first], variance[first], exact[first])
    expected = exact @ coefficients
    residuals = np.where(measured, observed - expected, 0)

    pairs = outer(first.astype(float)) * ~same
    lasting = float((outer(residuals) * pairs).sum() / max(pairs.sum(), 1))
    lasting = float(np.clip(lasting, 0, sigma2_w)) if pairs.any() else sigma2_w
    prior = lasting + (sigma2_w - lasting) * same
    errors = same * outer(np.sqrt(np.where(measured, variance, 0)))
    seen = outer(first.astype(float))
    total = (prior + errors) * seen
    gain = prior @ (np.linalg.pinv(total, hermitian=True) * seen)
    covariance = prior - gain @ prior
    return TrueCovariate(
        expected + np.matvec(gain, residuals),
        (covariance + covariance.mT) / 2,
        sigma2_w,
        float(np.sqrt(2 / ((sigma2_w + variance[first]) ** -2.0).sum())),
        float(1 - diagonal(covariance)[first].mean() / sigma2_w),
        has_signal,
    )


def equal_periods(values: Floats) -> Flags:
    """Within rounding, as a mean of equal values need not equal them to the last digit."""
    return np.isclose(values[:, :, None], values[:, None, :], rtol=1e-10, atol=0)


def _moments(observed: Floats, variance: Floats, exact: Floats) -> tuple[float, Floats, bool]:
    """The variance at which the weighted squared residuals equal their degrees of freedom."""
    lengths = np.maximum(np.linalg.norm(exact, axis=0), 1e-300)
    degrees = len(observed) - (np.linalg.matrix_rank(exact / lengths) if len(observed) else 0)
    if degrees < 2 or np.ptp(observed) == 0:
        cause = "too few areas have a measurement of their own to tell the true values' spread"
        raise InputError(Problem("the covariate with error", cause, "Leave it out, or add areas."))

    def regression(sigma2: float) -> tuple[Floats, float]:
        root = 1 / np.sqrt(sigma2 + variance)
        solution = np.linalg.lstsq(exact / lengths * root[:, None], observed * root, rcond=1e-9)[0]
        coefficients = np.asarray(solution / lengths)
        return coefficients, float(
            (((observed - exact @ coefficients) * root) ** 2).sum() - degrees
        )

    spread = float(np.var(observed)) * len(observed) / degrees
    least = max(_LEAST_SIGNAL * float(np.median(variance)), 1e-12 * spread)
    if regression(least)[1] <= 0:
        return least, regression(least)[0], False
    sigma2 = float(
        brentq(lambda value: regression(value)[1], least, 2 * spread, xtol=1e-12 * spread)
    )
    return sigma2, regression(sigma2)[0], True
