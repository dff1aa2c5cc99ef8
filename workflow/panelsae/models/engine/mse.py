"""The analytic covariance of the EBLUP's errors across periods: g1 + g2 + 2 g3."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, Indices, diagonal, outer, times_transpose
from panelsae.cells import Grid
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.information import expected_information, inverse_root
from panelsae.models.engine.likelihood import traces
from panelsae.models.engine.terms import Products
from panelsae.models.request import Method
from panelsae.prediction import Prediction


@dataclass(frozen=True)
class EffectError:
    """The error in the predicted v + u, from which that of any target x'b + c (v + u) follows.

    conditional: g1, the covariance with all parameters known.
    estimation: what estimating the variance parameters adds: 2 g3, and ML's bias term.
    borrowed: how far the predicted effects move with each of the coefficients' errors.
    """

    conditional: Floats
    estimation: Floats
    borrowed: Floats
    coefficient_root: Floats

    def of_target(self, grid: Grid, eta: Floats, x: Floats, c: Floats | None = None) -> Prediction:
        """The prediction `eta` with its errors, for x of shape (areas, T, terms)."""
        c = np.ones(grid.shape) if c is None else c
        shared = x @ self.coefficient_root - c[..., None] * self.borrowed
        own = (self.conditional + self.estimation) * outer(c)
        return Prediction(grid, eta, own + times_transpose(shared), shared)

    def of_units(self, x: Floats, cell: Indices) -> Floats:
        """g1 + g2 at each unit: its error variance less this is its residual's variance."""
        shared = x @ self.coefficient_root - self.borrowed.reshape(-1, x.shape[1])[cell]
        return np.asarray(diagonal(self.conditional).ravel()[cell] + (shared**2).sum(axis=1))


def effect_error(fitted: Fitted) -> EffectError:
    state, likelihood = fitted.state, fitted.likelihood
    covariance, products = state.covariance[0], state.products
    # How the error in the predicted v + u moves with the effects of each term.
    exposures = [-products.times(a, 0, state.covariance) for a in range(len(products.terms))]
    diagonal(exposures[0])[:] += 1
    conditional = covariance @ exposures[0][0]
    conditional = (conditional + conditional.mT) / 2
    diagonal(conditional)[:] = np.maximum(diagonal(conditional), 0)

    root, bias = parameter_error(fitted)
    estimation = 2 * _g3(products, exposures, root[: len(fitted.theta)])
    if likelihood.method == "ml":
        moved = zip(exposures, _moved(_slopes(products, exposures), bias), strict=True)
        corrected = estimation - sum((exposure.mT @ change)[0] for exposure, change in moved)
        if not likelihood.sample.scale_known:
            corrected -= bias[-1] * conditional
        # A first-order correction can overshoot where the information is nearly singular.
        sound = (diagonal(conditional / 2 + corrected) >= 0).all(axis=1)
        estimation[sound] = corrected[sound]
    borrowed = covariance @ (state.products.columns[0] @ state.coefficient_root[0])
    return EffectError(
        fitted.scale * conditional,
        fitted.scale * estimation,
        fitted.scale**0.5 * borrowed,
        fitted.coefficient_root,
    )


def parameter_error(fitted: Fitted) -> tuple[Floats, Floats]:
    """A root of the covariance of theta (then log sigma2_e), and its bias, which REML has not."""
    state, likelihood = fitted.state, fitted.likelihood
    # Without time the convention is the large-sample information (Datta and Lahiri 2000).
    method: Method = likelihood.method if likelihood.sample.shape[1] > 1 else "ml"
    root = inverse_root(expected_information(likelihood, state, method))
    if likelihood.method == "reml":
        return root, np.zeros(len(root))
    weights = state.coefficient_root
    score = (traces(state, weights) - traces(state, 0 * weights))[0] / 2
    if not likelihood.sample.scale_known:
        score = np.append(score, -weights.shape[-1] / 2)
    return root, root @ (root.T @ score)


def _g3(products: Products, exposures: Sequence[Floats], root: Floats) -> Floats:
    """The variance that errors in theta, with covariance root root', give the BLUP."""
    total, terms = np.zeros_like(exposures[0]), range(len(exposures))
    slopes = _slopes(products, exposures)
    for direction in np.linalg.qr(root.T, mode="r"):
        moved = _moved(slopes, direction)
        for a in terms:
            total += moved[a].mT @ sum(products.times(a, b, moved[b]) for b in terms)
    return np.asarray((total + total.mT)[0] / 2)


def _slopes(products: Products, exposures: Sequence[Floats]) -> list[Floats]:
    return [term.slopes(each) for term, each in zip(products.terms, exposures, strict=True)]


def _moved(of_terms: Sequence[Floats], step: Floats) -> list[Floats]:
    """For each term, the change in its D along `step`, times its exposure."""
    moved = []
    for slopes in of_terms:
        own, step = np.split(step, [slopes.shape[-2]])
        moved.append(own @ slopes)
    return moved
