"""Units reduced to totals by cell and by panel, after which nothing costs anything per unit.

Times sqrt(size), an area's errors have covariance R = I + ratio S S', S indicating its panels,
and R^-1 = I - S diag(ratio / (1 + ratio n)) S'. So panel effects are absorbed, never solved for.
"""

from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.sparse import csc_array

from panelsae.models.arrays import (
    Floats,
    Indices,
    diagonal,
    inverse_form,
    invert,
    members_of,
    outer,
    square_root,
)
from panelsae.models.basis import Basis
from panelsae.models.effects import Parameter, Spread
from panelsae.models.lasting import lasting_variance
from panelsae.models.samples import PanelProducts, Products, cell_spread, summed_cross
from panelsae.models.unit_data import UnitData


class UnitErrors:
    """Units whose errors have variance sigma2_e / size, with panel effects if `units` has any."""

    scale_known: ClassVar[bool] = False
    basis: Basis
    shape: tuple[int, ...]
    parameters: tuple[Parameter, ...]

    def __init__(self, units: UnitData, y: Floats, size: Floats, lasting: float = 0.0) -> None:
        """`y` is (batch, units), and `size` either that or (1, units).

        `lasting` is the part of a unit's error variance that outlasts its panel, over sigma2_e.
        """
        self.basis = units.basis
        self.centre, residuals = units.basis.centre(y)
        self.parameters = () if units.panel is None else (Parameter("sigma2_panel"),)
        root = np.sqrt(size)
        columns = np.empty((*y.shape, len(units.terms) + 1))
        columns[..., :-1], columns[..., -1] = units.basis.columns, residuals
        columns *= root[..., None]
        self._cross = columns.mT @ columns
        self._log_determinant = -np.log(size).sum(axis=1)
        areas, periods = shape = self.shape = units.grid.shape
        self._cell_size = _totals(size[..., None], units.cell, shape)[..., 0]
        self._cell_totals = _totals(columns * root[..., None], units.cell, shape)
        self._lasting = lasting * lasting_variance(units, self._cell_size) if lasting else None
        if units.panel is not None:
            panels = int(units.panel.max()) + 1
            panel = units.area * panels + units.panel
            counts = np.bincount(panel, minlength=areas * panels)
            self._panel_units = counts.reshape(areas, panels)
            self._panel_totals = _totals(columns, panel, (areas, panels))
            visits = panel * periods + units.period
            self._panel_periods = _totals(root[..., None], visits, (areas, panels, periods))[..., 0]

    def products(self, effects: Floats, theta: Floats, members: Indices) -> Products:
        if self.parameters:
            return self._with_panels(effects, theta[:, :, None, None], members)
        # Without panels, the cell means and the spread within cells are independent.
        root, sizes, means, within = (members_of(part, members) for part in self._by_cell)
        if self._lasting is not None:
            effects = effects + members_of(self._lasting, members)[..., None, None]
        system = effects * sizes
        diagonal(system)[:] += 1
        inverse, determinants = invert(system)
        solved = inverse @ means
        inverse *= sizes
        return Products(
            members_of(self._log_determinant, members) + determinants.sum(axis=1),
            within + summed_cross(means, solved),
            inverse,
            solved * root[..., None],
        )

    @cached_property
    def _by_cell(self) -> tuple[Floats, ...]:
        """sqrt(size), its products, the cell means times it, and the cross-products left over."""
        root = np.sqrt(self._cell_size)
        means = self._cell_totals / np.where(root > 0, root, 1)[..., None]
        return root, outer(root), means, self._cross - summed_cross(means, means)

    def _with_panels(self, effects: Floats, ratio: Floats, members: Indices) -> Products:
        visits = members_of(self._panel_periods, members)
        panel_totals = members_of(self._panel_totals, members)
        kept = 1 / (1 + ratio * self._panel_units[..., None])
        absorbed = ratio * kept
        weighted = -absorbed.mT * np.ascontiguousarray(visits.mT)
        precision, totals = weighted @ visits, weighted @ panel_totals
        diagonal(precision)[:] += members_of(self._cell_size, members)
        totals += members_of(self._cell_totals, members)

        root = square_root(effects)
        system = root @ precision @ root
        diagonal(system)[:] += 1
        conditional, determinants = inverse_form(system, root)
        if self._lasting is not None:
            # g adds a matrix of rank one to G (Sherman and Morrison).
            lasting, row_sums = members_of(self._lasting, members), precision.sum(axis=-1)
            unexplained = 1 - np.matvec(conditional, row_sums)
            growth = 1 + lasting * np.vecdot(row_sums, unexplained)
            conditional += (lasting / growth)[..., None, None] * outer(unexplained)
            determinants += np.log(growth)
        predicted = conditional @ totals
        explained = summed_cross(absorbed * panel_totals, panel_totals)
        determinants -= np.log(kept).sum(axis=(2, 3))
        return Products(
            members_of(self._log_determinant, members) + determinants.sum(axis=1),
            members_of(self._cross, members) - explained - summed_cross(totals, predicted),
            precision - precision @ conditional @ precision,
            totals - precision @ predicted,
            PanelProducts(
                kept * visits,
                kept[..., 0] * self._panel_units,
                kept * (panel_totals - visits @ predicted),
                conditional,
                precision,
            ),
        )

    def spread(self) -> Spread:
        sizes, squares = self._cell_size[0], self._cross[0, -1, -1]
        means = self._cell_totals[0, ..., -1] / np.where(sizes > 0, sizes, 1)
        units = len(self.basis.columns)
        replicates = units - np.count_nonzero(sizes)
        within = (squares - (sizes * means**2).sum()) / max(replicates, 1)
        if replicates < 3 or within < 1e-9 * squares / units:
            within = squares / units / 2
        return cell_spread(means / np.sqrt(within), sizes)


def _totals(values: Floats, group: Indices, shape: tuple[int, ...]) -> Floats:
    """Sum (batch, units, columns) by group, where groups number the cells of `shape`."""
    units = len(group)
    indicator = csc_array((np.ones(units), group, np.arange(units + 1)), (np.prod(shape), units))
    return np.stack([indicator @ member for member in values]).reshape(len(values), *shape, -1)
