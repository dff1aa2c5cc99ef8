"""Area-level models over time, which differ in how the area-by-period effect moves."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.specification import AreaLevelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult

_RHO = "The autocorrelation: estimated with the variances unless it is given."


class _AreaSeries(AreaLevelSpecification):
    over_time = True
    uses_sampling_covariance = True


class RaoYu(_AreaSeries):
    """direct = x'b + v + u + e, with u a stationary AR(1), of Rao and Yu (1994)."""

    name: Literal["rao_yu"] = "rao_yu"
    rho: StationaryRho | None = Field(default=None, description=_RHO)

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import StationaryAr1

        return fit_area_model(self, request, lambda times: StationaryAr1(times, self.rho))


class RaoYuGeneral(_AreaSeries):
    """`rao_yu` with u = 0 one period before the first, so that rho may pass 1."""

    name: Literal["rao_yu_general"] = "rao_yu_general"
    rho: float | None = Field(default=None, description=_RHO)

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import Ar1FromZero

        return fit_area_model(self, request, lambda times: Ar1FromZero(times, self.rho))


class Dynamic(_AreaSeries):
    """direct = x'b + rho^(t-1) v + u + e, with u = 0 at first, of Fay and Diallo (2012)."""

    name: Literal["dynamic"] = "dynamic"
    rho: float | None = Field(default=None, description=_RHO)

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import DynamicAr1

        return fit_area_model(self, request, lambda times: DynamicAr1(times, self.rho))


class RandomWalk(_AreaSeries):
    """`rao_yu` with u a random walk from 0 one period before the first."""

    name: Literal["random_walk"] = "random_walk"

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import Ar1FromZero

        return fit_area_model(self, request, lambda times: Ar1FromZero(times, rho=1.0))
