"""Unit-level models of a skewed outcome, on its logarithm."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.nonlinear.specification import LinkedUnitSpecification

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class LognormalSpecification(LinkedUnitSpecification):
    """`population` may be a frame with one row for each unit, and `data` may have a `weight`."""

    link = "log"

    shift: float = Field(
        default=0.0, description="Model log(y + shift). The estimates are of y itself."
    )
    non_positive: Literal["stop", "leave_out"] = Field(
        default="stop",
        description="What to do with units whose y + shift is zero or negative. With leave_out "
        "the estimates are means of the other units, and the notes count those left out.",
    )
    finite_population: bool = Field(
        default=True,
        description="Whether the sampled units' share of a known population counts as observed "
        "without error. The pipeline turns this off where a unit is itself only sampled.",
    )


class UnitAr1Log(LognormalSpecification):
    """`unit_ar1` on log y, with the lognormal mean: SAE-AR1 of Tanur and Kurnia (2022)."""

    name: Literal["unit_ar1_log"] = "unit_ar1_log"
    predictor: Literal["mean", "plain"] = Field(
        default="mean",
        description="mean is the expected value given the sample. plain is exp(x'b + v + u), "
        "which is too low.",
    )

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.nonlinear.lognormal import fit_lognormal

        return fit_lognormal(self, request)


class UnitAr1Me(LognormalSpecification):
    """`unit_ar1_log` with one covariate measured with error: SAE-AR1-ME of Tanur and Kurnia."""

    name: Literal["unit_ar1_me"] = "unit_ar1_me"
    predictor: Literal["mean", "paper"] = Field(
        default="mean",
        description="mean conditions on each area's observed covariate. paper is equation (28) "
        "of Tanur and Kurnia (2022), which gives every area the covariate's average.",
    )

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.nonlinear.lognormal_me import fit_with_measured_covariate

        return fit_with_measured_covariate(self, request)
