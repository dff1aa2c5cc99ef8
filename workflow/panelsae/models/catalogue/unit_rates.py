"""Unit-level models of a rate: `events` of `trials`, or a rate with its effective `size`."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field, PositiveFloat

from panelsae.models.nonlinear.specification import LinkedUnitSpecification
from panelsae.models.specification import Maximum

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class UnitAr1Logit(LinkedUnitSpecification):
    """`unit_ar1` on log((r + 1/2) / (n - r + 1/2)), of Surida, Kurnia and Muchlisoh."""

    link = "logit"

    name: Literal["unit_ar1_logit"] = "unit_ar1_logit"
    predictor: Literal["mean", "plain"] = Field(
        default="mean",
        description="mean averages over the errors and undoes the 1/2. plain is the paper's "
        "inverse logit, which is biased.",
    )
    maximum: Maximum = 1.0

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.nonlinear.empirical_logit import fit_empirical_logit

        return fit_empirical_logit(self, request)


class UnitAr1Binomial(LinkedUnitSpecification):
    """r ~ Binomial(n, expit(x'b + v + u)), by maximum likelihood with Laplace's approximation."""

    link = "logit"

    name: Literal["unit_ar1_binomial"] = "unit_ar1_binomial"
    predictor: Literal["mode", "mean"] = Field(
        default="mode",
        description="mode is the rate at the likeliest effects. mean averages the rate over what "
        "the sample leaves unknown, which matters where it says little; the pipeline uses it.",
    )
    dispersion: PositiveFloat | Literal["estimated"] = Field(
        default=1.0,
        description="Events and trials are divided by this: a unit's error variance, beside any "
        "panel effect, over the binomial one. The pipeline has it estimated.",
    )
    maximum: Maximum = 1.0

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.nonlinear.binomial import fit_binomial

        return fit_binomial(self, request)
