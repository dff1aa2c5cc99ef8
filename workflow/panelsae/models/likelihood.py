"""The REML or ML likelihood, with the coefficients and sigma2_e profiled out."""

from dataclasses import dataclass

import numpy as np

from panelsae.models.arrays import Floats, Indices, diagonal, outer, times_transpose
from panelsae.models.effects import EffectStructure, Parameter
from panelsae.models.optimiser import Evaluation
from panelsae.models.request import Method
from panelsae.models.samples import Products, Sample, summed_cross


@dataclass(frozen=True)
class State:
    """The model at given variance parameters, batch first. Variances are in units of `scale`."""

    covariance: Floats  # G
    derivatives: Floats
    products: Products
    coefficients: Floats  # in the sample's basis
    coefficient_root: Floats  # (q, p): C @ this has unit covariance in V^-1; the last row is 0
    residual: Floats  # (q, 1): C @ this is y - x b
    squares: Floats  # (y - x b)' V^-1 (y - x b)
    design_log_determinant: Floats  # log|x'V^-1 x|
    scale: Floats  # sigma2_e, or 1 where the errors are known

    @property
    def effects(self) -> Floats:
        """The BLUP of v + u."""
        return (self.covariance @ (self.products.columns @ self.residual[:, None]))[..., 0]

    @property
    def effect_variances(self) -> Floats:
        """Var(v + u | y) of each cell, with all parameters known."""
        explained = np.vecdot(self.covariance @ self.products.periods, self.covariance)
        return np.asarray(np.maximum(diagonal(self.covariance) - explained, 0))


@dataclass(frozen=True)
class Likelihood:
    """`least_scale` is a lower bound on sigma2_e."""

    sample: Sample
    structure: EffectStructure
    method: Method
    least_scale: float = 0.0

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.structure.parameters + self.sample.parameters

    def degrees_of_freedom(self, method: Method) -> int:
        observations, terms = self.sample.basis.columns.shape
        return int(observations - terms if method == "reml" else observations)

    def state(self, theta: Floats, members: Indices) -> State:
        split = len(self.structure.parameters)
        covariance, derivatives = self.structure.covariance(theta[:, :split])
        products = self.sample.products(covariance, theta[:, split:], members)
        factor = np.linalg.cholesky(products.cross[:, :-1, :-1]).astype(np.float64, copy=False)
        root = np.zeros_like(products.cross[:, :, :-1])
        root[:, :-1] = np.linalg.inv(factor).mT
        residual = -root @ (root.mT @ products.cross[:, :, -1:])
        residual[:, -1] = 1
        squares = (products.cross[:, -1:] @ residual)[:, 0, 0]
        centre = self.sample.centre
        scale = np.maximum(squares / self.degrees_of_freedom(self.method), self.least_scale)
        return State(
            covariance,
            derivatives,
            products,
            (centre if len(centre) == 1 else centre[members]) - residual[:, :-1, 0],
            root,
            residual,
            squares,
            2 * np.log(diagonal(factor)).sum(axis=1) + self.sample.basis.log_determinant,
            np.ones_like(scale) if self.sample.scale_known else scale,
        )

    def value(self, state: State, method: Method) -> Floats:
        deviance = self.degrees_of_freedom(method) * np.log(2 * np.pi * state.scale)
        deviance += state.products.log_determinant + state.squares / state.scale
        return np.asarray(-(deviance + state.design_log_determinant * (method == "reml")) / 2)

    def evaluate(self, theta: Floats, members: Indices) -> Evaluation:
        """The objective for `maximise`; its extras are coefficients, effects and scale."""
        state = self.state(theta, members)
        explained = state.residual / np.sqrt(state.scale)[:, None, None]
        if self.method == "reml":
            explained = np.concatenate([state.coefficient_root, explained], axis=2)
        return Evaluation(
            self.value(state, self.method),
            -traces(state, explained) / 2,
            self._average_information(state),
            (state.coefficients, state.effects, state.scale),
        )

    def _average_information(self, state: State) -> Floats:
        first, second = sandwiches(state, state.residual)
        first = first[..., 0]
        information = second - times_transpose(first @ state.coefficient_root)
        if not self.sample.scale_known:
            along_scale = (first @ state.residual)[..., 0] * (state.scale > self.least_scale)[
                :, None
            ]
            information -= outer(along_scale) / state.squares[:, None, None]
        return information / (2 * state.scale[:, None, None])


def traces(state: State, weights: Floats) -> Floats:
    """tr(V^-1 V_k) - tr(A' V_k A) for each parameter k, where A = V^-1 C weights."""
    products = state.products
    explained = products.columns @ weights[:, None]
    if state.derivatives.shape[1] == 1:
        summed = summed_cross(explained.mT, explained.mT)
        remainder = (products.periods.sum(axis=1) - summed)[:, None]
    else:
        remainder = products.periods - times_transpose(explained)
    result: Floats = np.einsum("bakst,bast->bk", state.derivatives, remainder)
    if (panel := products.panel) is None:
        return result
    shrunk = np.einsum("bapt,bapt->b", panel.periods @ panel.conditional, panel.periods)
    explained = panel.columns @ weights[:, None]
    trace = panel.precision.sum(axis=(1, 2)) - shrunk
    return np.column_stack([result, trace - np.einsum("bapc,bapc->b", explained, explained)])


def sandwiches(state: State, weights: Floats) -> tuple[Floats, Floats]:
    """With A = V^-1 C weights: C'V^-1 V_k A, (batch, k, q, columns), and tr(A'V_k V^-1 V_l A)."""
    products, (batch, _, count, periods, _) = state.products, state.derivatives.shape
    width = weights.shape[-1]
    # Each V_k A is Z times a loading, so one product with Z'V^-1 Z serves them all.
    stacked = state.derivatives.swapaxes(2, 3).reshape(batch, -1, periods * count, periods)
    loadings = stacked @ (products.columns @ weights[:, None])
    loadings = loadings.reshape(batch, -1, periods, count * width)

    def traced(left: Floats, right: Floats) -> Floats:
        blocks = summed_cross(left, right)
        blocks = blocks.reshape(batch, -1, width, blocks.shape[2] // width, width)
        return np.asarray(np.einsum("bkclc->bkl", blocks))

    first = summed_cross(products.columns, loadings)
    second = traced(loadings, products.periods @ loadings)
    if (panel := products.panel) is not None:
        by_panel = panel.columns @ weights[:, None]
        by_period = panel.periods.mT @ by_panel
        shrunk = panel.conditional @ by_period
        mixed = traced(loadings, by_period - panel.cell_precision @ shrunk)
        own = traced(by_panel, panel.precision[..., None] * by_panel) - traced(by_period, shrunk)
        first = np.concatenate([first, summed_cross(panel.columns, by_panel)], axis=2)
        second = np.block([[second, mixed], [mixed.mT, own]])
    return first.reshape(batch, first.shape[1], -1, width).swapaxes(1, 2), second
