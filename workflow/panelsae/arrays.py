"""Arithmetic on arrays, and on stacks of small matrices, whose last two axes are the matrix."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_LARGEST_BLOCK, _SYMMETRIC_FROM = 16, 36
_CACHED_NUMBERS = 60_000


def diagonal(matrices: Floats) -> Floats:
    """A writable view of each diagonal."""
    view: Floats = np.einsum("...ii->...i", matrices)
    return view


def outer(vectors: Floats) -> Floats:
    return vectors[..., :, None] * vectors[..., None, :]


def times_transpose(matrices: Floats) -> Floats:
    # A copy keeps numpy off its symmetric routine, which is slower for small matrices.
    is_small = matrices.shape[-2] < _SYMMETRIC_FROM
    return matrices @ (matrices.copy(order="K") if is_small else matrices).mT


def square_root(covariances: Floats) -> Floats:
    """The symmetric root, which also exists for a singular matrix."""
    values, vectors = np.linalg.eigh(covariances)
    root: Floats = (vectors * np.sqrt(np.maximum(values, 0))[..., None, :]) @ vectors.mT
    return root


def nearest_covariance(matrices: Floats) -> Floats:
    """Without their negative eigenvalues, which a difference of two estimates can have."""
    values, vectors = np.linalg.eigh(matrices)
    nearest: Floats = matrices - (vectors * np.minimum(values, 0)[..., None, :]) @ vectors.mT
    return nearest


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
    return times_transpose(solved.mT), 2 * np.log(pivots).sum(axis=-1)


def invert(matrices: Floats) -> tuple[Floats, Floats]:
    """A^-1 and log|A| for positive definite A: as `inverse_form`, but using the zeros of S = I."""
    size = matrices.shape[-1]
    if size > _LARGEST_BLOCK:
        return _invert_by_halves(matrices, size // 2)
    factor = np.linalg.cholesky(matrices).astype(np.float64, copy=False)
    return times_transpose(lower_inverse(factor).mT), 2 * np.log(diagonal(factor)).sum(axis=-1)


def lower_inverse(factor: Floats) -> Floats:
    """Of lower triangular matrices."""
    solved = np.zeros_like(factor)
    diagonal(solved)[:] = 1 / diagonal(factor)
    steps = factor * -diagonal(solved)[..., None]
    for end in range(1, factor.shape[-1]):
        row = np.s_[..., end : end + 1, :end]
        np.matmul(steps[row], solved[..., :end, :end], out=solved[row])
    return solved


def _invert_by_halves(matrices: Floats, half: int) -> tuple[Floats, Floats]:
    """By the Schur complement, which turns most of the work into matrix products."""
    top, bottom = slice(None, half), slice(half, None)
    first, first_determinant = invert(matrices[..., top, top])
    slopes = -(matrices[..., bottom, top] @ first)
    complement = matrices[..., bottom, bottom] + slopes @ matrices[..., top, bottom]
    second, second_determinant = invert(complement)
    inverse, corner = np.empty(matrices.shape), second @ slopes
    inverse[..., top, top], inverse[..., top, bottom] = first + slopes.mT @ corner, corner.mT
    inverse[..., bottom, top], inverse[..., bottom, bottom] = corner, second
    return inverse, first_determinant + second_determinant


def chunks(count: int, numbers: int) -> list[slice]:
    """Of `count` items with so many numbers each: few enough at a time for the cache."""
    step = -(-_CACHED_NUMBERS // numbers)
    return [slice(start, start + step) for start in range(0, count, step)]


def members_of(values: Floats, members: Indices) -> Floats:
    """Some members of a batch. A batch of one is shared by all, and broadcasts."""
    whole = len(values) == 1 or len(values) == len(members)
    return values if whole else values[members]


def divide(numerator: Floats, denominator: Floats, otherwise: float = np.nan) -> Floats:
    """The quotient, or `otherwise` where the denominator is 0."""
    quotient = np.full(np.broadcast_shapes(numerator.shape, denominator.shape), otherwise)
    np.divide(numerator, denominator, out=quotient, where=denominator != 0)
    return quotient


def first_known(*choices: Floats) -> Floats:
    """In each cell, the first of the choices that is not NaN."""
    chosen = choices[0]
    for choice in choices[1:]:
        chosen = np.where(np.isnan(chosen), choice, chosen)
    return chosen


def weighted(matrices: Floats, weights: Floats) -> Floats:
    """The covariance over time of each place's figure times its weight; 0 without weight."""
    products = weights[:, :, None] * weights[:, None, :]
    return np.where(products == 0, 0.0, products * matrices)


def with_diagonal(matrices: Floats, values: Floats) -> Floats:
    matrices = matrices.copy()
    diagonal(matrices)[:] = values
    return matrices


def summed_cross(left: Floats, right: Floats) -> Floats:
    """The sum over areas of left' right."""
    stacked = left.reshape(len(left), -1, left.shape[-1])
    return stacked.mT @ right.reshape(len(right), -1, right.shape[-1])
