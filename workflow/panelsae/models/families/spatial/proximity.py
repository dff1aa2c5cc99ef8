"""The table of neighbours, checked and turned into the row-standardised matrix W."""

import numpy as np
import pandas as pd
from scipy import sparse

from panelsae.arrays import Flags, Floats
from panelsae.cells import Grid
from panelsae.errors import InputError, Problem, listing
from panelsae.models.families.spatial.factors import Matrix
from panelsae.models.graph import connected_groups, is_island, row_standardised, weight_matrix
from panelsae.models.inputs.columns import (
    check_complete,
    check_unique,
    numbered,
    numbers,
    refuse_rows,
    require_columns,
)
from panelsae.models.inputs.keys import known_positions

_PLACE = "neighbours"
# Dense algebra is the faster for few areas, and for many neighbours each.
_FEW_AREAS = 200
_DENSE_SHARE = 0.1


class Proximity:
    """W, with the parts of Q(rho) = (I - rho W)'(I - rho W) = I - rho (W + W') + rho^2 W'W."""

    def __init__(self, weights: sparse.csr_array) -> None:
        size = weights.shape[0]
        standardised = row_standardised(weights)
        self._dense = size <= _FEW_AREAS or weights.nnz > _DENSE_SHARE * size**2
        self.weights: Matrix = standardised.toarray() if self._dense else standardised.tocsc()
        self.identity = self.diagonal(np.ones(size))
        self.linear: Matrix = self.weights + self.weights.T
        self.quadratic: Matrix = self.weights.T @ self.weights

    def diagonal(self, values: Floats) -> Matrix:
        return np.diag(values) if self._dense else sparse.diags_array(values, format="csc")


def read_weights(given: pd.DataFrame | None, grid: Grid, left_out: Flags) -> sparse.csr_array:
    """The weights among the grid's areas, without any pair that holds an area `left_out`."""
    table = numbered(given, _PLACE)
    require_columns(table, ["area", "neighbour"], _PLACE)
    check_complete(table, ["area", "neighbour"], _PLACE)
    if "weight" in table:
        weight = numbers(table, "weight", _PLACE)
        refuse_rows(table, weight < 0, _PLACE, "weight is negative", "Give weights of 0 or more.")
        table = table[weight > 0]
    _check_codes(table, grid)
    area, neighbour = (
        known_positions(grid, "area", table, name, _PLACE) for name in ("area", "neighbour")
    )
    cause = "an area is its own neighbour"
    refuse_rows(table, area == neighbour, _PLACE, cause, "Leave those rows out.")
    check_unique(table, area * len(grid.places) + neighbour, _PLACE, "area and neighbour")
    return weight_matrix(grid.places, table[~left_out[area] & ~left_out[neighbour]])


def check_linked(weights: sparse.csr_array, sampled: Flags) -> None:
    if not any(sampled[group].sum() > 1 for group in connected_groups(weights)):
        cause = "no two areas with a direct estimate are linked by neighbours"
        remedy = "Give the pairs of neighbours, or choose fay_herriot or rao_yu, which need none."
        raise InputError(Problem(_PLACE, cause, remedy))


def graph_notes(weights: sparse.csr_array, grid: Grid, left_out: Flags) -> list[str]:
    islands = grid.places[is_island(weights) & ~left_out]
    groups = len(connected_groups(weights))
    notes = {
        f"Areas without a neighbour have independent effects: {listing(islands)}.": len(islands),
        f"The areas with neighbours form {groups} unconnected groups.": groups > 1,
        "Areas without a usable direct estimate are left out of the fit and get the synthetic "
        f"estimate: {listing(grid.places[left_out])}.": left_out.any(),
    }
    return [note for note, holds in notes.items() if holds]


def _check_codes(table: pd.DataFrame, grid: Grid) -> None:
    named = pd.Index(table["area"].unique()).append(pd.Index(table["neighbour"].unique())).unique()
    unknown = named[grid.places.get_indexer(named) < 0]
    if not len(unknown):
        return
    cause = f"the data lacks these areas: {listing(unknown)}"
    if len(absent := grid.places[~grid.places.isin(named)]):
        cause += f"; and the neighbours lack these: {listing(absent)}"
    remedy = "Add them to the data with their covariates and no estimate, or drop their pairs."
    if unknown.astype(str).isin(grid.places.astype(str)).any():
        remedy = "The codes are text in one table and numbers in the other: give them one type."
    raise InputError(Problem(_PLACE, cause, remedy))
