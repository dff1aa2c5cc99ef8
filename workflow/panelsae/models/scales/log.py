"""log y, for skewed means."""

import numpy as np

from panelsae.errors import InputError, Problem
from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.scales import ResponseScale


class Scale(ResponseScale):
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

    def errors(self, eta: Floats, within: Floats, shared: Floats) -> tuple[Floats, Floats]:
        return lognormal_errors(np.exp(eta + diagonal(within) / 2), within, shared)


def lognormal_errors(mean: Floats, within: Floats, shared: Floats) -> tuple[Floats, Floats]:
    """The covariances of lognormal values with this mean, from those of their logs."""
    # An overflow gives an infinite MSE, which `assemble` reports.
    with np.errstate(over="ignore"):
        return np.expm1(within) * outer(mean), shared * mean[..., None]
