"""Unit-level models with an area effect and an AR(1) area-by-period effect."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.specification import Maximum, ModelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class _UnitAr1Family(ModelSpecification):
    level = "unit"
    over_time = True

    rho: StationaryRho | Literal["rao_yu"] | None = Field(
        default=None,
        description="The autocorrelation: estimated with the variances unless it is a number "
        "between -1 and 1, or rao_yu to take it from a Rao-Yu fit to the cell means.",
    )
    scale: Literal["linear", "linearised_logit"] = Field(
        default="linear",
        description="linearised_logit fits a rate by pseudo-likelihood, so that its variance "
        "grows with its level and its estimates stay in range.",
    )
    maximum: Maximum = 1.0

    def _fit(self, request: "FitRequest", panels: bool, lasting_share: float = 0.0) -> "FitResult":
        from panelsae.models.effects import StationaryAr1
        from panelsae.models.linearised import LinearisedLogit
        from panelsae.models.pooling import rao_yu_rho
        from panelsae.models.unit_data import read_units
        from panelsae.models.unit_level import UnitModel, unit_result

        units = read_units(request, over_time=True, panels=panels)
        rho = rao_yu_rho(units, request) if self.rho == "rao_yu" else self.rho
        effects = StationaryAr1(units.grid.times, rho)
        model = UnitModel(units, effects, request.method)
        if self.scale == "linearised_logit":
            model = LinearisedLogit(units, effects, request.method, self.maximum)
        return unit_result(self.name, request, model.with_lasting_error(lasting_share))


class UnitAr1(_UnitAr1Family):
    """y = x'b + v + u + e, with u a stationary AR(1): Model-1 of Muchlisoh et al. (2017)."""

    name: Literal["unit_ar1"] = "unit_ar1"

    def fit(self, request: "FitRequest") -> "FitResult":
        return self._fit(request, panels=False)


class UnitAr1Panel(_UnitAr1Family):
    """`unit_ar1` with an effect for each panel in each area, for errors that persist."""

    name: Literal["unit_ar1_panel"] = "unit_ar1_panel"
    lasting_share: float = Field(
        default=0.0,
        ge=0,
        lt=1,
        description="The correlation of the sampling errors between periods that share no panel: "
        "above 0 where households rotate within clusters that stay.",
    )

    def fit(self, request: "FitRequest") -> "FitResult":
        return self._fit(request, panels=True, lasting_share=self.lasting_share)
