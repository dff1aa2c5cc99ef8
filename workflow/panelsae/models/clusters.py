"""The sampling covariance that lasting PSUs imply.

A piece is what one PSU holds of one panel in one period. Two pieces of a PSU, l periods apart,
have errors that covary by c(l), and where they are of one panel by a(l) / sqrt(size x size) more.
Both functions are sums of AR(1) shapes with weights of zero or more, so that every covariance built
from them is a possible one. The weights come from the differences between the PSUs of one area.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import nnls

from panelsae.arrays import Floats, Indices, divide, outer
from panelsae.cells import CELL, Grid
from panelsae.models.levels import adding_up, ranks_within

_SHAPES = np.array([0.0, 0.5, 0.8, 1.0])
# PSUs beyond the first of each area, in a typical period.
_FEWEST_CONTRASTS = 20
# Where all PSUs are of one size, nothing tells c(0) from a(0). This much is a(0) at least.
_LEAST_OWN_SHARE = 0.2
# An answer that never changes would leave the covariance singular.
_LEAST_FRESH_SHARE = 0.02
_FIRST_PSU_SHARE = 0.05


@dataclass(frozen=True)
class ClusterErrors:
    """`between` is c and `within` is a, as matrices over the periods of `grid`."""

    grid: Grid
    pieces: pd.DataFrame
    between: Floats
    within: Floats

    @classmethod
    def estimated(cls, pieces: pd.DataFrame) -> Self | None:
        """From area, period, panel, psu, y, weight and size; None where they show too little."""
        contrasts = pieces.drop_duplicates([*CELL, "psu"]).duplicated(CELL).sum()
        if pieces.empty or contrasts < _FEWEST_CONTRASTS * pieces["period"].nunique():
            return None
        grid = Grid.of(pieces)
        psus = _Psus.of(pieces, grid)
        lags = np.abs(grid.times[:, None] - grid.times)
        shapes = _SHAPES[:, None, None] ** lags
        ratio, at_size_one = _FIRST_PSU_SHARE, 0.0
        for _ in range(2):
            normal, target = psus.normal_equations(ratio)
            at_size_one = float(np.trace(target[1]) / np.trace(normal[1, 1]))
            if not at_size_one > 1e-12 * float((pieces["y"] ** 2).mean()):
                return None
            of_psus, of_panels = _least_squares(normal, target / at_size_one, shapes)
            fresh, kept = of_panels[0], of_panels[1:].sum()
            of_panels[0] = max(fresh, _LEAST_OWN_SHARE - kept, _LEAST_FRESH_SHARE * kept)
            between, within = (np.tensordot(each, shapes, 1) for each in (of_psus, of_panels))
            ratio = between[0, 0] / within[0, 0]
        return cls(grid, pieces, at_size_one * between, at_size_one * within)

    @property
    def components(self) -> dict[str, float]:
        """c(0); and a(0), as the part that the next period keeps and the rest."""
        kept = float(self.within[0, 1:2].sum())
        fresh = float(self.within[0, 0]) - kept
        return {"sigma2_e": fresh, "sigma2_panel": kept, "sigma2_psu": float(self.between[0, 0])}

    def of_units(self, units: pd.DataFrame) -> list[tuple[Indices, Floats]]:
        """For each area, its rows of `units` and the covariance of their errors.

        A unit is the weighted mean of its pieces, and `units` has area, period and panel.
        """
        keys = [*CELL, "panel"]
        pieces = self.pieces.merge(units[keys].assign(row=np.arange(len(units))))
        return self._of_means(pieces, pieces["row"].to_numpy())

    def of_cells(self) -> Floats:
        """The covariance of each area's weighted means, on the grid."""
        width = self.grid.shape[1]
        covariances = np.zeros((*self.grid.shape, width))
        for cells, block in self._of_means(self.pieces, self.grid.locate(self.pieces)):
            covariances[cells[0] // width][np.ix_(cells % width, cells % width)] = block
        return covariances

    def _of_means(self, pieces: pd.DataFrame, mean: Indices) -> list[tuple[Indices, Floats]]:
        area, period = np.divmod(self.grid.locate(pieces), self.grid.shape[1])
        weight = pieces["weight"].to_numpy(float)
        psu = pd.factorize(pieces["psu"], sort=True)[0].astype(np.intp)
        share = weight / np.bincount(mean, weight)[mean]
        own = share / np.sqrt(pieces["size"].to_numpy(float))
        stay = np.asarray(pieces.groupby(["psu", "panel"]).ngroup(), dtype=np.intp)
        row, of_psu, of_stay = (ranks_within(area, codes) for codes in (mean, psu, stay))
        blocks = []
        for rows in pd.Series(area).groupby(area).indices.values():
            within_area = row[rows]
            means, periods = np.empty((2, within_area.max() + 1), dtype=np.intp)
            means[within_area], periods[within_area] = mean[rows], period[rows]
            of_psus = _crossed(within_area, of_psu[rows], share[rows])
            roots = _crossed(within_area, of_stay[rows], own[rows])
            block = self.between[periods].take(periods, axis=1) * (of_psus @ of_psus.T)
            block += self.within[periods].take(periods, axis=1) * (roots @ roots.T)
            blocks.append((means, block))
        return blocks


@dataclass(frozen=True)
class _Psus:
    """PSUs by periods.

    A stay is one panel in one PSU. Summed over a PSU's stays, the products of their `roots` in two
    periods are what a(l) is multiplied by in that PSU's means.
    """

    area: Indices
    y: Floats
    psu_of_stay: Indices
    roots: Floats

    @classmethod
    def of(cls, pieces: pd.DataFrame, grid: Grid) -> Self:
        area, period = np.divmod(grid.locate(pieces), grid.shape[1])
        psu = pieces.groupby(["area", "psu"]).ngroup().to_numpy(np.intp)
        stay = pieces.groupby(["area", "psu", "panel"]).ngroup().to_numpy(np.intp)
        weight = pieces["weight"].to_numpy(float)
        share = weight / _crossed(psu, period, weight)[psu, period]
        return cls(
            area[np.unique(psu, return_index=True)[1]],
            _crossed(psu, period, share * pieces["y"].to_numpy(float)),
            psu[np.unique(stay, return_index=True)[1]].astype(np.intp),
            _crossed(stay, period, share / np.sqrt(pieces["size"].to_numpy(float))),
        )

    def normal_equations(self, ratio: float) -> tuple[Floats, Floats]:
        """Of the products of deviations on c and a, by pair of periods: (2, 2, T, T), (2, T, T).

        `ratio`, a guess at c(0) / a(0), only sets the weights.
        """
        periods = self.y.shape[1]
        normal, target = np.zeros((2, 2, periods, periods)), np.zeros((2, periods, periods))
        variance = adding_up(self.psu_of_stay, len(self.y))(self.roots**2)
        precision = divide(np.ones_like(variance), (variance > 0) * (ratio + variance), 0.0)
        for t in range(periods):
            seen, stays = np.flatnonzero(variance[:, t] > 0), np.flatnonzero(self.roots[:, t] > 0)
            area, y, roots = self.area[seen], self.y[seen, t:], self.roots[stays, t:]
            by_psu = adding_up(np.searchsorted(seen, self.psu_of_stay[stays]), len(seen))
            by_area = adding_up(area, int(self.area.max()) + 1)
            shared = by_psu(roots * roots[:, :1])
            weight = precision[seen, t, None] * precision[seen, t:]
            both = (weight > 0).astype(float)
            share = 1 / np.maximum(by_area(both), 1)
            now, then = (v - (by_area(v * both) * share)[area] for v in (y[:, :1], y))
            own = shared * (1 - 2 * share)[area] + (by_area(shared) * share**2)[area]
            x = np.stack([(1 - share)[area], own])
            weighted = x * weight
            normal[:, :, t, t:] = normal[:, :, t:, t] = np.einsum("aks,bks->abs", weighted, x)
            target[:, t, t:] = target[:, t:, t] = np.einsum("aks,ks->as", weighted, now * then)
        return normal, target


def _least_squares(normal: Floats, target: Floats, shapes: Floats) -> tuple[Floats, Floats]:
    """The weights of `shapes` in c and in a that fit best, none being negative."""
    count = len(shapes)
    matrix = np.einsum("abst,jst,kst->ajbk", normal, shapes, shapes).reshape(2 * count, -1)
    vector = np.einsum("ast,jst->aj", target, shapes).ravel()
    size = np.sqrt(np.diag(matrix))
    # The ridge shares the weight out among shapes that few periods cannot tell apart.
    root = np.linalg.cholesky(matrix / outer(size) + 1e-6 * np.eye(2 * count))
    weights = nnls(root.T, np.linalg.solve(root, vector / size), maxiter=1000)[0] / size
    return weights[:count], weights[count:]


def _crossed(row: NDArray[np.integer], level: NDArray[np.integer], values: Floats) -> Floats:
    """Sums of `values` by row and by level, which both count from 0."""
    levels = level.max() + 1
    sums = np.bincount(row * levels + level, values, (row.max() + 1) * levels)
    return np.asarray(sums, dtype=float).reshape(-1, levels)
