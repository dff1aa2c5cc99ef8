"""Units reduced to totals by cell and by level, after which nothing costs anything per unit.

A grouping, such as the panels, adds an effect for each level. Times sqrt(size), the errors and the
effects of the largest grouping have covariance R = I + ratio S S', S indicating its levels, and
R^-1 = I - S diag(ratio / (1 + ratio n)) S'. So these are absorbed, and the others solved for.
"""

from functools import cached_property
from itertools import accumulate, pairwise
from math import prod
from typing import ClassVar

import numpy as np

from panelsae.arrays import (
    Floats,
    Indices,
    diagonal,
    inverse_form,
    invert,
    members_of,
    square_root,
    summed_cross,
)
from panelsae.models.effects import Parameter, Spread
from panelsae.models.engine.bands import matrices
from panelsae.models.engine.lasting import lasting_variance
from panelsae.models.engine.samples import cell_spread
from panelsae.models.engine.smoother import BandedReduced, Reduced
from panelsae.models.engine.terms import AbsorbedTerm, DenseTerm, Products
from panelsae.models.engine.unit_bands import UnitBands, UnitLayout
from panelsae.models.inputs.basis import Basis
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.levels import adding_up, sums

# Up to here, smoothing with full matrices is as fast as with bands.
_MOST_PERIODS_IN_FULL = 30


class UnitErrors:
    """Units whose errors have variance sigma2_e / size, and the effects of their groupings."""

    scale_known: ClassVar[bool] = False
    basis: Basis
    shape: tuple[int, ...]
    parameters: tuple[Parameter, ...]

    def __init__(self, layout: UnitLayout, y: Floats, size: Floats, lasting: float = 0.0) -> None:
        """`y` is (batch, units), and `size` either that or (1, units).

        `lasting` is the part of a unit's error variance that outlasts its panel, over sigma2_e.
        The attribute of that name is the variance which follows for each area.
        """
        self._layout, self._size, units = layout, size, layout.units
        self.basis, self.shape = units.basis, units.grid.shape
        self.centre, self._residuals = units.basis.centre(y)
        self.parameters = tuple(Parameter(f"sigma2_{name}") for name in units.groupings)
        self._cell_size = sums(size, units.cell, units.wanted.size).reshape(-1, *self.shape)
        self.lasting = lasting * lasting_variance(units, self._cell_size) if lasting else None

    @cached_property
    def bands(self) -> UnitBands | None:
        layout = self._layout
        return UnitBands(layout, self._residuals, self._size) if layout.is_banded else None

    @cached_property
    def _matrices(self) -> "_Matrices":
        return _Matrices(
            self._layout.units, self._residuals, self._size, self._cell_size, self.lasting
        )

    def products(
        self, effects: Floats, derivatives: Floats, theta: Floats, members: Indices
    ) -> Products:
        return self._matrices.products(effects, derivatives, theta, members)

    def reduced(self, ratios: Floats) -> Reduced:
        """Of a batch of one, with one grouping at most."""
        (areas, periods), (_, own, by_period) = self.shape, self._layout.columns
        sample = self.bands or UnitBands(self._layout, self._residuals, self._size)
        found, log_determinant = sample.weighted(ratios, np.arange(1))
        precision = matrices(found.band, periods)[0]
        totals = (found.totals[0].T @ own.T).reshape(areas, periods, -1)
        cross = own @ found.cross[0] @ own.T
        if by_period is not None:
            mixed = by_period @ totals.sum(axis=0)
            cross += mixed + mixed.T + by_period @ precision.sum(axis=0) @ by_period.T
            totals += precision @ by_period.T
        lasting = np.zeros((1, 1)) if self.lasting is None else self.lasting.T
        parts = precision, totals, cross, float(log_determinant[0]), lasting
        if not self.bands or periods <= _MOST_PERIODS_IN_FULL:
            return Reduced(*parts)
        by_period = np.zeros((len(own), periods)) if by_period is None else by_period
        return BandedReduced(*parts, found.band, found.totals[0], own, by_period)

    def spread(self) -> Spread:
        sizes, weighted = self._cell_size[0], self._size[0] * self._residuals[0]
        squares, units = weighted @ self._residuals[0], len(weighted)
        totals = sums(weighted, self._layout.units.cell, sizes.size).reshape(self.shape)
        means = totals / np.where(sizes > 0, sizes, 1)
        replicates = units - np.count_nonzero(sizes)
        within = (squares - (sizes * means**2).sum()) / max(replicates, 1)
        if replicates < 3 or within < 1e-9 * squares / units:
            within = squares / units / 2
        return cell_spread(means / np.sqrt(within), sizes)


