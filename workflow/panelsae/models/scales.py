"""Response scales for direct estimates: y as it is, its log, or its logit."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import expit, logit

from panelsae.arrays import Floats, outer
from panelsae.errors import InputError, Problem
from panelsae.models.inputs.area_data import AreaData
from panelsae.prediction import Prediction

_NODES, _WEIGHTS = hermegauss(20)
_LARGEST_LOGIT = 200.0


class ResponseScale(ABC):
    """A transform of y and the way back. `variance` is always that of a predicted eta."""

    name: ClassVar[str]

    def __init__(self, maximum: float, shift: float = 0.0) -> None:
        self.maximum, self.shift = maximum, shift

    @abstractmethod
    def link(self, y: Floats) -> Floats:
        """eta, the value on the model's scale."""

    @abstractmethod
    def inverse(self, eta: Floats) -> Floats:
        """The true value at eta."""

    @abstractmethod
    def slope(self, eta: Floats) -> Floats:
        """The derivative of `inverse`."""

    def transform(self, areas: AreaData) -> AreaData:
        """The estimates and, by the delta method, their covariances on the model's scale."""
        eta, slope = np.zeros(areas.y.shape), np.ones(areas.y.shape)
        eta[areas.sampled] = self.link(areas.y[areas.sampled])
        slope[areas.sampled] = self.slope(eta[areas.sampled])
        return replace(areas, y=eta, covariance=areas.covariance / outer(slope))

    @property
    def likelihood_of(self) -> str:
        on_scale = "" if self.name == "linear" else f"{self.name} of "
        return f"{on_scale}direct estimates" + (f" plus {self.shift:g}" if self.shift else "")

    def expected(self, eta: Floats, variance: Floats) -> Floats:
        """The estimate to publish."""
        return self.inverse(eta)

    def errors(self, of_eta: Prediction, estimate: Floats) -> Prediction:
        """`estimate`, with the errors of eta taken to the scale of y."""
        return of_eta.rescaled(estimate, self.slope(of_eta.estimate))


class LinearScale(ResponseScale):
    name = "linear"

    def link(self, y: Floats) -> Floats:
        return y

    def inverse(self, eta: Floats) -> Floats:
        return eta

    def slope(self, eta: Floats) -> Floats:
        return np.ones_like(eta)


class LogScale(ResponseScale):
    name = "log"

    def link(self, y: Floats) -> Floats:
        if count := int((y + self.shift <= 0).sum()):
            shifted = " after the shift" if self.shift else ""
            cause = (
                f"{count} of {y.size} direct estimates are zero or negative{shifted}, "
                "and have no log"
            )
            remedy = (
                "Raise the option shift, use the linear scale, or leave these out: an empty "
                "estimate is predicted, and in a config `zero_variances: leave_out` drops those "
                "whose variance is zero."
            )
            raise InputError(Problem("data", cause, remedy))
        return np.log(y + self.shift)

    def inverse(self, eta: Floats) -> Floats:
        return np.exp(eta) - self.shift

    def slope(self, eta: Floats) -> Floats:
        return np.exp(eta)

    def expected(self, eta: Floats, variance: Floats) -> Floats:
        return self.inverse(eta + variance / 2)

    def errors(self, of_eta: Prediction, estimate: Floats) -> Prediction:
        return replace(
            lognormal(of_eta, np.exp(of_eta.estimate + of_eta.mse / 2)), estimate=estimate
        )


def lognormal(of_logs: Prediction, mean: Floats) -> Prediction:
    """Lognormal values with this mean, and the covariances that follow from those of their logs."""
    # An overflow gives an infinite MSE, which the driver reports.
    with np.errstate(over="ignore"):
        return replace(of_logs, within=np.expm1(of_logs.within)).rescaled(mean, mean)


class LogitScale(ResponseScale):
    name = "logit"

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


def response_scale(name: str, maximum: float = 1.0, shift: float = 0.0) -> ResponseScale:
    kinds: list[type[ResponseScale]] = [LinearScale, LogScale, LogitScale]
    return next(kind for kind in kinds if kind.name == name)(maximum, shift)
