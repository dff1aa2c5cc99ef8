"""The basic unit-level model."""

from typing import TYPE_CHECKING, Literal

from panelsae.models.specification import ModelSpecification

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class NestedError(ModelSpecification):
    """y = x'b + v + e, of Battese, Harter and Fuller (1988)."""

    level = "unit"
    over_time = False

    name: Literal["nested_error"] = "nested_error"

    def fit(self, request: "FitRequest") -> "FitResult":
        from panelsae.models.effects import AreaEffect
        from panelsae.models.unit_data import read_units
        from panelsae.models.unit_level import UnitModel, unit_result

        units = read_units(request, over_time=False)
        model = UnitModel(units, AreaEffect(units.grid.times), request.method)
        return unit_result(self.name, request, model)
