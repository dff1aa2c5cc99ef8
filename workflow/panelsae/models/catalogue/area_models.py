"""Models of direct estimates. Each imports its numerical code only when it is fitted."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.specification import AreaLevelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.families.state_space.estimates import StateSpaceResult
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class FayHerriot(AreaLevelSpecification):
    """direct = x'b + c v + e, of Fay and Herriot (1979); c is the column `multiplier`, or 1."""

    over_time = False

    name: Literal["fay_herriot"] = "fay_herriot"

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import AreaEffect

        return fit_area_model(self, request, AreaEffect)


class FayHerriotMe(AreaLevelSpecification):
    """`fay_herriot` with error variances `<covariate>_variance`, of Ybarra and Lohr (2008)."""

    over_time = False

    name: Literal["fay_herriot_me"] = "fay_herriot_me"

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.area_level import areas_on_scale
        from panelsae.models.engine.driver import result_of
        from panelsae.models.families.ybarra_lohr import YbarraLohr

        fitted = YbarraLohr(*areas_on_scale(self, request), request.formula)
        return result_of(self.name, request, fitted)


_RHO = "The autocorrelation: estimated with the variances unless it is given."


class _AreaSeries(AreaLevelSpecification):
    over_time = True
    uses_sampling_covariance = True


class RaoYu(_AreaSeries):
    """direct = x'b + v + u + e, with u a stationary AR(1), of Rao and Yu (1994)."""

    name: Literal["rao_yu"] = "rao_yu"
    rho: StationaryRho | None = Field(default=None, description=_RHO)

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import StationaryAr1

        return fit_area_model(self, request, lambda times: StationaryAr1(times, self.rho))


class RaoYuGeneral(_AreaSeries):
    """`rao_yu` with u = 0 one period before the first, so that rho may pass 1."""

    name: Literal["rao_yu_general"] = "rao_yu_general"
    rho: float | None = Field(default=None, description=_RHO)

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import Ar1FromZero

        return fit_area_model(self, request, lambda times: Ar1FromZero(times, self.rho))


class Dynamic(_AreaSeries):
    """direct = x'b + rho^(t-1) v + u + e, with u = 0 at first, of Fay and Diallo (2012)."""

    name: Literal["dynamic"] = "dynamic"
    rho: float | None = Field(default=None, description=_RHO)

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import DynamicAr1

        return fit_area_model(self, request, lambda times: DynamicAr1(times, self.rho))


class RandomWalk(_AreaSeries):
    """`rao_yu` with u a random walk from 0 one period before the first."""

    name: Literal["random_walk"] = "random_walk"

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import Ar1FromZero

        return fit_area_model(self, request, lambda times: Ar1FromZero(times, rho=1.0))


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

    def _fit(self, request: FitRequest, rho: float | None, *, synthetic: bool) -> FitResult:
        from panelsae.models.area_level import areas_on_scale
        from panelsae.models.effects import StationaryAr1
        from panelsae.models.engine.driver import result_of
        from panelsae.models.families.spatial.fitting import SpatialAreas, without_zero_variances

        areas, scale = areas_on_scale(
            self, without_zero_variances(request) if synthetic else request
        )
        series = StationaryAr1(areas.grid.times, rho) if self.over_time else None
        fitted = SpatialAreas(
            areas,
            scale,
            request,
            series,
            spatial_rho=self.spatial_rho,
            bias_term=self.bias_term,
            synthetic=synthetic,
        )
        return result_of(self.name, request, fitted)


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

    def fit(self, request: FitRequest) -> FitResult:
        return self._fit(request, None, synthetic=self.unsampled == "synthetic")


class SpatioTemporal(SarSpecification):
    """`rao_yu` with SAR area effects, of Marhuenda, Molina and Morales (2013)."""

    over_time = True
    uses_sampling_covariance = True

    name: Literal["spatio_temporal"] = "spatio_temporal"
    rho: StationaryRho | None = Field(
        default=None,
        description="The autocorrelation over time: estimated with the variances unless given.",
    )

    def fit(self, request: FitRequest) -> FitResult:
        return self._fit(request, self.rho, synthetic=False)


Movement = Literal["fixed", "by_area", "mean_reverting", "random_walk"]


class StateSpace(AreaLevelSpecification):
    """direct = x'b(area, period) + e, of Pfeffermann and Burck (1990) and Sadik (2008)."""

    over_time = True

    name: Literal["state_space"] = "state_space"
    coefficients: dict[str, Movement] = Field(
        default_factory=dict,
        description="How the coefficient of each named term moves, as in {Intercept: random_walk, "
        "x: fixed}: fixed (one for all), by_area (constant over time), mean_reverting or "
        "random_walk. Unnamed, a 0/1 term such as a period effect is fixed, and others revert.",
    )
    rho: StationaryRho | None = Field(
        default=None,
        description="The autocorrelation of all mean-reverting coefficients; by default each has "
        "its own, estimated.",
    )
    series: Literal["smoothed", "filtered"] = Field(
        default="smoothed",
        description="Which series is the estimate: smoothed uses all periods, filtered only those "
        "up to its own.",
    )

    def fit(self, request: FitRequest) -> StateSpaceResult:
        from panelsae.models.area_level import areas_on_scale
        from panelsae.models.families.state_space.estimates import fit_state_space
        from panelsae.models.families.state_space.structure import VaryingCoefficients

        areas, scale = areas_on_scale(self, request)
        structure = VaryingCoefficients(areas, self.coefficients, self.rho)
        return fit_state_space(self.name, request, areas, scale, structure, self.series)
