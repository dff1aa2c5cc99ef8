"""log(y / (maximum - y)), for rates."""

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import expit, logit

from panelsae.errors import InputError, Problem
from panelsae.models.arrays import Floats
from panelsae.models.scales import ResponseScale

_NODES, _WEIGHTS = hermegauss(20)
_LARGEST_LOGIT = 200.0


class Scale(ResponseScale):
    def link(self, y: Floats) -> Floats:
        if count := int(((y <= 0) | (y >= self.maximum)).sum()):
            cause = (
                f"{count} of {y.size} direct estimates are not strictly between 0 and "
                f"{self.maximum:g}, and have no logit"
            )
            remedy = (
                "Set the option maximum to 100 for percentages. Write a rate of r in n that is "
                "on a bound as (r + 1/2) / (n + 1), or fit the counts with unit_ar1_binomial."
            )
            raise InputError(Problem("data", cause, remedy))
        return np.asarray(logit(y / self.maximum))

    def inverse(self, eta: Floats) -> Floats:
        return np.asarray(self.maximum * expit(eta))

    def slope(self, eta: Floats) -> Floats:
        return np.asarray(self.maximum * expit(eta) * expit(-eta))

    def expected(self, eta: Floats, variance: Floats) -> Floats:
        return self.maximum * mean_expit(eta, variance)


def mean_expit(eta: Floats, variance: Floats | float) -> Floats:
    """The mean of expit(x) for a normal x, by Gauss-Hermite quadrature."""
    return np.asarray(_at_nodes(eta, variance) @ _WEIGHTS / _WEIGHTS.sum())


def mean_expit_slope(eta: Floats, variance: Floats | float) -> Floats:
    """The derivative of `mean_expit` in eta."""
    # By symmetry, on the side where 1 - rate keeps its precision.
    rates = _at_nodes(-np.minimum(np.abs(eta), _LARGEST_LOGIT), variance)
    return np.asarray((rates * (1 - rates)) @ _WEIGHTS / _WEIGHTS.sum())


def _at_nodes(eta: Floats, variance: Floats | float) -> Floats:
    return np.asarray(expit(eta[..., None] + np.sqrt(variance)[..., None] * _NODES))
