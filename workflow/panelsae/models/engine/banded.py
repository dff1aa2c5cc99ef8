"""The likelihood of units under v plus an AR(1), at a cost in proportion to the cells.

G = a 11' + b Q^-1 with Q tridiagonal, and P = Z'R^-1 Z is banded. So is M = Q + b P, which stays
positive definite where b is zero. Without v, Z'V^-1 = Q M^-1 Z'R^-1; v is an update of rank one.
Symbols are those of `terms`, and arrays are laid out as in `bands`.
"""

import numpy as np

from panelsae.arrays import Floats, Indices
from panelsae.models.effects import Chain
from panelsae.models.engine import bands
from panelsae.models.engine.unit_bands import UnitBands


class BandedProducts:
    """`cross` and `log_determinant` are as in Products. `lasting` is each area's, or zero."""

    def __init__(
        self, sample: UnitBands, chain: Chain, lasting: Floats, ratios: Floats, members: Indices
    ) -> None:
        self._sample, self._chain, self._ratios, self._members = sample, chain, ratios, members
        _, self._own, self._by_period = sample.layout.columns
        areas, periods = sample.layout.units.grid.shape
        batch = len(chain.area)
        self._sums, of_errors = sums, _ = sample.weighted(ratios, members)
        # Q and its derivative for every area, and b for every cell.
        self._precisions = np.tile(chain.bands, areas)
        self._factors = chain.factors.repeat(periods) if len(chain.factors) > 1 else chain.factors
        self._series = chain.series[:, None, None] * self._factors
        system = np.zeros((batch, max(sums.band.shape[1], 2), areas * periods))
        system[:, : sums.band.shape[1]] = self._series * sums.band
        system[:, :2] += self._precisions[:, 0]
        self._factor = bands.BandFactor(system, periods)
        self._solved = self._factor.solve(sums.totals)
        self._row_sums = bands.times(chain.bands[:, 0], np.ones(periods)).mT
        self._levels = self._by_area(self._solved)
        variance = chain.area[:, None, None] + lasting[:, None]
        inflation = 1 + variance * self._levels[:, :1]
        self._level_variance = variance / inflation  # of v, given y
        self.log_determinant: Floats = of_errors + self._factor.log_determinant
        self.log_determinant += np.log(inflation).sum(axis=(1, 2)) - areas * chain.log_determinant
        cross = sums.cross - (self._series * self._solved) @ sums.totals.mT
        self.cross = self._own @ cross @ self._own.T
        self._column_levels = self._own @ self._levels
        if self._by_period is not None:
            self._add_periods(self._by_period)
        self.cross -= (self._column_levels * self._level_variance) @ self._column_levels.mT

    def _add_periods(self, by_period: Floats) -> None:
        """The columns' part in Z. All areas share Q and that part, so they are summed first."""
        batch, periods = len(self._solved), by_period.shape[1]
        precision = bands.matrices(self._chain.bands[:, 0], periods)[:, 0]
        self._of_periods = self._factor.solve_matrices(bands.matrices(self._sums.band, periods))
        solved = self._solved.reshape(batch, self._solved.shape[1], -1, periods)
        weights = by_period @ precision
        mixed = self._own @ solved.sum(axis=2) @ weights.mT
        self.cross += mixed + mixed.mT + weights @ self._of_periods.sum(axis=1) @ by_period.T
        self._column_levels += weights @ solved[:, 0].mT

    def _by_area(self, solved: Floats) -> Floats:
        """1'Q times each area's part of each row: 1'Z'V^-1 of what was solved for, without v."""
        batch, periods, _ = self._row_sums.shape
        sums = solved.reshape(batch, -1, periods) @ self._row_sums
        return sums.reshape(batch, solved.shape[1], -1)

    def _by_cell(self, of_areas: Floats) -> Floats:
        return of_areas.repeat(self._row_sums.shape[1], axis=-1)

    def _smoothed(self, weights: Floats, area_effects: Floats) -> Floats:
        """Q^-1 Z'V^-1 C times each row of `weights`, given the v that it predicts."""
        rows = weights @ self._own @ self._solved
        if self._by_period is not None:
            of_periods = self._of_periods.reshape(len(rows), -1, self._by_period.shape[1])
            rows += weights @ self._by_period @ of_periods.mT
        rows -= self._by_cell(area_effects) * self._solved[:, :1]
        return rows

    def effects(self, residual: Floats) -> Floats:
        """The BLUP of v + u, (batch, areas, T)."""
        levels = residual.mT @ self._column_levels
        area_effects = levels * self._level_variance
        smoothed = self._smoothed(residual.mT, area_effects)
        return self._effects(smoothed, levels - area_effects * self._levels[:, :1])

    def _effects(self, smoothed: Floats, levels: Floats) -> Floats:
        series = (self._series * smoothed).reshape(len(levels), levels.shape[-1], -1)
        return series + self._chain.area[:, None, None] * levels.mT

    def derivatives(self, weights: Floats, counted: int) -> tuple[Floats, Floats, Floats, Floats]:
        """As `traces` for the last `counted` columns of `weights`, and `sandwiches` for the last.

        The first sandwich comes times `weights`. Last come the effects that this column predicts.
        """
        chain, sums, ratios = self._chain, self._sums, self._ratios
        # What v takes from tr(V^-1 V_k) has the form of one more column, which goes last.
        weights = np.concatenate([weights.mT, np.zeros_like(weights.mT[:, :1])], axis=1)
        levels = weights @ self._column_levels
        area_effects = levels * self._level_variance
        area_effects[:, -1:] = -np.sqrt(self._level_variance)
        levels -= area_effects * self._levels[:, :1]
        smoothed = self._smoothed(weights, area_effects)
        # V^-1 C weights is R^-1 times these rows of Z' and Y'.
        cells, own = -self._series * smoothed, weights @ self._own
        by_area = cells.reshape(*levels.shape, -1)
        by_area -= area_effects[..., None]
        if self._by_period is not None:
            by_area += (weights @ self._by_period)[:, :, None]

        kept, last = slice(-counted - 1, None), slice(-2, -1)
        inverse, squares = self._factor.inverse_band(), bands.gram(smoothed[:, kept], 2)
        precision = self._precisions[:, 0]
        traces = [
            self._levels[:, 0].sum(axis=1) - (levels[:, kept] ** 2).sum(axis=(1, 2)),
            bands.trace(self._factors * sums.band, inverse)
            - bands.trace(self._factors * precision, squares),
        ]
        # V_k V^-1 times the last column is Z times each of these.
        moves = [self._by_cell(levels[:, last]), self._factors * smoothed[:, last]]
        if chain.slope is not None:
            both = inverse[:, :2] + self._series * squares
            slope = bands.trace(self._precisions[:, 1], both) - by_area.shape[2] * chain.log_slope
            traces.append(slope * (chain.series > 0))  # which else would be rounding error alone
            scores = bands.times(precision, smoothed[:, last]).reshape(by_area[:, 0].shape)
            moves.append(self._series * (scores @ chain.slope).reshape(len(scores), 1, -1))
        moved = np.concatenate(moves, axis=1)
        totals, of_own = bands.times(sums.band, moved), moved @ sums.totals.mT
        second = moved @ totals.mT
        if panels := self._sample.layout.panels:
            fall, bend = (
                self._sample.of_panels(factor, ratios, power, self._members)
                for factor, power in ((np.ones(1), 2), (panels.stratum_units, 3))
            )
            traces.append(
                (panels.units / (1 + ratios * panels.units)).sum(axis=1)
                - bands.trace(self._series * fall.band, inverse)
                - fall.squares(cells[:, kept], own[:, kept])
            )
            by_cell, by_column = fall.of(cells[:, last], own[:, last])
            totals, of_own = np.hstack([totals, by_cell]), np.hstack([of_own, by_column])
            mixed = moved @ by_cell.mT
            alone = bend.squares(cells[:, last], own[:, last])[:, None, None]
            second = np.block([[second, mixed], [mixed.mT, alone]])
        solved = self._factor.solve(totals)
        of_levels = self._by_area(solved)
        second -= (self._series * solved) @ totals.mT
        second -= (of_levels * self._level_variance) @ of_levels.mT
        first = (of_own @ own.mT + totals @ cells.mT)[..., :-1]
        effects = self._effects(smoothed[:, last], levels[:, last])
        return np.column_stack(traces), first, second, effects