class _Matrices:
    """The totals in full, for any G and any groupings."""

    def __init__(
        self, units: UnitData, y: Floats, size: Floats, cell_size: Floats, lasting: Floats | None
    ) -> None:
        self._cell_size, self._lasting, self.shape = cell_size, lasting, units.grid.shape
        root = np.sqrt(size)
        columns = np.empty((*y.shape, len(units.terms) + 1))
        columns[..., :-1], columns[..., -1] = units.basis.columns, y
        columns *= root[..., None]
        self._cross = columns.mT @ columns
        self._log_determinant = -np.log(size).sum(axis=1)
        self._cell_totals = _totals(columns * root[..., None], units.cell, self.shape)
        if units.groupings:
            self._add_up_levels(units, root, columns)

    def _add_up_levels(self, units: UnitData, root: Floats, columns: Floats) -> None:
        """Z holds the cells and all groupings but the last, side by side, and S the last."""
        areas, periods = units.grid.shape
        levels = [units.period, *units.groupings.values()]
        counts = [periods, *(int(level.max()) + 1 for level in levels[1:])]
        loadings = [root, *[np.ones_like(root)] * len(units.groupings)]
        in_area = [units.area * count + level for count, level in zip(counts, levels, strict=True)]

        def cross(a: int, b: int) -> Floats:
            both, shape = in_area[a] * counts[b] + levels[b], (areas, counts[a], counts[b])
            return sums(loadings[a] * loadings[b], both, prod(shape)).reshape(-1, *shape)

        solved = range(len(levels) - 1)
        *totals, self._level_totals = (
            self._cell_totals,
            *(_totals(columns, in_area[a + 1], (areas, counts[a + 1])) for a in solved),
        )
        self._spans = [slice(*ends) for ends in pairwise(accumulate(counts[:-1], initial=0))]
        self._solved_totals = np.concatenate(totals, axis=2)
        self._solved_cross = np.block([[cross(a, b) for b in solved] for a in solved])
        self._visits = np.block([cross(-1, b) for b in solved])
        self._level_units = np.bincount(in_area[-1], None, areas * counts[-1]).reshape(areas, -1, 1)

    def products(
        self, effects: Floats, derivatives: Floats, theta: Floats, members: Indices
    ) -> Products:
        if theta.shape[1]:
            return self._with_groupings(effects, derivatives, theta, members)
        # Without groupings, the cell means and the spread within cells are independent.
        root, means, within = (members_of(part, members) for part in self._by_cell)
        if self._lasting is not None:
            effects = effects + members_of(self._lasting, members)[..., None, None]
        system = effects * root[..., None]
        system *= root[..., None, :]
        diagonal(system)[:] += 1
        inverse, determinants = invert(system)
        solved = inverse @ means
        inverse *= root[..., None]
        inverse *= root[..., None, :]
        return Products(
            members_of(self._log_determinant, members) + determinants.sum(axis=1),
            within + summed_cross(means, solved),
            [DenseTerm(solved * root[..., None], derivatives)],
            [[inverse]],
        )

    @cached_property
    def _by_cell(self) -> tuple[Floats, ...]:
        """sqrt(size), the cell means times it, and the cross-products left over."""
        root = np.sqrt(self._cell_size)
        means = self._cell_totals / np.where(root > 0, root, 1)[..., None]
        return root, means, self._cross - summed_cross(means, means)

    def _with_groupings(
        self, effects: Floats, derivatives: Floats, ratios: Floats, members: Indices
    ) -> Products:
        visits, level_totals, own = (
            members_of(each, members)
            for each in (self._visits, self._level_totals, self._solved_cross)
        )
        ratio, spans = ratios[:, -1, None, None, None], self._spans
        kept = 1 / (1 + ratio * self._level_units)
        absorbed = ratio * kept

        absorbing = np.ascontiguousarray((absorbed * visits).mT)
        precision = own - absorbing @ visits  # Z'R^-1 Z
        totals = members_of(self._solved_totals, members) - absorbing @ level_totals  # Z'R^-1 C
        root = self._root(effects, ratios[:, :-1], members)
        system = root @ precision @ np.ascontiguousarray(root.mT)
        diagonal(system)[:] += 1
        conditional, determinants = inverse_form(system, root)  # (D^-1 + precision)^-1
        predicted, left = conditional @ totals, -(conditional @ precision)
        diagonal(left)[:] += 1
        solved, columns = precision @ left, totals - precision @ predicted
        identities = [np.eye(span.stop - span.start)[None, None, None] for span in spans[1:]]
        slopes = zip(spans, [derivatives, *identities], strict=True)
        last = AbsorbedTerm(
            kept * (level_totals - visits @ predicted),
            kept * visits,
            kept * self._level_units,
        )
        explained = summed_cross(absorbed * level_totals, level_totals)
        determinants -= np.log(kept).sum(axis=(2, 3))
        return Products(
            members_of(self._log_determinant, members) + determinants.sum(axis=1),
            members_of(self._cross, members) - explained - summed_cross(totals, predicted),
            [*(DenseTerm(columns[..., span, :], each) for span, each in slopes), last],
            [
                *([*(solved[..., a, b] for b in spans), left[..., a].mT] for a in spans),
                [*(left[..., b] for b in spans), -conditional],
            ],
            conditional[..., spans[0], spans[0]] if self._lasting is None else None,
        )

    def _root(self, effects: Floats, ratios: Floats, members: Indices) -> Floats:
        """Rows whose cross-product is the covariance of Z's effects, any lasting error included."""
        cells, size, lasts = self._spans[0], self._spans[-1].stop, self._lasting is not None
        batch = (len(members), self.shape[0]) if lasts else (len(ratios), effects.shape[1])
        root = np.zeros((*batch, size + lasts, size))
        root[..., cells, cells] = square_root(effects)
        for span, ratio in zip(self._spans[1:], ratios.T, strict=True):
            diagonal(root[..., span, span])[:] = np.sqrt(ratio)[:, None, None]
        if self._lasting is not None:
            root[..., -1, cells] = np.sqrt(members_of(self._lasting, members))[..., None]
        return root


def _totals(values: Floats, group: Indices, shape: tuple[int, ...]) -> Floats:
    """Sum (batch, units, columns) by group, where groups number the cells of `shape`."""
    add_up = adding_up(group, prod(shape))
    return np.stack([add_up(member) for member in values]).reshape(len(values), *shape, -1)
