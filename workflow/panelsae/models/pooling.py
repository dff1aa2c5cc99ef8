"""Area-level fits to the cell means of units, as Muchlisoh et al. (2017) use them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.models.area_data import AreaData
from panelsae.models.area_level import AreaModel, area_result
from panelsae.models.arrays import Floats
from panelsae.models.basis import orthonormal_basis
from panelsae.models.effects import EffectStructure, StationaryAr1
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.scales import response_scale
from panelsae.models.unit_data import UnitData
from panelsae.models.unit_level import UnitModel


def fit_pooled(
    name: str, request: FitRequest, units: UnitData, structure: EffectStructure
) -> FitResult:
    """Rao-Yu with the sampling variance sigma2_e / n, sigma2_e being that of `unit_ar1`."""
    sigma2_e = UnitModel(units, structure, request.method).fit().scale
    model = AreaModel(
        _cell_means(units, np.full(units.grid.shape, sigma2_e)), structure, request.method
    )
    result = area_result(name, request, model, response_scale("linear"), "cell means of units")
    return replace(
        result,
        parameters={**result.parameters, "sigma2_e": sigma2_e},
        free_parameters=result.free_parameters + 1,
    )


def rao_yu_rho(units: UnitData, request: FitRequest) -> float:
    """rho of a Rao-Yu fit in which each cell's variance comes from the spread of its own units.

    A cell with one unit, or with equal units, takes the pooled variance.
    """
    deviations = units.y - units.cell_means(units.y, units.size).ravel()[units.cell]
    squares = units.counts * units.cell_means(units.size * deviations**2)
    degrees = np.maximum(units.counts - 1, 0)
    if not (varies := (degrees > 0) & (squares > 1e-12 * squares.max())).any():
        cause = "rho from a Rao-Yu fit needs cells with several units that differ, and has none"
        raise InputError(Problem("data", cause, "Give rho as a number, or let it be estimated."))
    variance = np.where(varies, squares / np.maximum(degrees, 1), squares.sum() / degrees.sum())
    model = AreaModel(_cell_means(units, variance), StationaryAr1(units.grid.times), request.method)
    return model.fit().parameters["rho"]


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
