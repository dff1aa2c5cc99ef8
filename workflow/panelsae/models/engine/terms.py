"""The random terms of a model, as the likelihood sees them.

An area's covariance is V = R + the sum of Z D Z' over the terms. A term's Z takes its levels, such
as cells or panels, to the observations, and D is their covariance. C = [x y] are the columns.
For two terms a and b, Z_a' V^-1 Z_b = U_a W_ab U_b', plus a diagonal where a term meets itself.
W is small, so no matrix is formed over a grouping's many levels.

Array axes are batch, area, then parameter (k), level or column.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from panelsae.arrays import Floats, chunks, summed_cross, times_transpose


def of_areas(values: Floats, areas: slice) -> Floats:
    """Unless all areas share the values."""
    return values if values.shape[1] == 1 else values[:, areas]


@dataclass(frozen=True)
class DenseTerm:
    """Few levels, under any covariance. U is the identity."""

    columns: Floats  # Z'V^-1 C
    derivatives: Floats  # U' (dD / dk) U; the axis of areas has length one where all share it

    @property
    def parameters(self) -> int:
        return int(self.derivatives.shape[2])

    def of_areas(self, areas: slice) -> Self:
        return replace(
            self,
            columns=self.columns[:, areas],
            derivatives=of_areas(self.derivatives, areas),
        )

    def slopes(self, x: Floats) -> Floats:
        """(dD / dk) x for each parameter, (batch, areas, levels, k, columns)."""
        batch, areas, count, levels, _ = self.derivatives.shape
        product = self.derivatives.swapaxes(2, 3).reshape(batch, areas, -1, levels) @ x
        return product.reshape(*product.shape[:2], levels, count, -1)

    def along(self, step: Floats, x: Floats) -> Floats:
        """The change in D over a step in its parameters, times x."""
        *leading, count, levels, _ = self.derivatives.shape
        change = step @ self.derivatives.reshape(*leading, count, -1)
        return change.reshape(*leading, levels, levels) @ x

    def reduced(self, x: Floats) -> Floats:
        """U'x."""
        return x

    def expanded(self, x: Floats, own: Floats | None) -> Floats:
        """U x, plus the diagonal times `own`."""
        return x

    def traces(self, coupling: Floats, explained: Floats) -> Floats:
        """tr(V^-1 V_k) - tr(explained' (dD / dk) explained), given the term's own W."""
        if self.derivatives.shape[1] == 1:
            remainder = (coupling.sum(axis=1) - summed_cross(explained.mT, explained.mT))[:, None]
        else:
            remainder = coupling - times_transpose(explained)
        return np.asarray(np.einsum("bakst,bast->bk", self.derivatives, remainder))

    def diagonal_information(self, coupling: Floats) -> float:
        """What the diagonal adds to tr(V^-1 V_k V^-1 V_k), for a batch of one."""
        return 0.0


@dataclass(frozen=True)
class AbsorbedTerm:
    """Many independent levels of one variance, which R^-1 has absorbed. Methods as in DenseTerm."""

    columns: Floats
    factor: Floats  # U
    diagonal: Floats  # (batch, areas, levels, 1)
    parameters: ClassVar[int] = 1

    @property
    def derivatives(self) -> Floats:
        return times_transpose(self.factor.mT)[:, :, None]

    def of_areas(self, areas: slice) -> "AbsorbedTerm":
        return AbsorbedTerm(
            *(each[:, areas] for each in (self.columns, self.factor, self.diagonal))
        )

    def slopes(self, x: Floats) -> Floats:
        return x[..., None, :]

    def along(self, step: Floats, x: Floats) -> Floats:
        return np.asarray(step * x)

    def reduced(self, x: Floats) -> Floats:
        return self.factor.mT @ x

    def expanded(self, x: Floats, own: Floats | None) -> Floats:
        return self.factor @ x if own is None else self.factor @ x + self.diagonal * own

    def traces(self, coupling: Floats, explained: Floats) -> Floats:
        traces = self.diagonal.sum(axis=(1, 2, 3))
        traces += np.einsum("bapt,bapt->b", self.factor @ coupling, self.factor)
        return np.asarray(traces - np.einsum("bapc,bapc->b", explained, explained))[:, None]

    def diagonal_information(self, coupling: Floats) -> float:
        rest = np.vecdot(self.factor @ coupling, self.factor)[..., None]
        return float((self.diagonal * (self.diagonal + 2 * rest)).sum())


@dataclass(frozen=True)
class Products:
    """Products with V^-1, from which the likelihood, the BLUP and its error all follow.

    The first term is that of the cells, v + u. It alone is part of what is predicted.
    """

    log_determinant: Floats  # log|V|, summed over areas
    cross: Floats  # C'V^-1 C, summed over areas
    terms: Sequence[DenseTerm | AbsorbedTerm]
    coupling: Sequence[Sequence[Floats]]  # W
    # Var(v + u | y), where the sample gives it. In a very large cell, G - G W G is all rounding.
    conditional: Floats | None = None

    @property
    def periods(self) -> Floats:
        """Z'V^-1 Z of the cells."""
        return self.coupling[0][0]

    @property
    def columns(self) -> Floats:
        """Z'V^-1 C of the cells."""
        return self.terms[0].columns

    def in_chunks(self) -> Iterator[tuple[slice, "Products"]]:
        """A few areas at a time, so that what is computed from them stays in the cache."""
        _, areas, periods, _ = self.periods.shape
        for chunk in chunks(areas, periods**2):
            terms = [term.of_areas(chunk) for term in self.terms]
            coupling = [[block[:, chunk] for block in row] for row in self.coupling]
            conditional = None if self.conditional is None else self.conditional[:, chunk]
            yield chunk, replace(self, terms=terms, coupling=coupling, conditional=conditional)

    def times(self, a: int, b: int, x: Floats) -> Floats:
        """Z_a' V^-1 Z_b x."""
        coupled = self.coupling[a][b] @ self.terms[b].reduced(x)
        return self.terms[a].expanded(coupled, x if a == b else None)

    def between_terms(self, block: Callable[[int, int], Floats]) -> Floats:
        """A symmetric matrix over all parameters, from its block for each pair of terms."""
        terms = range(len(self.terms))
        upper = {(a, b): block(a, b) for a in terms for b in terms[a:]}
        rows = ([upper[a, b] if a <= b else upper[b, a].mT for b in terms] for a in terms)
        return np.concatenate([np.concatenate(row, axis=-1) for row in rows], axis=-2)
