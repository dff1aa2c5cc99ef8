"""A sample reduced to what the likelihood needs, area by area. The symbols are those of `terms`."""

from typing import ClassVar, Protocol

import numpy as np

from panelsae.arrays import Floats, Indices, diagonal, invert, outer, summed_cross
from panelsae.models.effects import Parameter, Spread
from panelsae.models.engine.terms import DenseTerm, Products
from panelsae.models.inputs.basis import Basis


class Sample(Protocol):
    """A batch of responses with one design. y is kept less its least-squares fit, `centre`."""

    scale_known: ClassVar[bool]
    basis: Basis
    centre: Floats
    shape: tuple[int, ...]
    parameters: tuple[Parameter, ...]

    def products(
        self, effects: Floats, derivatives: Floats, theta: Floats, members: Indices
    ) -> Products:
        """For some members of the batch, given their G, its derivatives and their theta."""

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

    def products(
        self, effects: Floats, derivatives: Floats, theta: Floats, members: Indices
    ) -> Products:
        columns = self._columns if len(self._columns) == 1 else self._columns[members]
        loadings = outer(self._loading)
        variance = effects * loadings + self._covariance
        inverse, log_determinant = invert(variance)
        solved = inverse @ columns
        return Products(
            log_determinant.sum(axis=1),
            summed_cross(columns, solved),
            [DenseTerm(solved * self._loading[..., None], derivatives)],
            [[inverse * loadings]],
        )

    def spread(self) -> Spread:
        precision = self._loading**2 / diagonal(self._covariance)
        means = self._columns[0, ..., -1] / np.where(self._loading == 0, 1, self._loading)
        return cell_spread(means, precision)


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
