"""The effects given the sample, at many values of G and one of the errors' variances.

With P = Z'R^-1 Z, u has the conditional covariance (Q / b + P)^-1 if there is no v; the symbols are
those of `banded`. The area's level, v and any lasting error, then adds a term of rank one.
Arrays are (points, areas, T), or have columns after that.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsae.arrays import Floats, invert, summed_cross
from panelsae.models.effects import Chain
from panelsae.models.engine import bands


@dataclass(frozen=True)
class Reduced:
    """One response under R^-1: P and Z'R^-1 C of each area; C'R^-1 C and log|R| over all.

    lasting: the variance of each area's lasting error, (areas or 1, 1).
    """

    precision: Floats
    totals: Floats
    cross: Floats
    log_determinant: float
    lasting: Floats

    def times(self, cells: Floats) -> Floats:
        """P times each."""
        return (cells.swapaxes(0, 1) @ self.precision).swapaxes(0, 1)

    def totals_of(self, weights: Floats) -> Floats:
        """Z'R^-1 C times each row."""
        areas, periods, columns = self.totals.shape
        return (weights @ self.totals.reshape(-1, columns).T).reshape(-1, areas, periods)

    def columns_of(self, cells: Floats) -> Floats:
        """C'R^-1 Z times each, over all areas."""
        return cells.reshape(len(cells), -1) @ self.totals.reshape(-1, self.totals.shape[-1])

    def explained(self, solved: Floats, chain: Chain) -> Floats:
        """C'R^-1 Z times `solved`, which is (Q / b + P)^-1 Z'R^-1 C, over all areas."""
        return summed_cross(self.totals[None], solved)


@dataclass(frozen=True)
class BandedReduced(Reduced):
    """The same of a long series. Z'R^-1 C is `own_totals`' `own`' + P `by_period`'."""

    band: Floats
    own_totals: Floats
    own: Floats
    by_period: Floats

    def times(self, cells: Floats) -> Floats:
        return bands.times(self.band, cells.reshape(len(cells), 1, -1)).reshape(cells.shape)

    def totals_of(self, weights: Floats) -> Floats:
        cells = (weights @ self.by_period)[:, None].repeat(len(self.totals), axis=1)
        return self.times(cells) + (weights @ self.own @ self.own_totals).reshape(cells.shape)

    def columns_of(self, cells: Floats) -> Floats:
        own = cells.reshape(len(cells), -1) @ self.own_totals.T @ self.own.T
        return np.asarray(own + self.times(cells).sum(axis=1) @ self.by_period.T)

    def explained(self, solved: Floats, chain: Chain) -> Floats:
        """P times `solved` is the totals less Q / b times it, so the areas are summed first."""
        points, areas, periods, columns = solved.shape
        weights = 1 / (chain.series[:, None, None] * np.broadcast_to(chain.factors, areas))
        summed = (weights @ solved.reshape(points, areas, -1)).reshape(points, periods, columns)
        left = self._summed_totals - bands.matrices(chain.bands[:, 0], periods)[:, 0] @ summed
        own = self.own_totals @ solved.reshape(points, -1, columns)
        return np.asarray(self.own @ own + self.by_period @ left)

    @cached_property
    def _summed_totals(self) -> Floats:
        return np.asarray(self.totals.sum(axis=0))


class Smoother:
    """`cross` and `log_determinant` are as in Products. The chain's `series` must be positive.

    of_columns: `solve` of the sample's totals.
    exposure: how much of an error in the level the predicted u leaves in each cell.
    gain, area_gain: what a unit of `exposure @ totals` adds to the predicted v + u, and to v.
    """

    def __init__(self, sample: Reduced, chain: Chain) -> None:
        self._sample, (areas, periods, _) = sample, sample.totals.shape
        series = chain.series[:, None] * np.broadcast_to(chain.factors, areas)
        self._factor: Floats | bands.BandFactor
        if not isinstance(sample, BandedReduced):
            system = bands.matrices(chain.bands[:, 0], periods) / series[..., None, None]
            system += sample.precision
            self._factor, by_area = invert(system)
            of_system = by_area.sum(axis=1)
        else:
            system = np.zeros((len(series), max(sample.band.shape[1], 2), areas * periods))
            prior = chain.bands[:, 0, :, None] / series[:, None, :, None]
            system[:, :2] = prior.reshape(len(series), 2, -1)
            system[:, : sample.band.shape[1]] += sample.band
            self._factor = bands.BandFactor(system, periods)
            of_system = self._factor.log_determinant
        self.exposure = 1 - self._solved(sample.times(np.ones((1, areas, periods))))
        self.weighted_exposure = sample.times(self.exposure)
        information = self.weighted_exposure.sum(axis=2, keepdims=True)
        area = chain.area[:, None, None]
        inflation = 1 + (area + sample.lasting) * information
        self.level_variance = (area + sample.lasting) / inflation
        self.area_gain = area / inflation
        self._with_lasting = sample.lasting / inflation
        self._lasting_variance = self._with_lasting * (1 + area * information)
        self.gain = self.level_variance * self.exposure - self._with_lasting

        of_prior = periods * np.log(series).sum(axis=1) - areas * chain.log_determinant
        of_levels = np.log(inflation).sum(axis=(1, 2))
        self.log_determinant = sample.log_determinant + of_system + of_prior + of_levels
        self.of_columns = self.solve(sample.totals)
        self.levels = levels = (self.exposure.swapaxes(0, 1) @ sample.totals).swapaxes(0, 1)
        self.cross = sample.cross - sample.explained(self.of_columns, chain)
        self.cross -= (levels * self.level_variance).mT @ levels

    def solve(self, sides: Floats) -> Floats:
        """(Q / b + P)^-1 times each area's columns."""
        if isinstance(self._factor, bands.BandFactor):
            return self._factor.solve_matrices(sides)
        return self._factor @ sides

    def _solved(self, vectors: Floats) -> Floats:
        if isinstance(self._factor, bands.BandFactor):
            solved = self._factor.solve(vectors.reshape(len(vectors), 1, -1))
            return solved.reshape(-1, *vectors.shape[1:])
        return np.asarray(np.matvec(self._factor, vectors))

    def effects(self, totals: Floats) -> Floats:
        """The predicted v + u of a response with these Z'R^-1 y."""
        level = np.vecdot(self.exposure, totals)[..., None]
        return np.asarray(self._solved(totals) + self.gain * level)

    def covariance(self) -> tuple[Floats, Floats, Floats]:
        """Var(v + u | y) with b known is the first, plus the second times the transposed third."""
        ones = np.ones_like(self.exposure)
        rest = self._lasting_variance - self._with_lasting * self.exposure
        sides = np.stack([self.gain, rest], axis=-1), np.stack([self.exposure, ones], axis=-1)
        if isinstance(self._factor, bands.BandFactor):
            return self.solve(np.eye(ones.shape[-1])), *sides
        return self._factor, *sides
