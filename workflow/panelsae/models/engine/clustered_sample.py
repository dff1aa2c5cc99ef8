"""Units whose errors have a known covariance within each area."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import ClassVar, Self

import numpy as np
from scipy.linalg.lapack import dtrtri

from panelsae.arrays import (
    Floats,
    Indices,
    diagonal,
    invert,
    lower_inverse,
    members_of,
    outer,
    summed_cross,
    times_transpose,
)
from panelsae.models.clusters import ClusterErrors
from panelsae.models.effects import Parameter, Spread
from panelsae.models.engine.samples import cell_spread
from panelsae.models.engine.smoother import Reduced
from panelsae.models.engine.terms import DenseTerm, Products
from panelsae.models.engine.unit_bands import UnitLayout
from panelsae.models.inputs.basis import Basis
from panelsae.models.inputs.unit_data import UnitData


@dataclass(frozen=True)
class UnitCovariance:
    """For each sampled area: its units, a root of their covariance, and that root's inverse.

    `components` are the variances that it was built from, by name.
    """

    rows: Sequence[Indices]
    roots: Sequence[Floats]
    whiteners: Sequence[Floats]
    components: Mapping[str, float]

    @classmethod
    def of(cls, clusters: ClusterErrors, units: UnitData, scale: float) -> Self:
        """In units of `scale`."""
        blocks = clusters.of_units(units.table)
        components = {name: value / scale for name, value in clusters.components.items()}
        roots = [np.linalg.cholesky(block / scale).astype(float, copy=False) for _, block in blocks]
        whiteners = [dtrtri(root.T)[0].T for root in roots]
        return cls([rows for rows, _ in blocks], roots, whiteners, components)

    @cached_property
    def log_determinant(self) -> float:
        return float(2 * np.log(np.concatenate([root.diagonal() for root in self.roots])).sum())

    def variances(self) -> Floats:
        variances = np.empty(sum(map(len, self.rows)))
        for rows, root in zip(self.rows, self.roots, strict=True):
            variances[rows] = (root**2).sum(axis=1)
        return variances

    def correlated(self, draws: Floats) -> Floats:
        """Errors from standard normal draws, (batch, units)."""
        errors = np.empty_like(draws)
        for rows, root in zip(self.rows, self.roots, strict=True):
            errors[:, rows] = draws[:, rows] @ root.T
        return errors


class ClusteredErrors:
    """Reduced to as many independent observations as an area has cells, and what is left over."""

    scale_known: ClassVar[bool] = True
    parameters: tuple[Parameter, ...] = ()
    basis: Basis
    shape: tuple[int, ...]

    def __init__(self, layout: UnitLayout, y: Floats, size: Floats, errors: UnitCovariance) -> None:
        """`size` is (batch or 1, units). Where it differs from a unit's own, so does its error."""
        units, (rows, own, by_period) = layout.units, layout.columns
        self.basis, self.shape = units.basis, units.grid.shape
        self.centre, residuals = units.basis.centre(y)
        periods, factor = self.shape[1], np.sqrt(size / units.size)
        # Each area's units side by side, so that whitening them copies nothing.
        order = np.concatenate(errors.rows)
        columns = np.zeros((*y.shape, periods + len(rows) + 1))
        columns[:, np.arange(len(order)), units.period[order]] = 1
        columns[..., periods:-1], columns[..., -1] = rows.T[order], residuals[:, order]
        columns *= factor[:, order, None]
        by_cell = np.zeros((len(y), *self.shape, columns.shape[-1]))
        ends = pairwise(accumulate(map(len, errors.rows), initial=0))
        for (start, end), whitener in zip(ends, errors.whiteners, strict=True):
            white = columns[:, start:end] = whitener @ columns[:, start:end]
            by_cell[:, units.area[order[start]]] = white[..., :periods].mT @ white
        self._log_determinant = errors.log_determinant - 2 * np.log(factor).sum(axis=1)
        by_period = np.zeros((len(own), periods)) if by_period is None else by_period
        self._precision = by_cell[..., :periods]
        self._totals = by_cell @ np.hstack([by_period, own]).T
        mixed = by_period @ by_cell[..., periods:].sum(axis=1) @ own.T
        self._cross = own @ times_transpose(columns[..., periods:].mT) @ own.T
        self._cross += by_period @ self._totals.sum(axis=1) + mixed.mT
        self._sampled = units.sampled
        self._cell_means = units.cell_means(residuals[0], size[0])

    @cached_property
    def _by_cell(self) -> tuple[Floats, Floats, Floats, Floats]:
        """A root of Z'R^-1 Z, the independent observations, the rest, and the cells' precision."""
        precision = self._precision.copy()
        diagonal(precision)[:, ~self._sampled] = 1
        root = np.linalg.cholesky(precision).astype(float, copy=False)
        whitener = lower_inverse(root)
        means = whitener @ self._totals
        return (
            root * outer(self._sampled.astype(float)),
            means,
            self._cross - summed_cross(means, means),
            self._sampled / (whitener[0] ** 2).sum(axis=-2),
        )

    def products(
        self, effects: Floats, derivatives: Floats, theta: Floats, members: Indices
    ) -> Products:
        root, means, within = (members_of(part, members) for part in self._by_cell[:3])
        transposed = np.ascontiguousarray(root.mT)
        system = transposed @ effects @ root
        diagonal(system)[:] += 1
        inverse, determinants = invert(system)
        solved = inverse @ means
        return Products(
            members_of(self._log_determinant, members) + determinants.sum(axis=1),
            within + summed_cross(means, solved),
            [DenseTerm(root @ solved, derivatives)],
            [[root @ inverse @ transposed]],
        )

    def reduced(self, ratios: Floats) -> Reduced:
        """Of a batch of one."""
        precision, log_determinant = self._precision[0].copy(), float(self._log_determinant[0])
        return Reduced(
            precision, self._totals[0], self._cross[0], log_determinant, np.zeros((1, 1))
        )

    def spread(self) -> Spread:
        return cell_spread(self._cell_means, self._by_cell[3])
