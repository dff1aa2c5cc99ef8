"""Units over time: v + u for as many periods as there are."""

from typing import Literal

from panelsae.errors import InputError, Problem
from panelsae.models.effects import AreaEffect, EffectStructure, StationaryAr1
from panelsae.models.families.pooling import rao_yu_rho
from panelsae.models.inputs.columns import numbered, require_columns
from panelsae.models.inputs.unit_data import UnitData, read_unit_data
from panelsae.models.request import FitRequest


def read_series(
    request: FitRequest,
    rho: float | Literal["rao_yu"] | None,
    panel_effect: bool,
    *,
    dated: bool = False,
) -> tuple[UnitData, EffectStructure]:
    """The units, and the richest structure that their periods identify.

    dated: the column `period` must be there, even for one period.
    """
    data = numbered(request.data, "data")
    require_columns(data, ["period"] * dated, "data")
    periods = data["period"].nunique() if "period" in data else 1
    units = read_unit_data(request, over_time=periods > 1, groupings=["panel"] * panel_effect)
    if periods == 1 and units.grid.shape[1] > 1:
        cause = "it has periods other than the only one with a sample"
        raise InputError(Problem("population", cause, "Keep that period's rows alone."))
    if periods == 1:
        note = "With one period, or no column period, the model has no effect over time."
        return units.noted(note), AreaEffect(units.grid.times)
    if periods == 2 and rho in (None, "rao_yu"):
        units, rho = units.noted("Two periods cannot identify rho, so it is fixed at 0."), 0.0
    if rho == "rao_yu":
        rho = rao_yu_rho(units.weighted(), request.method)
        if rho is None:
            note = "The Rao-Yu fit finds no movement over time, so rho is fixed at 0."
            units, rho = units.noted(note), 0.0
    return units, StationaryAr1(units.grid.times, rho)
