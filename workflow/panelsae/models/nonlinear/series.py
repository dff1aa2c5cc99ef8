"""v + u for as many periods as there are."""

from dataclasses import replace

from panelsae.models.effects import AreaEffect, EffectStructure, StationaryAr1
from panelsae.models.nonlinear.specification import LinkedUnitSpecification
from panelsae.models.request import FitRequest
from panelsae.models.unit_data import UnitData, read_units


def read_series(
    specification: LinkedUnitSpecification, request: FitRequest
) -> tuple[UnitData, EffectStructure]:
    """The units, and the richest structure that their periods identify."""
    data, rho = request.data, specification.rho
    periods = data["period"].nunique() if "period" in data else 1
    units = read_units(request, over_time=periods > 1, panels=specification.panel_effect)
    if periods == 1:
        note = "With one period the model has an area effect and no effect over time."
        return noted(units, note), AreaEffect(units.grid.times)
    if periods == 2 and rho is None:
        units, rho = noted(units, "Two periods cannot identify rho, so it is fixed at 0."), 0.0
    return units, StationaryAr1(units.grid.times, rho)


def noted(units: UnitData, *notes: str) -> UnitData:
    return replace(units, notes=(*units.notes, *notes))
