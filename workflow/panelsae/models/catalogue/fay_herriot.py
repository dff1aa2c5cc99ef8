"""The basic area-level model."""

from typing import TYPE_CHECKING, Literal

from panelsae.models.specification import AreaLevelSpecification

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class FayHerriot(AreaLevelSpecification):
    """direct = x'b + c v + e, of Fay and Herriot (1979); c is the column `multiplier`, or 1."""

    over_time = False

    name: Literal["fay_herriot"] = "fay_herriot"

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.area_level import fit_area_model
        from panelsae.models.effects import AreaEffect

        return fit_area_model(self, request, AreaEffect)
