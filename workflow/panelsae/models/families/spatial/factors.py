"""LU factors of a matrix that is positive definite or diagonally dominant, sparse or dense."""

from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse.linalg import splu

from panelsae.arrays import Floats

# A dense array or a sparse one. They share `@`, `+` and `.T`, but no type says so.
Matrix = Any

_STEP = 1e-20


class Factor(Protocol):
    log_determinant: float

    def solve(self, right: Floats, *, transposed: bool = False) -> Floats:
        """The inverse times `right`."""

    def trace(self, other: Matrix) -> float:
        """The trace of the inverse times `other`."""


def factorise(matrix: Matrix) -> Factor:
    return _SparseFactor(matrix) if sparse.issparse(matrix) else _DenseFactor(matrix)


class _DenseFactor:
    def __init__(self, matrix: Floats) -> None:
        self._factors = lu_factor(matrix, check_finite=False)
        self.log_determinant = float(np.log(np.abs(np.diagonal(self._factors[0]))).sum())

    def solve(self, right: Floats, *, transposed: bool = False) -> Floats:
        # LAPACK's wrapper renumbers the pivots in place, which threads must not share.
        factors, pivots = self._factors
        solved = lu_solve(
            (factors, pivots.copy()), right, 1 if transposed else 0, check_finite=False
        )
        return np.asarray(solved, dtype=float)

    def trace(self, other: Matrix) -> float:
        return float(np.vdot(self._inverse.T, other))

    @cached_property
    def _inverse(self) -> Floats:
        return self.solve(np.eye(len(self._factors[0])))


class _SparseFactor:
    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self._factors = _eliminate(matrix)
        self.log_determinant = float(np.log(np.abs(self._factors.U.diagonal())).sum())

    def solve(self, right: Floats, *, transposed: bool = False) -> Floats:
        return np.asarray(self._factors.solve(right, "T" if transposed else "N"))

    def trace(self, other: Matrix) -> float:
        """The log-determinant's slope towards `other`, exact by a step along the imaginary axis."""
        pivots = _eliminate(self._matrix + 1j * _STEP * other).U.diagonal()
        return float((pivots.imag / pivots.real).sum() / _STEP)


def _eliminate(matrix: Matrix) -> Any:
    """These matrices need no pivoting, so the ordering is free to keep the factors sparse."""
    return splu(
        sparse.csc_array(matrix),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )
