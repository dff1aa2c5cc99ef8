"""The analytic covariance of the EBLUP's errors across periods: g1 + g2 + 2 g3."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from panelsae.arrays import Floats, Indices, chunks, diagonal, outer, times_transpose
from panelsae.cells import Grid
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.information import expected_information, inverse_root
from panelsae.models.engine.likelihood import traces
from panelsae.models.engine.terms import Products, of_areas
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
        own, borrowed = self.conditional + self.estimation, self.borrowed
        if c is not None:
            own, borrowed = own * outer(c), c[..., None] * borrowed
        shared = (x.reshape(-1, x.shape[-1]) @ self.coefficient_root).reshape(borrowed.shape)
        shared -= borrowed
        for chunk in chunks(len(own), own[0].size):
            own[chunk] += times_transpose(shared[chunk])
        return Prediction(grid, eta, own, shared)

    def of_units(self, x: Floats, cell: Indices) -> Floats:
        """g1 + g2 at each unit: its error variance less this is its residual's variance."""
        shared = x @ self.coefficient_root
        shared -= self.borrowed.reshape(-1, x.shape[1]).take(cell, axis=0)
        explained = np.einsum("up,up->u", shared, shared)
        return np.asarray(diagonal(self.conditional).ravel()[cell] + explained)


def effect_error(fitted: Fitted) -> EffectError:
    state, likelihood = fitted.state, fitted.likelihood
    root, bias = parameter_error(fitted)
    # A triangular root, so that only one direction moves the last grouping's many levels.
    directions = np.fliplr(np.linalg.qr(root[: len(fitted.theta)][::-1].T, mode="r"))
    conditionals, estimations = np.empty((2, *state.products.periods.shape[1:]))
    for chunk, products in state.products.in_chunks():
        covariance = of_areas(state.covariance, chunk)
        # How the error in the predicted v + u moves with the effects of each term.
        exposures = [products.times(a, 0, -covariance) for a in range(len(products.terms))]
        diagonal(exposures[0])[:] += 1
        given = products.conditional
        conditional = (covariance @ exposures[0] if given is None else given)[0]
        conditional = (conditional + conditional.mT) / 2
        diagonal(conditional)[:] = np.maximum(diagonal(conditional), 0)
        estimation = _twice_g3(products, exposures, directions)
        if likelihood.method == "ml":
            moved = _moved(products, exposures, bias).items()
            corrected = estimation - sum((exposures[a].mT @ change)[0] for a, change in moved)
            if not likelihood.sample.scale_known:
                corrected -= bias[-1] * conditional
            # A first-order correction can overshoot where the information is nearly singular.
            sound = (diagonal(conditional / 2 + corrected) >= 0).all(axis=1)
            estimation[sound] = corrected[sound]
        conditionals[chunk], estimations[chunk] = (
            fitted.scale * conditional,
            fitted.scale * estimation,
        )
    borrowed = state.covariance[0] @ (state.products.columns[0] @ state.coefficient_root[0])
    borrowed *= fitted.scale**0.5
    return EffectError(conditionals, estimations, borrowed, fitted.coefficient_root)


def parameter_error(fitted: Fitted) -> tuple[Floats, Floats]:
    """A root of the covariance of theta (then log sigma2_e), and its bias, which REML has not."""
    state, likelihood = fitted.state, fitted.likelihood
    # Without time the convention is the large-sample information (Datta and Lahiri 2000).
    method: Method = likelihood.method if likelihood.sample.shape[1] > 1 else "ml"
    root = inverse_root(expected_information(likelihood, state, method))
    if likelihood.method == "reml":
        return root, np.zeros(len(root))
    weights = state.coefficient_root
    score = (traces(state.products, weights) - traces(state.products, 0 * weights))[0] / 2
    if not likelihood.sample.scale_known:
        score = np.append(score, -weights.shape[-1] / 2)
    return root, root @ (root.T @ score)


def _twice_g3(products: Products, exposures: Sequence[Floats], directions: Floats) -> Floats:
    """g3 is the BLUP's variance from independent errors in theta along each direction."""
    total = np.zeros_like(exposures[0])
    for direction in directions:
        moved = _moved(products, exposures, direction)
        for a, b in combinations_with_replacement(moved, 2):
            block = moved[b].mT @ products.times(b, a, moved[a])
            total += block if a == b else 2 * block
    return np.asarray((total + total.mT)[0])


def _moved(products: Products, exposures: Sequence[Floats], step: Floats) -> dict[int, Floats]:
    """For each term that `step` moves, the change in its D times its exposure."""
    moved = {}
    for a, term in enumerate(products.terms):
        own, step = step[: term.parameters], step[term.parameters :]
        if own.any():
            moved[a] = term.along(own, exposures[a])
    return moved
