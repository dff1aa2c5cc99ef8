"""Area-level input, checked and laid on the grid, with the cells to predict."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, Indices, diagonal, outer
from panelsae.cells import PAIR, Grid
from panelsae.errors import InputError, Problem, listing
from panelsae.models.inputs.basis import Basis, orthonormal_basis
from panelsae.models.inputs.columns import (
    check_unique,
    numbered,
    numbers,
    positive_numbers,
    refuse_rows,
    require_columns,
)
from panelsae.models.inputs.formula import parse_formula
from panelsae.models.inputs.keys import build_grid, in_every_period, known_positions
from panelsae.models.inputs.limits import check_extent
from panelsae.models.request import FitRequest

_VARIANCE_REMEDY = (
    "An estimate without sampling error would get all the weight. Smooth the variances, or "
    "leave the estimate empty so that the cell is predicted."
)


@dataclass(frozen=True)
class AreaData:
    """Arrays on the grid, areas by periods. `y` and `covariance` are zero where not `sampled`.

    table: one row for each wanted cell, in grid order, for a model's further columns.
    covariance: each area's sampling covariance across periods.
    basis: of x[sampled].
    """

    table: pd.DataFrame
    grid: Grid
    response: str
    terms: tuple[str, ...]
    y: Floats
    x: Floats
    basis: Basis
    covariance: Floats
    multiplier: Floats
    sampled: Flags
    wanted: Flags


def read_area_data(request: FitRequest, *, over_time: bool) -> AreaData:
    formula = parse_formula(request.formula)
    data = numbered(request.data, "data")
    y = numbers(data, formula.response, "data", missing=True)
    observed = ~np.isnan(y)
    check_extent(data[observed], over_time=over_time)
    grid, tables = _cells_to_predict(data, observed, request.population, over_time)
    terms, designs = formula.design(tables)
    cells = np.concatenate([grid.locate(table) for place, table in tables.items()])
    sampled_cells = grid.locate(data)[observed]

    def on_grid(values: Floats, where: Indices) -> Floats:
        spread = np.zeros((*grid.shape, *values.shape[1:]))
        spread[np.divmod(where, grid.shape[1])] = values
        return spread

    variance = positive_numbers(data[observed], "variance", "data", _VARIANCE_REMEDY)
    covariance = on_grid(variance, sampled_cells)[..., None] * np.eye(grid.shape[1])
    sampled = diagonal(covariance) > 0
    if request.covariance is not None:
        _add_covariances(covariance, numbered(request.covariance, "covariance"), grid)
    multiplier = np.ones(len(cells))
    if "multiplier" in data:
        remedy = "Give every cell a positive multiplier, or leave the column out."
        multiplier = np.concatenate(
            [positive_numbers(rows, "multiplier", place, remedy) for place, rows in tables.items()]
        )
    x = on_grid(np.concatenate(designs), cells)
    return AreaData(
        pd.concat(tables.values()).iloc[np.argsort(cells)],
        grid,
        formula.response,
        terms,
        on_grid(y[observed], sampled_cells),
        x,
        orthonormal_basis(x[sampled], terms),
        covariance,
        on_grid(multiplier, cells),
        sampled,
        on_grid(np.ones(len(cells)), cells) > 0,
    )


def _cells_to_predict(
    data: pd.DataFrame, observed: Flags, given: pd.DataFrame | None, over_time: bool
) -> tuple[Grid, dict[str, pd.DataFrame]]:
    """The grid, and tables with one row for each cell. `population` describes unsampled cells."""
    timed = "period" in data
    if timed and not over_time and data["period"].nunique() > 1:
        cause = "it has several periods, and the model takes one estimate for each area"
        raise InputError(Problem("data", cause, "Fit each period on its own, or choose rao_yu."))
    tables = {"data": data}
    if given is not None:
        population = numbered(given, "population")
        population = in_every_period(population, data) if timed else population
        tables["population"] = population
    grid = build_grid(tables, timed=timed)
    if not over_time and grid.shape[1] > 1:
        cause = "it has periods that the data lacks, and the model has no time"
        raise InputError(Problem("population", cause, "Keep only the data's period."))
    cells = {place: grid.locate(table) for place, table in tables.items()}
    for place, table in tables.items():
        check_unique(table, cells[place], place, "area and period" if over_time else "area")
    if given is not None:
        extra = population[~np.isin(cells["population"], cells["data"][observed])]
        own = data[observed | ~np.isin(cells["data"], cells["population"])]
        tables = {"data": own, "population": extra} if len(extra) else {"data": own}
    return grid, tables


def _add_covariances(covariance: Floats, table: pd.DataFrame, grid: Grid) -> None:
    """Fill in the off-diagonal. Entries for cells without an estimate are ignored."""
    place = "covariance"
    require_columns(table, [*PAIR, "covariance"], place)
    area = known_positions(grid, "area", table, "area", place)
    first, second = (known_positions(grid, "period", table, name, place) for name in PAIR[1:])
    keys = np.ravel_multi_index((area, first, second), covariance.shape)
    check_unique(table, keys, place, "area and pair of periods")
    deviation = np.sqrt(diagonal(covariance))
    sampled = deviation[area, first] * deviation[area, second] > 0
    table, area, first, second = table[sampled], area[sampled], first[sampled], second[sampled]
    values = numbers(table, "covariance", place)
    tolerance = 1e-5 * deviation[area, first] * deviation[area, second]
    off = first != second
    covariance[area[off], np.minimum(first, second)[off], np.maximum(first, second)[off]] = values[
        off
    ]
    covariance += np.triu(covariance, 1).mT
    differs = np.abs(covariance[area, first, second] - values) > tolerance
    remedy = "Make them agree, or give one triangle without the diagonal."
    refuse_rows(table, differs & ~off, place, "the diagonal differs from the variance", remedy)
    refuse_rows(table, differs, place, "the two triangles differ", remedy)

    correlation = covariance / outer(np.where(deviation > 0, deviation, 1))
    diagonal(correlation)[:] = 1
    if (invalid := np.linalg.eigvalsh(correlation)[:, 0] < 1e-9).any():
        cause = (
            f"with the variances, it is not positive definite in {listing(grid.places[invalid])}"
        )
        remedy = "Smooth the correlations, and scale them by the variances that the data gives."
        raise InputError(Problem(place, cause, remedy))
