"""Units reduced to bands: a panel stays a few periods, so Z'R^-1 Z is zero far from its diagonal.

R is as in `unit_sample`. It treats alike all panels with the same number of units, so each area's
panels are added up by that number, once, and any weighting of them then costs nothing per unit.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsae.arrays import Floats, Indices, members_of
from panelsae.models.engine import bands
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.levels import ranks_within, sums

# Full matrices are faster for panels that span more periods than this and than a fifth of all,
# and where those matrices have few entries.
_WIDEST_BAND, _FEWEST_ENTRIES = 6, 8000
_FEWEST_PERIOD_TERMS = 10


@dataclass(frozen=True)
class Sums:
    """Under one weighting A of the units: Z'AZ as a band, Y'AZ, and Y'AY over all areas."""

    band: Floats
    totals: Floats
    cross: Floats

    def of(self, cells: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Z'A and Y'A times each row of `cells` Z' + `weights` Y', as rows."""
        by_cell = bands.times(self.band, cells) + weights @ self.totals
        return by_cell, cells @ self.totals.mT + weights @ self.cross

    def squares(self, cells: Floats, weights: Floats) -> Floats:
        """The sum of those rows' quadratic forms in A."""
        mixed = (2 * cells @ self.totals.mT + weights @ self.cross) * weights
        own = bands.trace(self.band, bands.gram(cells, self.band.shape[1]))
        return np.asarray(own + mixed.sum(axis=(1, 2)))


class Panels:
    """Which panel visits which cell. A visit is a panel's units in one period.

    stratum: of each panel, the rank of its number of units among those in its area.
    """

    def __init__(self, units: UnitData, level: Indices) -> None:
        (areas, periods), most = units.grid.shape, int(level.max()) + 1
        codes, self.of_unit = np.unique(units.area * most + level, return_inverse=True)
        self.units, self.area = np.bincount(self.of_unit), codes // most
        visits, self.visit = np.unique(self.of_unit * periods + units.period, return_inverse=True)
        self.visitor, self.period = np.divmod(visits, periods)
        starts = np.searchsorted(self.visitor, self.visitor)
        self.lags = int((self.period - self.period[starts]).max()) + 1
        self.stratum = ranks_within(self.area, self.units)
        self.stratum_units = np.zeros((areas, self.stratum.max() + 1))
        self.stratum_units[self.area, self.stratum] = self.units

    @cached_property
    def pairs(self) -> tuple[Indices, Indices]:
        """Each visit with itself and with every later one of its panel."""
        visitor = self.visitor
        steps = range(min(self.lags, len(visitor)))
        firsts = [np.flatnonzero(visitor[k:] == visitor[: len(visitor) - k]) for k in steps]
        return np.concatenate(firsts), np.concatenate([f + k for k, f in enumerate(firsts)])


class UnitLayout:
    """What every response and weighting of the same units shares."""

    def __init__(self, units: UnitData) -> None:
        self.units = units

    @cached_property
    def panels(self) -> Panels | None:
        levels = list(self.units.groupings.values())
        return Panels(self.units, levels[0]) if len(levels) == 1 else None

    @property
    def is_banded(self) -> bool:
        if self.panels is None:
            return not self.units.groupings
        areas, periods = self.units.grid.shape
        is_narrow = self.panels.lags <= max(_WIDEST_BAND, periods // 5)
        return is_narrow and areas * periods**2 >= _FEWEST_ENTRIES

    @cached_property
    def columns(self) -> tuple[Floats, Floats, Floats | None]:
        """Rows Y' without y, the first all ones; and K and H such that C' = K Y' + H Z'.

        With an effect for each period, few columns are then left that cost anything per unit.
        Otherwise there is no H.
        """
        units, basis = self.units, self.units.basis.columns
        (count, terms), periods = basis.shape, units.grid.shape[1]
        by_period, weights = None, np.eye(terms + 1)
        rows = basis.T
        if terms >= max(_FEWEST_PERIOD_TERMS, periods / 2):
            example = np.zeros(periods, dtype=np.intp)
            example[units.period] = np.arange(count)
            typical = units.x[example]
            gaps = typical[units.period]
            gaps -= units.x
            varies = np.abs(gaps, out=gaps).max(axis=0) > 1e-13 * np.abs(typical).max(axis=0)
            if terms - varies.sum() >= periods / 2:
                rows = np.linalg.qr(units.x[:, varies] - typical[:, varies][units.period])[0].T
                by_period = np.vstack([basis[example].T, np.zeros(periods)])
                weights = np.zeros((terms + 1, len(rows) + 1))
                summed = sums(rows, units.period, periods)
                weights[:-1, :-1], weights[-1, -1] = (rows @ basis - summed @ basis[example]).T, 1
        if by_period is None and (rows[0] == rows[0, 0]).all():
            weights[0, 0], rows = rows[0, 0], rows[1:]
        else:
            weights = np.column_stack([np.zeros(terms + 1), weights])
        return np.vstack([np.ones(count), rows]), weights, by_period


class UnitBands:
    def __init__(self, layout: UnitLayout, residuals: Floats, size: Floats) -> None:
        """`residuals` is (batch, units), and `size` either that or (1, units)."""
        self.layout, units = layout, layout.units
        (areas, periods), own, root = units.grid.shape, layout.columns[0], np.sqrt(size)[:, None]
        rows = np.empty((len(residuals), len(own) + 1, own.shape[1]))
        rows[:, :-1], rows[:, -1:] = own * root, residuals[:, None] * root
        totals = sums(rows * root, units.cell, areas * periods)
        self._plain = Sums(totals[: len(size), :1], totals, rows @ rows.mT)
        self._log_determinant = -np.log(size).sum(axis=1)
        if panels := layout.panels:
            self._panel_totals = sums(rows, panels.of_unit, len(panels.units))
            loading = sums(root[:, 0], panels.visit, len(panels.visitor))
            shape, (first, second) = (*panels.stratum_units.shape, periods), panels.pairs
            place = (panels.area * shape[1] + panels.stratum)[panels.visitor] * periods
            place += panels.period
            lag, places = panels.period[second] - panels.period[first], int(np.prod(shape))
            pairs = loading[:, first] * loading[:, second]
            band = sums(pairs, lag * places + place[first], panels.lags * places)
            visited = self._panel_totals[..., panels.visitor] * loading[:, None]
            self._strata = [
                each.reshape(len(each), -1, *shape) for each in (band, sums(visited, place, places))
            ]

    def weighted(self, ratios: Floats, members: Indices) -> tuple[Sums, Floats]:
        """Under R^-1, given the panels' variance ratio if there are any; and log|R|."""
        plain = self._plain
        band, totals, cross, log_determinant = (
            members_of(each, members)
            for each in (plain.band, plain.totals, plain.cross, self._log_determinant)
        )
        if (panels := self.layout.panels) is None:
            return Sums(band, totals, cross), log_determinant
        part = self.of_panels(-ratios[..., None], ratios, 1, members)
        part.band[:, :1] += band
        whole = Sums(part.band, part.totals + totals, part.cross + cross)
        return whole, log_determinant + np.log1p(ratios * panels.units).sum(axis=1)

    def of_panels(self, factor: Floats, ratios: Floats, power: int, members: Indices) -> Sums:
        """Under S diag(factor / (1 + ratio n)^power) S'. `factor` broadcasts to the strata."""
        panels = self.layout.panels
        assert panels is not None
        weight = factor / (1 + ratios[..., None] * panels.stratum_units) ** power
        band, totals = (
            (weight[:, None, :, None] @ members_of(each, members)).reshape(
                len(weight), each.shape[1], -1
            )
            for each in self._strata
        )
        rows = members_of(self._panel_totals, members)
        return Sums(band, totals, rows * weight[:, None, panels.area, panels.stratum] @ rows.mT)
