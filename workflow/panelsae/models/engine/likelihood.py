"""The REML or ML likelihood, with the coefficients and sigma2_e profiled out."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, Indices, diagonal, outer, summed_cross, times_transpose
from panelsae.models.effects import EffectStructure, Parameter
from panelsae.models.engine.optimiser import Evaluation
from panelsae.models.engine.samples import Sample
from panelsae.models.engine.terms import Products
from panelsae.models.request import Method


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
        products = self.sample.products(covariance, derivatives, theta[:, split:], members)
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
    coupling, terms = state.products.coupling, enumerate(state.products.terms)
    return np.hstack([t.traces(coupling[a][a], t.columns @ weights[:, None]) for a, t in terms])


def sandwiches(state: State, weights: Floats) -> tuple[Floats, Floats]:
    """With A = V^-1 C weights: C'V^-1 V_k A, (batch, k, q, columns), and tr(A'V_k V^-1 V_l A)."""
    products, batch, width = state.products, len(state.scale), weights.shape[-1]
    # Each V_k A is its term's Z times a loading, so one product with Z'V^-1 Z serves them all.
    slopes = (term.slopes(term.columns @ weights[:, None]) for term in products.terms)
    loadings = [each.reshape(*each.shape[:3], -1) for each in slopes]

    def traced(a: int, b: int) -> Floats:
        blocks = summed_cross(loadings[a], products.times(a, b, loadings[b]))
        blocks = blocks.reshape(batch, -1, width, blocks.shape[2] // width, width)
        return np.asarray(np.einsum("bkclc->bkl", blocks))

    pairs = zip(products.terms, loadings, strict=True)
    first = np.concatenate([summed_cross(term.columns, each) for term, each in pairs], axis=2)
    return first.reshape(batch, first.shape[1], -1, width).swapaxes(1, 2), products.between_terms(
        traced
    )
