"""Unit vectors of areas, packed so that areas far apart share one column of a sparse solve.

What a solve makes of an area's unit vector fades with the distance from that area. So each row of
a shared column can be given to the nearest of the column's areas.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from panelsae.arrays import Floats, Indices

COLUMNS = 32


@dataclass(frozen=True)
class Probes:
    """`areas[k]` is in `columns[k]`. The other arrays are rows by columns.

    owners: for each entry, the k to which it is given. None for areas that are `alone`.
    steps: the distance from each entry's row to that area, in steps between neighbours.
    """

    areas: Indices
    columns: Indices
    owners: Indices | None
    steps: Floats

    def unit(self, size: int) -> Floats:
        unit = np.zeros((size, self.columns.max() + 1))
        unit[self.areas, self.columns] = 1
        return unit

    def sums(self, values: Floats) -> Floats:
        """Each area's sum of its entries."""
        if self.owners is None:
            return np.asarray(values.sum(axis=0))
        return np.bincount(self.owners.ravel(), values.ravel(), len(self.areas)).astype(float)


def alone(areas: Indices) -> Iterator[Probes]:
    for first in range(0, len(areas), COLUMNS):
        block = areas[first : first + COLUMNS]
        yield Probes(block, np.arange(len(block)), None, np.empty(0))


def packed(graph: sparse.csr_array, reach: int) -> Iterator[Probes]:
    """All areas, with more than twice `reach` steps between any two in one column."""
    size = graph.shape[0]
    column = np.full(size, size)
    for block in alone(np.arange(size)):
        near = np.isfinite(dijkstra(graph, indices=block.areas, limit=2 * reach))
        for area, within in zip(block.areas, near, strict=True):
            column[area] = np.bincount(column[within], minlength=size + 1).argmin()
    for first in range(0, column.max() + 1, COLUMNS):
        areas = np.flatnonzero((column >= first) & (column < first + COLUMNS))
        yield in_columns(graph, areas, column[areas] - first)


def in_columns(graph: sparse.csr_array, areas: Indices, columns: Indices) -> Probes:
    shape = (graph.shape[0], columns.max() + 1)
    owners, steps = np.empty(shape, dtype=np.intp), np.empty(shape)
    for column in range(shape[1]):
        steps[:, column], _, nearest = dijkstra(
            graph, indices=areas[columns == column], min_only=True, return_predecessors=True
        )
        # A row that none of them can reach holds zeros, and may go to any.
        owners[:, column] = np.searchsorted(areas, nearest)
    return Probes(areas, columns, owners, steps)
