"""The area-level model for covariates that are themselves estimates."""

from typing import TYPE_CHECKING, Literal

from panelsae.models.specification import AreaLevelSpecification

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class FayHerriotMe(AreaLevelSpecification):
    """`fay_herriot` with error variances `<covariate>_variance`, of Ybarra and Lohr (2008)."""

    over_time = False

    name: Literal["fay_herriot_me"] = "fay_herriot_me"

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.nonlinear.ybarra_lohr import fit_ybarra_lohr

        return fit_ybarra_lohr(self, request)
