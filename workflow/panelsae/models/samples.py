"""A sample reduced to what the likelihood needs, area by area.

V = Z G Z' + R is an area's covariance, where Z takes its periods to its observations, and
C = [x y] its columns. Array axes are batch, area, then period (T), panel (P) or column (q).
"""

from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

from panelsae.models.arrays import Floats, Indices, diagonal, invert, outer
from panelsae.models.basis import Basis
from panelsae.models.effects import Parameter, Spread


@dataclass(frozen=True)
class PanelProducts:
    """What the panel variance's derivatives need, with S the indicators of an area's panels.

    S'V^-1 S = diag(precision) - periods @ conditional @ periods'; no P x P matrix is formed.
    """

    periods: Floats  # S'R^-1 Z
    precision: Floats  # the diagonal of S'R^-1 S
    columns: Floats  # S'V^-1 C
    conditional: Floats  # Var(v + u | y), with any lasting error
    cell_precision: Floats  # Z'R^-1 Z

    @property
    def crossed(self) -> Floats:
        """S'V^-1 Z."""
        return self.periods - self.periods @ self.conditional @ self.cell_precision


@dataclass(frozen=True)
class Products:
    """Products with V^-1, from which the likelihood, the BLUP and its error all follow."""

    log_determinant: Floats  # log|V|, summed over areas
    cross: Floats  # C'V^-1 C, summed over areas
    periods: Floats  # Z'V^-1 Z
    columns: Floats  # Z'V^-1 C
    panel: PanelProducts | None = None


class Sample(Protocol):
    """A batch of responses with one design. y is kept less its least-squares fit, `centre`."""

    scale_known: ClassVar[bool]
    basis: Basis
    centre: Floats
    shape: tuple[int, ...]
    parameters: tuple[Parameter, ...]

    def products(self, effects: Floats, theta: Floats, members: Indices) -> Products:
        """For some members of the batch, given their G and the values of `parameters`."""

    def spread(self) -> Spread:
        """Of the batch's first member, in units of the error variance where that is unknown."""


class KnownErrors:
    """Direct estimates with known sampling covariances: Z is diagonal, and may hold multipliers."""

    scale_known: ClassVar[bool] = True
    parameters: tuple[Parameter, ...] = ()

    def __init__(self, y: Floats, basis: Basis, covariance: Floats, loading: Floats) -> None:
        """`y` is (batch, sampled cells), in grid order; `loading` is zero in the other cells."""
        self.basis = basis
        self.centre, residuals = basis.centre(y)
        self.shape, self._loading = loading.shape, loading
        sampled = loading != 0
        # An empty cell becomes an observation of nothing, with unit variance.
        self._covariance = covariance * outer(sampled.astype(float))
        diagonal(self._covariance)[~sampled] = 1
        self._columns = np.zeros((len(y), *loading.shape, basis.columns.shape[1] + 1))
        self._columns[:, sampled, :-1] = basis.columns
        self._columns[:, sampled, -1] = residuals

    def products(self, effects: Floats, theta: Floats, members: Indices) -> Products:
        columns = self._columns if len(self._columns) == 1 else self._columns[members]
        loadings = outer(self._loading)
        variance = effects * loadings + self._covariance
        inverse, log_determinant = invert(variance)
        solved = inverse @ columns
        return Products(
            log_determinant.sum(axis=1),
            summed_cross(columns, solved),
            inverse * loadings,
            solved * self._loading[..., None],
        )

    def spread(self) -> Spread:
        precision = self._loading**2 / diagonal(self._covariance)
        means = self._columns[0, ..., -1] / np.where(self._loading == 0, 1, self._loading)
        return cell_spread(means, precision)


def summed_cross(left: Floats, right: Floats) -> Floats:
    """The sum over areas of left' right."""
    stacked = left.reshape(len(left), -1, left.shape[-1])
    return stacked.mT @ right.reshape(len(right), -1, right.shape[-1])


def cell_spread(means: Floats, precision: Floats) -> Spread:
    """Moment estimates from the cells' mean residuals, kept away from zero."""
    sampled = precision > 0
    noise = float(np.median(1 / precision[sampled]))
    # Weights that level off, so that neither the least nor the most precise cells dominate.
    weights = precision / (1 + precision * noise)
    periods = sampled.sum(axis=1)
    areas = periods > 0
    area_means = (weights * means).sum(axis=1)[areas] / weights.sum(axis=1)[areas]
    deviations = (means[areas] - area_means[:, None]) ** 2
    within = float(np.average(deviations, weights=weights[areas]))
    area_noise = noise * float(np.mean(1 / periods[areas]))
    between = float(np.mean(area_means**2))
    pairs, weighted = weights.T @ weights, weights * means
    products = weighted.T @ weighted
    diagonal(products)[:] -= (precision / (1 + precision * noise) ** 2).sum(axis=0)
    return Spread(
        max(between - area_noise, 0.2 * area_noise),
        max(within - noise + area_noise, 0.1 * noise),
        products / np.where(pairs > 0, pairs, np.nan),
        noise,
        int(periods.sum()),
    )
