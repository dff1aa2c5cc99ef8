"""The analytic covariance of the EBLUP's errors across periods: g1 + g2 + 2 g3."""

from dataclasses import dataclass

import numpy as np

from panelsae.models.arrays import Floats, diagonal, outer, times_transpose
from panelsae.models.engine import Fitted
from panelsae.models.information import expected_information, inverse_root
from panelsae.models.likelihood import traces
from panelsae.models.request import Method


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

    def of_target(self, x: Floats, loading: Floats | None = None) -> tuple[Floats, Floats]:
        """`within` and `shared`, as in PredictionError, for x of shape (areas, T, terms)."""
        loading = np.ones(x.shape[:2]) if loading is None else loading
        shared = x @ self.coefficient_root - loading[..., None] * self.borrowed
        own = (self.conditional + self.estimation) * outer(loading)
        return own + times_transpose(shared), shared

    def of_observations(self, x: Floats, cell: np.typing.NDArray[np.intp], c: Floats) -> Floats:
        """g1 + g2 at each observation: its error variance less this is its residual's variance."""
        borrowed = self.borrowed.reshape(-1, x.shape[1])[cell]
        shared = x @ self.coefficient_root - c[:, None] * borrowed
        return np.asarray(c**2 * diagonal(self.conditional).ravel()[cell] + (shared**2).sum(axis=1))


def effect_error(fitted: Fitted) -> EffectError:
    state, likelihood = fitted.state, fitted.likelihood
    covariance, periods = state.covariance[0], state.products.periods[0]
    unexplained = np.eye(periods.shape[-1]) - covariance @ periods
    conditional = unexplained @ covariance
    conditional = (conditional + conditional.mT) / 2
    diagonal(conditional)[:] = np.maximum(diagonal(conditional), 0)

    root, bias = parameter_error(fitted)
    estimation = 2 * _g3(fitted, unexplained, root[: len(fitted.theta)])
    if likelihood.method == "ml":
        corrected = estimation - _g1_change(fitted, unexplained, conditional, bias)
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


def _g3(fitted: Fitted, unexplained: Floats, root: Floats) -> Floats:
    """The variance that errors in theta, with covariance root root', give the BLUP."""
    products, derivatives = fitted.state.products, fitted.state.derivatives[0]
    count = derivatives.shape[1]
    middle = np.zeros_like(unexplained)
    for direction in np.linalg.qr(root[:count].T, mode="r"):
        change = np.einsum("k,akst->ast", direction, derivatives)
        middle += change @ products.periods[0] @ change
    total = unexplained @ middle @ unexplained.mT
    if (panel := products.panel) is not None:
        crossed = panel.crossed[0]
        weights = crossed @ fitted.state.covariance[0]
        overlap = panel.periods[0].mT @ weights
        own = weights.mT @ (panel.precision[0, ..., None] * weights)
        own -= overlap.mT @ panel.conditional[0] @ overlap
        change = np.einsum("k,akst->ast", root[:count] @ root[count], derivatives)
        mixed = unexplained @ change @ crossed.mT @ weights
        total += (root[count] @ root[count]) * own - mixed - mixed.mT
    return (total + total.mT) / 2


def _g1_change(fitted: Fitted, unexplained: Floats, conditional: Floats, bias: Floats) -> Floats:
    """The bias of the variance parameters times the gradient of g1."""
    state, count = fitted.state, fitted.state.derivatives.shape[2]
    change = np.einsum("k,akst->ast", bias[:count], state.derivatives[0])
    total: Floats = unexplained @ change @ unexplained.mT
    if (panel := state.products.panel) is not None:
        total += bias[count] * times_transpose(state.covariance[0] @ panel.crossed[0].mT)
    return total if fitted.likelihood.sample.scale_known else total + bias[-1] * conditional
