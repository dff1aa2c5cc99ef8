"""Area-level models in which neighbouring areas have similar effects."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.specification import AreaLevelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class SarSpecification(AreaLevelSpecification):
    """v = (I - spatial_rho W)^-1 u, where W is the neighbours' weights with rows that sum to 1."""

    needs_neighbours = True

    spatial_rho: StationaryRho | None = Field(
        default=None,
        description="The spatial autocorrelation: estimated with the variances unless it is given.",
    )
    bias_term: bool = Field(
        default=True,
        description="Whether the analytic MSE is corrected for the bias of its leading term. "
        "Without it the MSE is g1 + g2 + 2 g3, as in Apriliansyah and Wulansari (2021).",
    )


class Spatial(SarSpecification):
    """`fay_herriot` with SAR area effects, of Pratesi and Salvati (2008)."""

    over_time = False

    name: Literal["spatial"] = "spatial"
    unsampled: Literal["neighbours", "synthetic"] = Field(
        default="neighbours",
        description="neighbours predicts an area without an estimate from its covariates and its "
        "neighbours. synthetic leaves such areas, and those with a sampling variance of zero, out "
        "of the fit and of W, and gives them x'b, as Apriliansyah and Wulansari (2021) do.",
    )

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.spatial.fitting import fit_spatial

        return fit_spatial(self, request, synthetic=self.unsampled == "synthetic")


class SpatioTemporal(SarSpecification):
    """`rao_yu` with SAR area effects, of Marhuenda, Molina and Morales (2013)."""

    over_time = True
    uses_sampling_covariance = True

    name: Literal["spatio_temporal"] = "spatio_temporal"
    rho: StationaryRho | None = Field(
        default=None,
        description="The autocorrelation over time: estimated with the variances unless given.",
    )

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.effects import StationaryAr1
        from panelsae.models.spatial.fitting import fit_spatial

        return fit_spatial(self, request, lambda times: StationaryAr1(times, self.rho))
