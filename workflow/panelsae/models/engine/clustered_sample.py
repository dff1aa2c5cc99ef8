"""Units whose errors have a known covariance within each area."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from panelsae.arrays import Floats, Indices, diagonal, invert, members_of, outer, summed_cross
from panelsae.models.clusters import ClusterErrors
from panelsae.models.effects import Parameter, Spread
from panelsae.models.engine.samples import cell_spread
from panelsae.models.engine.smoother import Reduced
from panelsae.models.engine.terms import DenseTerm, Products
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
        roots = [np.linalg.cholesky(block / scale).astype(float) for _, block in blocks]
        whiteners = [np.linalg.inv(root).astype(float) for root in roots]
        return cls([rows for rows, _ in blocks], roots, whiteners, components)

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

    def __init__(self, units: UnitData, y: Floats, size: Floats, errors: UnitCovariance) -> None:
        """`size` is (batch or 1, units). Where it differs from a unit's own, so does its error."""
        self.basis, self.shape = units.basis, units.grid.shape
        self.centre, residuals = units.basis.centre(y)
        periods, factor = self.shape[1], np.sqrt(size / units.size)
        columns = np.empty((*y.shape, periods + len(units.terms) + 1))
        columns[..., :periods] = units.period[:, None] == np.arange(periods)
        columns[..., periods:-1], columns[..., -1] = units.basis.columns, residuals
        columns *= factor[..., None]
        by_cell = np.zeros((len(y), *self.shape, columns.shape[-1]))
        for rows, whitener in zip(errors.rows, errors.whiteners, strict=True):
            white = columns[:, rows] = whitener @ columns[:, rows]
            by_cell[:, units.area[rows[0]]] = white[..., :periods].mT @ white
        known = sum(np.log(np.diag(root)).sum() for root in errors.roots)
        self._log_determinant = 2 * (known - np.log(factor).sum(axis=1))
        precision, rest = by_cell[..., :periods].copy(), columns[..., periods:]
        diagonal(precision)[:, ~units.sampled] = 1
        root = np.linalg.cholesky(precision).astype(float)
        self._means = np.linalg.solve(root, by_cell[..., periods:]).astype(float)
        self._root = root * outer(units.sampled.astype(float))
        self._within = rest.mT @ rest - summed_cross(self._means, self._means)
        self._cell_means = units.cell_means(residuals[0], size[0])
        variances = diagonal(np.linalg.inv(precision[0]).astype(float))
        self._cell_precision = units.sampled / variances

    def products(
        self, effects: Floats, derivatives: Floats, theta: Floats, members: Indices
    ) -> Products:
        root, means = members_of(self._root, members), members_of(self._means, members)
        system = root.mT @ effects @ root
        diagonal(system)[:] += 1
        inverse, determinants = invert(system)
        solved = inverse @ means
        return Products(
            members_of(self._log_determinant, members) + determinants.sum(axis=1),
            members_of(self._within, members) + summed_cross(means, solved),
            [DenseTerm(root @ solved, derivatives)],
            [[root @ inverse @ root.mT]],
        )

    def reduced(self, ratios: Floats) -> Reduced:
        """Of a batch of one."""
        root, means = self._root[0], self._means[0]
        cross = self._within[0] + summed_cross(self._means, self._means)[0]
        log_determinant = float(self._log_determinant[0])
        return Reduced(root @ root.mT, root @ means, cross, log_determinant, np.zeros((1, 1)))

    def spread(self) -> Spread:
        return cell_spread(self._cell_means, self._cell_precision)
