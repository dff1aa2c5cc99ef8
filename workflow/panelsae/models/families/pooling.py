"""Area-level fits to the cell means of units, as Muchlisoh et al. (2017) use them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem
from panelsae.models.effects import EffectStructure, StationaryAr1
from panelsae.models.engine.driver import Summary, summarise
from panelsae.models.families.area_linear import AreaModel, LinearAreas
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.inputs.basis import orthonormal_basis
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import Method
from panelsae.models.scales import response_scale


class PooledMeans(LinearAreas):
    """Rao-Yu with the sampling variance sigma2_e / n, sigma2_e being that of `unit_ar1`."""

    def __init__(self, units: UnitData, structure: EffectStructure, method: Method) -> None:
        self._sigma2_e, self._notes = UnitModel(units, structure, method).fit().scale, units.notes
        self._of = units.description
        means = _cell_means(units, np.full(units.grid.shape, self._sigma2_e))
        super().__init__(AreaModel(means, structure, method), response_scale("linear"))

    def summary(self) -> Summary:
        summary = summarise(self.fitted, self.data.terms, f"cell means of {self._of}", self._notes)
        parameters = {**summary.parameters, "sigma2_e": self._sigma2_e}
        return replace(summary, parameters=parameters, free_parameters=summary.free_parameters + 1)


def rao_yu_rho(units: UnitData, method: Method) -> float | None:
    """rho of a Rao-Yu fit in which each cell's variance comes from the spread of its own units.

    A cell with one unit, or with equal units, takes the pooled variance. It is None where that fit
    finds no movement over time.
    """
    deviations = units.y - units.cell_means(units.y, units.size).ravel()[units.cell]
    squares = units.counts * units.cell_means(units.size * deviations**2)
    degrees = np.maximum(units.counts - 1, 0)
    if not (varies := (degrees > 0) & (squares > 1e-12 * squares.max())).any():
        cause = "rho from a Rao-Yu fit needs cells with several units that differ, and has none"
        raise InputError(Problem("data", cause, "Give rho as a number, or let it be estimated."))
    variance = np.where(varies, squares / np.maximum(degrees, 1), squares.sum() / degrees.sum())
    model = AreaModel(_cell_means(units, variance), StationaryAr1(units.grid.times), method)
    fitted = model.fit()
    return None if fitted.record.idle else fitted.parameters["rho"]


def _cell_means(units: UnitData, unit_variance: Floats) -> AreaData:
    """The direct estimates, whose covariates are those of the cell's population where known."""
    sampled = units.counts > 0
    sizes = units.counts * units.cell_means(units.size)
    variance = sampled * unit_variance / np.where(sampled, sizes, 1)
    x = np.where(units.wanted[..., None], units.target_x, units.cell_means(units.x, units.size))
    return AreaData(
        pd.DataFrame(units.grid.keys(np.flatnonzero(units.wanted))),
        units.grid,
        units.response,
        units.terms,
        units.cell_means(units.y, units.size),
        x,
        orthonormal_basis(x[sampled], units.terms),
        variance[..., None] * np.eye(units.grid.shape[1]),
        np.ones(units.grid.shape),
        sampled,
        units.wanted,
    )
