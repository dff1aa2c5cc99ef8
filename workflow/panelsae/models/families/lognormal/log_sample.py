"""Units with a positive outcome, their weights, and the frame that they were drawn from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem
from panelsae.models.effects import EffectStructure
from panelsae.models.families.lognormal.box_cox import (
    BoxCox,
    Choice,
    estimated_power,
    estimated_shift,
)
from panelsae.models.families.lognormal.frame import Frame, cells_of_frame, read_frame
from panelsae.models.families.series import read_series
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.formula import parse_formula
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import FitRequest, Method


@dataclass(frozen=True)
class LogSample:
    """`units.y` is y + shift. `left_out` counts the units where that was not positive.

    estimated: those of shift and box_cox that were chosen from the data.
    """

    units: UnitData
    structure: EffectStructure
    frame: Frame | None
    scale: BoxCox
    left_out: int
    estimated: Mapping[str, float]

    @property
    def shift(self) -> float:
        return self.scale.shift

    @cached_property
    def y(self) -> Floats:
        return self.units.table[self.units.response].to_numpy(float)

    @cached_property
    def z(self) -> Floats:
        return self.scale.forward(self.y)

    @cached_property
    def share(self) -> Floats:
        """Each unit's part in its cell's mean."""
        weight = np.ones(len(self.units.y)) if self.units.weight is None else self.units.weight
        return np.asarray(weight / np.bincount(self.units.cell, weight)[self.units.cell])

    @cached_property
    def logged(self) -> UnitData:
        """What the linear model is fitted to."""
        return replace(self.units, y=self.z).weighted()

    def model(self, method: Method, lasting_share: float) -> UnitModel:
        return UnitModel(self.logged, self.structure, method).with_lasting_error(lasting_share)

    @property
    def likelihood_of(self) -> str:
        """With its Jacobian, an unweighted likelihood is a density of y, as the linear model's."""
        units = f"units, less {self.left_out} that have no log" if self.left_out else "units"
        scale = f"the power {self.scale.power:g} of " if self.scale.power else "log"
        weighted = f"weighted {scale}(y + {self.shift:g}) of {units}"
        return units if self.units.weight is None else weighted


def read_log_sample(
    request: FitRequest,
    rho: float | None,
    panel_effect: bool,
    *,
    shift: Choice,
    power: Choice,
    leave_out: bool,
    finite_population: bool,
) -> LogSample:
    formula = parse_formula(request.formula)
    cells = cells_of_frame(request.population, formula)
    by_cell = request if cells is None else replace(request, population=cells)
    units, structure = read_series(by_cell, rho, panel_effect)
    estimated = {}
    if shift == "estimated":
        shift = estimated["shift"] = estimated_shift(units)
    usable = units.y + shift > 0
    if left_out := int((~usable).sum()):
        counted = _counted(units, left_out, shift)
        if not leave_out:
            raise InputError(Problem("data", f"{counted}, and has no log", _REMEDY))
        units, structure = read_series(
            replace(by_cell, data=request.data[usable]), rho, panel_effect
        )
        units = units.noted(f"{counted}, which are left out: the estimates are means of the rest.")
    frame = None
    if cells is not None and request.population is not None:
        units, frame = read_frame(units, request.population, formula)
    if not finite_population:
        units = replace(units, population_size=np.full(units.grid.shape, np.inf))
    if power == "estimated":
        power = estimated["box_cox"] = estimated_power(units, shift)
    scale = BoxCox.of(units.y, shift, power)
    units = replace(units, y=units.y + shift)
    return LogSample(units, structure, frame, scale, left_out, estimated)


_REMEDY = (
    "Set the model's option shift, to model log(y + shift); or set non_positive: leave_out, "
    "to leave them out and estimate the mean of the rest."
)


def _counted(units: UnitData, count: int, shift: float) -> str:
    value = f"{units.response} + {shift:g}" if shift else units.response
    return f"{value} is zero or negative in {count} of {len(units.y)} units"
