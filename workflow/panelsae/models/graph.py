"""A table of neighbours as a sparse matrix, and the shape of its graph."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components


def weight_matrix(areas: pd.Index, neighbours: pd.DataFrame) -> sparse.csr_array:
    """The weights among `areas`, in their order. Pairs with any other area are left out."""
    rows = areas.get_indexer(pd.Index(neighbours["area"]))
    columns = areas.get_indexer(pd.Index(neighbours["neighbour"]))
    given = neighbours["weight"] if "weight" in neighbours else np.ones(len(neighbours))
    weights = np.asarray(given, dtype=float)
    inside = (rows >= 0) & (columns >= 0) & (weights > 0)
    size = len(areas)
    return sparse.csr_array((weights[inside], (rows[inside], columns[inside])), shape=(size, size))


def row_standardised(weights: sparse.csr_array) -> sparse.csr_array:
    """Each row divided by its sum. An island's row stays zero."""
    sums = weights.sum(axis=1)
    return sparse.csr_array(sparse.diags_array(1 / np.where(sums > 0, sums, 1.0)) @ weights)


def is_island(weights: sparse.csr_array) -> NDArray[np.bool_]:
    """Which areas are in no pair, in either direction."""
    return np.asarray(weights.sum(axis=0) + weights.sum(axis=1) == 0)


def connected_groups(weights: sparse.csr_array) -> list[NDArray[np.intp]]:
    """The positions of each connected set of two or more areas, the largest first."""
    _, labels = connected_components(weights, directed=False)
    sizes = np.bincount(labels)
    largest_first = np.argsort(-sizes, kind="stable")
    return [np.flatnonzero(labels == label) for label in largest_first if sizes[label] > 1]
