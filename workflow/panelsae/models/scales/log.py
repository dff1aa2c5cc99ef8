"""log y, for skewed means."""

import numpy as np

from panelsae.errors import InputError, Problem
from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.scales import ResponseScale


class Scale(ResponseScale):
    def link(self, y: Floats) -> Floats:
        if count := int((y <= 0).sum()):
            cause = f"{count} of {y.size} direct estimates are zero or negative, and have no log"
            remedy = (
                "Shift them all by a constant, leave these out (an empty estimate is predicted), "
                "or use the linear scale."
            )
            raise InputError(Problem("data", cause, remedy))
        return np.log(y)

    def inverse(self, eta: Floats) -> Floats:
        return np.exp(eta)

    def slope(self, eta: Floats) -> Floats:
        return np.exp(eta)

    def expected(self, eta: Floats, variance: Floats) -> Floats:
        return np.exp(eta + variance / 2)

    def errors(self, eta: Floats, within: Floats, shared: Floats) -> tuple[Floats, Floats]:
        return lognormal_errors(self.expected(eta, diagonal(within)), within, shared)


def lognormal_errors(mean: Floats, within: Floats, shared: Floats) -> tuple[Floats, Floats]:
    """The covariances of lognormal values with this mean, from those of their logs."""
    # An overflow gives an infinite MSE, which `assemble` reports.
    with np.errstate(over="ignore"):
        return np.expm1(within) * outer(mean), shared * mean[..., None]
