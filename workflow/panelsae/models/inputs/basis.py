"""An orthonormal basis for the covariates, in which their units and origins do not matter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem, listing, raise_problems

_COLLINEAR = 1e-8


@dataclass(frozen=True)
class Basis:
    """`columns` = x @ `transform`, so `transform` takes coefficients in the basis back to x."""

    columns: Floats
    transform: Floats

    @property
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
