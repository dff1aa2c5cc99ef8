"""Unit-level input, checked and laid on the grid, with the cells to predict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, Indices, divide
from panelsae.cells import Grid
from panelsae.errors import InputError, Problem, listing
from panelsae.models.inputs.basis import Basis, orthonormal_basis
from panelsae.models.inputs.columns import (
    check_complete,
    check_unique,
    numbered,
    numbers,
    positive_numbers,
    refuse_rows,
    require_columns,
)
from panelsae.models.inputs.formula import parse_formula
from panelsae.models.inputs.keys import build_grid, in_every_period
from panelsae.models.inputs.limits import check_extent
from panelsae.models.inputs.weighting import Weighting
from panelsae.models.levels import adding_up, ranks_within
from panelsae.models.request import FitRequest


@dataclass(frozen=True)
class UnitData:
    """One entry for each unit, in the order of `table`; the targets lie on the grid.

    groupings: for each column whose levels have effects of their own, such as `panel`, the units'
        levels, numbered from 0 within each area. The one with the most levels comes last.
    wanted: the cells to predict. target_x: their mean covariates, (areas, T, terms).
    population_size: N of each cell, infinite where it is not given.
    weight: the survey weights, if any. `weighted` puts them into y, x and size.
    """

    table: pd.DataFrame
    population: pd.DataFrame | None
    grid: Grid
    response: str
    terms: tuple[str, ...]
    y: Floats
    x: Floats
    basis: Basis
    size: Floats
    cell: Indices
    groupings: Mapping[str, Indices]
    wanted: Flags
    target_x: Floats
    population_size: Floats
    notes: tuple[str, ...]
    weight: Floats | None = None
    _before_weighting: "UnitData | None" = None

    def weighted(self, *, bounded: bool = False) -> Self:
        """As the engine takes survey weights. A `bounded` y, such as a rate, is not stretched."""
        if self.weight is None:
            return self
        weighting = Weighting.of(self.cell, self.weight, self.size)
        units = replace(self, size=weighting.size, weight=None, _before_weighting=self)
        if bounded:
            return units
        x = np.column_stack([weighting.stretched(column) for column in self.x.T])
        return replace(
            units, y=weighting.stretched(self.y), x=x, basis=orthonormal_basis(x, self.terms)
        )

    @property
    def as_observed(self) -> "UnitData":
        return self._before_weighting or self

    @property
    def description(self) -> str:
        """What a likelihood of these is a density of."""
        return "units, weighted" if self._before_weighting else "units"

    @cached_property
    def area(self) -> Indices:
        return self.cell // self.grid.shape[1]

    @cached_property
    def period(self) -> Indices:
        return self.cell % self.grid.shape[1]

    @cached_property
    def counts(self) -> Indices:
        return np.bincount(self.cell, minlength=self.wanted.size).reshape(self.grid.shape)

    @property
    def sampled(self) -> Flags:
        return self.counts > 0

    @cached_property
    def sampled_share(self) -> Floats:
        """f = n / N."""
        return self.counts / self.population_size

    @cached_property
    def unsampled_x(self) -> Floats:
        """The mean covariates of each cell's units outside the sample."""
        share = np.where(self.sampled_share < 1, self.sampled_share, 0)[..., None]
        if not share.any():
            return self.target_x
        return np.asarray(
            (self.target_x - share * self.cell_means(self.as_observed.x)) / (1 - share)
        )

    @cached_property
    def draw_order(self) -> Indices:
        """Each unit's rank in an order that does not depend on the order of the rows."""
        return np.argsort(np.lexsort([*self.x.T, self.size, *self.groupings.values(), self.cell]))

    def cell_means(self, values: Floats, weights: Floats | None = None) -> Floats:
        """Means of (units,) or (units, columns) on the grid; zero in an empty cell."""
        return _cell_means(values, weights, self.cell, self.grid.shape)

    def cell_averages(self, values: Floats, weights: Floats | None = None) -> Floats:
        """As `cell_means`, but an empty cell takes its area's mean, or else that of all units."""
        weights = np.ones(len(values)) if weights is None else weights
        totals = np.bincount(self.area, weights * values, self.grid.shape[0]).astype(float)
        divisor = np.bincount(self.area, weights, self.grid.shape[0]).astype(float)
        by_area = divide(totals, divisor, otherwise=totals.sum() / divisor.sum())
        return np.where(self.sampled, self.cell_means(values, weights), by_area[:, None])

    def cells_of(self, marked: Flags) -> str:
        """Those that hold a marked unit, for a message."""
        return listing(self.grid.names(self.cell_means(marked.astype(float)) > 0))

    def noted(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def covariate_spread(self, coefficients: Floats) -> float:
        """The variance of x'b among the units of one cell."""
        regression = self.x @ coefficients
        deviations = regression - self.cell_means(regression).ravel()[self.cell]
        degrees = len(deviations) - int(np.count_nonzero(self.counts))
        return float(deviations @ deviations) / max(degrees, 1)

    def variance_within_cells(self) -> float:
        """Of y at a size of one, less what the covariates explain within cells."""
        columns = np.column_stack([self.x, self.y])
        deviations = columns - self.cell_means(columns, self.size)[self.area, self.period]
        varies = np.abs(deviations).max(axis=0) > 1e-9 * np.abs(columns).max(axis=0)
        if not varies[-1]:
            return 0.0
        weighted = deviations[:, varies] * np.sqrt(self.size)[:, None]
        x, y = weighted[:, :-1], weighted[:, -1]
        residuals = y - x @ np.linalg.lstsq(x, y)[0]
        return float(residuals @ residuals / (len(y) - np.count_nonzero(self.counts)))


def read_unit_data(
    request: FitRequest, *, over_time: bool, groupings: Sequence[str] = ()
) -> UnitData:
    formula = parse_formula(request.formula)
    data = numbered(request.data, "data")
    y = numbers(data, formula.response, "data")
    check_extent(data, over_time=over_time)
    population = None if request.population is None else numbered(request.population, "population")
    timed = "period" in data and (over_time or population is None or "period" in population)
    if population is not None and timed:
        population = in_every_period(population, data)
    tables = {"data": data} if population is None else {"data": data, "population": population}
    grid = build_grid(tables, timed=timed)
    terms, designs = formula.design(tables)
    x, cell = designs[0], grid.locate(data)
    basis = orthonormal_basis(x, terms)
    size = np.ones(len(data))
    if "size" in data:
        size = positive_numbers(data, "size", "data", "Leave out the units with nobody in them.")
    weight = None
    if "weight" in data and "weight" not in (formula.response, *formula.covariates):
        weight = positive_numbers(data, "weight", "data", "Leave out those units.")
    if population is None:
        shares = size if weight is None else weight
        targets = _sample_targets(grid, cell, _cell_means(x, shares, cell, grid.shape))
    else:
        targets = _population_targets(grid, cell, population, designs[1])
    levels, notes = _groupings(data, cell // grid.shape[1], groupings)
    return UnitData(
        data,
        population,
        grid,
        formula.response,
        terms,
        y,
        x,
        basis,
        size,
        cell,
        levels,
        *targets,
        notes,
        weight,
    )


def _cell_means(
    values: Floats, weights: Floats | None, cell: Indices, shape: tuple[int, int]
) -> Floats:
    weights = np.ones(len(cell)) if weights is None else weights
    cells = shape[0] * shape[1]
    totals = (
        np.bincount(cell, weights * values, cells)[:, None]
        if values.ndim == 1
        else adding_up(cell, cells)(weights[:, None] * values)
    )
    divisor = np.bincount(cell, weights, cells)
    means: Floats = totals / np.where(divisor > 0, divisor, 1)[:, None]
    return means.reshape(shape + values.shape[1:])


def _sample_targets(grid: Grid, cell: Indices, means: Floats) -> tuple[Flags, Floats, Floats]:
    """Empty cells are predicted if each term is constant within areas or within periods."""
    sampled = np.zeros(grid.shape, dtype=bool)
    sampled.flat[cell] = True
    if sampled.all():
        return sampled, means, np.full(grid.shape, np.inf)
    filled = np.where(sampled, np.ascontiguousarray(np.moveaxis(means, 2, 0)), np.nan)
    tolerance = 1e-12 * np.fmax.reduce(np.abs(filled), (1, 2), keepdims=True)
    for axis in (2, 1):
        highest = np.fmax.reduce(filled, axis, keepdims=True)
        spread = highest - np.fmin.reduce(filled, axis, keepdims=True)
        constant = (spread <= tolerance).all(axis=(1, 2), keepdims=True)
        np.copyto(filled, highest, where=np.isnan(filled) & constant)
    unknown = np.isnan(filled)
    filled[unknown] = 0
    wanted = np.asarray(~unknown.any(axis=0))
    return wanted, np.ascontiguousarray(np.moveaxis(filled, 0, 2)), np.full(grid.shape, np.inf)


def _population_targets(
    grid: Grid, cell: Indices, population: pd.DataFrame, x: Floats
) -> tuple[Flags, Floats, Floats]:
    cells = grid.locate(population)
    check_unique(
        population, cells, "population", "area" if grid.periods is None else "area and period"
    )
    wanted = np.zeros(grid.shape, dtype=bool)
    wanted.flat[cells] = True
    if (absent := wanted.sum(axis=1) == 0).any():
        cause = f"it lacks the sampled areas {listing(grid.places[absent])}"
        raise InputError(Problem("population", cause, "Add them, with the codes of the data."))
    target_x = np.zeros((*grid.shape, x.shape[1]))
    target_x[np.divmod(cells, grid.shape[1])] = x
    sizes = np.full(grid.shape, np.inf)
    if "N" in population:
        remedy = "N counts the population's units. Correct it, or leave the column out."
        sizes.flat[cells] = given = positive_numbers(population, "N", "population", remedy)
        exceeded = np.bincount(cell, minlength=wanted.size)[cells] > given
        refuse_rows(population, exceeded, "population", "the sample has more units than N", remedy)
    return wanted, target_x, sizes


def _groupings(
    data: pd.DataFrame, area: Indices, names: Sequence[str]
) -> tuple[dict[str, Indices], tuple[str, ...]]:
    require_columns(data, names, "data")
    check_complete(data, names, "data")
    levels, notes = {}, []
    for name in names:
        level = ranks_within(area, pd.factorize(data[name], sort=True)[0])
        if np.bincount(area * (level.max() + 1) + level).max() > 1:
            levels[name] = level
        else:
            notes.append(
                f"No {name} has more than one unit, so the {name} variance cannot be told from "
                f"sigma2_e, and the model has no {name} effect."
            )
    return dict(sorted(levels.items(), key=lambda each: each[1].max())), tuple(notes)
