"""An orthonormal basis for the covariates, in which their units and origins do not matter."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsae.arrays import Floats, outer
from panelsae.errors import InputError, Problem, listing, raise_problems

_COLLINEAR = 1e-8
# Of a coefficient's variance by the other terms. Up to here x'x loses at most four digits.
_MOST_INFLATION = 1e4


@dataclass(frozen=True)
class Basis:
    """`columns` = x @ `transform`, so `transform` takes coefficients in the basis back to x."""

    columns: Floats
    transform: Floats

    @cached_property
    def log_determinant(self) -> float:
        """log|x'x|."""
        return float(-2 * np.log(np.abs(np.diag(self.transform))).sum())

    def centre(self, y: Floats) -> tuple[Floats, Floats]:
        """Least-squares coefficients and residuals, for each row of `y`."""
        coefficients = y @ self.columns
        return coefficients, y - coefficients @ self.columns.T


def orthonormal_basis(x: Floats, terms: Sequence[str]) -> Basis:
    """Raises InputError, naming the terms, where their coefficients cannot be estimated."""
    if len(x) <= len(terms):
        cause = f"{len(x)} observations are too few for {len(terms)} coefficients and a variance"
        raise InputError(Problem("formula", cause, "Use fewer covariates, or more areas."))
    lengths = np.sqrt(np.einsum("np,np->p", x, x))
    raise_problems(
        Problem(
            "formula",
            f"{term} is zero in every sampled row, so its coefficient cannot be estimated",
            "Leave it out. For a category or period with no sample, merge it with another, "
            "or leave its rows out of the cells to predict.",
        )
        for term, length in zip(terms, lengths, strict=True)
        if length == 0
    )
    if (inverse := _inverse_root(x.T @ x / outer(lengths))) is not None:
        transform = inverse / lengths[:, None]
        return Basis(x @ transform, transform)
    triangle = np.asarray(np.linalg.qr(x / lengths, mode="r"))
    dependent = np.flatnonzero(np.abs(np.diag(triangle)) < _COLLINEAR)
    if len(dependent):
        last = dependent[0]
        weights = np.linalg.solve(triangle[:last, :last], triangle[:last, last])
        others = listing(terms[j] for j in np.flatnonzero(np.abs(weights) > 1e-6).tolist())
        cause = f"the covariates are collinear: in the sample, {terms[last]} follows from {others}"
        raise InputError(Problem("formula", cause, "Leave one of them out."))
    transform = np.linalg.inv(triangle) / lengths[:, None]
    return Basis(x @ transform, transform)


def _inverse_root(products: Floats) -> Floats | None:
    """Upper triangular. It is several times faster than QR, but only for terms well apart."""
    try:
        inverse = np.triu(np.linalg.inv(np.linalg.cholesky(products)).T).astype(float)
    except np.linalg.LinAlgError:
        return None
    return inverse if np.vecdot(inverse, inverse).max() < _MOST_INFLATION else None
