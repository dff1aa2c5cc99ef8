"""An area-level model that takes its sampling variances from the units."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.specification import ModelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class RaoYuPooled(ModelSpecification):
    """`rao_yu` on cell means with variance sigma2_e / n: Model-2 of Muchlisoh et al. (2017)."""

    level = "unit"
    over_time = True

    name: Literal["rao_yu_pooled"] = "rao_yu_pooled"
    rho: StationaryRho | Literal["rao_yu"] | None = Field(
        default=None,
        description="The autocorrelation: estimated with the variances unless it is a number "
        "between -1 and 1, or rao_yu to take it from a Rao-Yu fit to the cell means.",
    )

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.effects import StationaryAr1
        from panelsae.models.pooling import fit_pooled, rao_yu_rho
        from panelsae.models.unit_data import read_units

        units = read_units(request, over_time=True)
        rho = rao_yu_rho(units, request) if self.rho == "rao_yu" else self.rho
        return fit_pooled(self.name, request, units, StationaryAr1(units.grid.times, rho))
