"""Linear algebra on stacks of small matrices: the last two axes are the matrix."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def diagonal(matrices: Floats) -> Floats:
    """A writable view of each diagonal."""
    view: Floats = np.einsum("...ii->...i", matrices)
    return view


def outer(vectors: Floats) -> Floats:
    return vectors[..., :, None] * vectors[..., None, :]


def times_transpose(matrices: Floats) -> Floats:
    # The copy keeps numpy off its symmetric routine, which is slower for small matrices.
    return matrices @ np.ascontiguousarray(matrices.mT)


def square_root(covariances: Floats) -> Floats:
    """The symmetric root, which also exists for a singular matrix."""
    values, vectors = np.linalg.eigh(covariances)
    root: Floats = (vectors * np.sqrt(np.maximum(values, 0))[..., None, :]) @ vectors.mT
    return root


def inverse_form(matrices: Floats, sides: Floats) -> tuple[Floats, Floats]:
    """S' A^-1 S and log|A| for positive definite A.

    Substituting row by row through the whole stack is several times faster than numpy's
    solvers, which take the matrices one at a time.
    """
    factor = np.linalg.cholesky(matrices).astype(np.float64, copy=False)
    pivots = diagonal(factor).copy()
    factor /= pivots[..., None]
    solved = sides / pivots[..., None]
    for row in range(1, factor.shape[-1]):
        solved[..., row : row + 1, :] -= factor[..., row : row + 1, :row] @ solved[..., :row, :]
    return np.ascontiguousarray(solved.mT) @ solved, 2 * np.log(pivots).sum(axis=-1)


def members_of(values: Floats, members: Indices) -> Floats:
    """Some members of a batch. A batch of one is shared by all, and broadcasts."""
    whole = len(values) == 1 or len(values) == len(members)
    return values if whole else values[members]
