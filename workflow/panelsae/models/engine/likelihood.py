"""The REML or ML likelihood, with the coefficients and sigma2_e profiled out."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import (
    Floats,
    Indices,
    diagonal,
    members_of,
    outer,
    summed_cross,
    times_transpose,
)
from panelsae.models.effects import EffectStructure, Parameter
from panelsae.models.engine.banded import BandedProducts
from panelsae.models.engine.optimiser import Evaluation
from panelsae.models.engine.samples import Sample
from panelsae.models.engine.terms import Products
from panelsae.models.engine.unit_sample import UnitErrors
from panelsae.models.request import Method

_FEW_COLUMNS = 16


@dataclass(frozen=True)
class Profile:
    """The best b and sigma2_e at given variance parameters, batch first.

    Variances are in units of `scale`.
    """

    coefficients: Floats  # in the sample's basis
    coefficient_root: Floats  # (q, p): C @ this has unit covariance in V^-1; the last row is 0
    residual: Floats  # (q, 1): C @ this is y - x b
    squares: Floats  # (y - x b)' V^-1 (y - x b)
    log_determinant: Floats  # log|V|
    design_log_determinant: Floats  # log|x'V^-1 x|
    scale: Floats  # sigma2_e, or 1 where the errors are known


@dataclass(frozen=True)
class State(Profile):
    """With each area's matrices over all pairs of periods, from which errors follow."""

    covariance: Floats  # G
    derivatives: Floats
    products: Products

    @property
    def effects(self) -> Floats:
        """The BLUP of v + u."""
        return (self.covariance @ (self.products.columns @ self.residual[:, None]))[..., 0]

    @property
    def effect_variances(self) -> Floats:
        """Var(v + u | y) of each cell, with all parameters known."""
        if self.products.conditional is not None:
            return diagonal(self.products.conditional)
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
        profile = self.profile(products.cross, products.log_determinant, members)
        return State(
            **vars(profile), covariance=covariance, derivatives=derivatives, products=products
        )

    def located(self, theta: Floats, members: Indices) -> tuple[Profile, Floats]:
        """With the BLUP of v + u. It is a whole State where nothing less would give that."""
        if products := self._banded(theta, members):
            profile = self.profile(products.cross, products.log_determinant, members)
            return profile, products.effects(profile.residual)
        state = self.state(theta, members)
        return state, state.effects

    def profile(self, cross: Floats, log_determinant: Floats, members: Indices) -> Profile:
        """From C'V^-1 C and log|V|."""
        factor = np.linalg.cholesky(cross[:, :-1, :-1]).astype(np.float64, copy=False)
        root = np.zeros((*cross.shape[:2], factor.shape[-1]))
        root[:, :-1] = np.linalg.inv(factor).mT
        residual = -root @ (root.mT @ cross[:, :, -1:])
        residual[:, -1] = 1
        squares = (cross[:, -1:] @ residual)[:, 0, 0]
        centre = self.sample.centre
        scale = np.maximum(squares / self.degrees_of_freedom(self.method), self.least_scale)
        return Profile(
            (centre if len(centre) == 1 else centre[members]) - residual[:, :-1, 0],
            root,
            residual,
            squares,
            log_determinant,
            2 * np.log(diagonal(factor)).sum(axis=1) + self.sample.basis.log_determinant,
            np.ones_like(scale) if self.sample.scale_known else scale,
        )

    def value(self, at: Profile, method: Method) -> Floats:
        deviance = self.degrees_of_freedom(method) * np.log(2 * np.pi * at.scale)
        deviance += at.log_determinant + at.squares / at.scale
        return np.asarray(-(deviance + at.design_log_determinant * (method == "reml")) / 2)

    def evaluate(self, theta: Floats, members: Indices) -> Evaluation:
        """The objective for `maximise`; its extras are coefficients, effects and scale."""
        if products := self._banded(theta, members):
            at = self.profile(products.cross, products.log_determinant, members)
            weights, counted = self._explained(at)
            slopes, first, second, effects = products.derivatives(weights, counted)
            effects *= np.sqrt(at.scale)[:, None, None]
        else:
            at = state = self.state(theta, members)
            weights, counted = self._explained(at)
            slopes, effects = traces(state.products, weights[..., -counted:]), state.effects
            first, second = sandwiches(state.products, weights[..., -1:])
            first = first[..., 0] @ weights
        # The average information, less what b and sigma2_e take of it.
        information = second - times_transpose(first[..., :-1])
        if not self.sample.scale_known:
            share = (at.scale > self.least_scale) * at.scale / at.squares
            information -= outer(first[..., -1]) * share[:, None, None]
        extras = at.coefficients, effects, at.scale
        return Evaluation(self.value(at, self.method), -slopes / 2, information / 2, extras)

    def _explained(self, at: Profile) -> tuple[Floats, int]:
        """b's errors and the standardised residual; and how many of the last the method counts."""
        residual = at.residual / np.sqrt(at.scale)[:, None, None]
        weights = np.concatenate([at.coefficient_root, residual], axis=2)
        return weights, weights.shape[-1] if self.method == "reml" else 1

    def _banded(self, theta: Floats, members: Indices) -> BandedProducts | None:
        sample, split = self.sample, len(self.structure.parameters)
        if not isinstance(sample, UnitErrors):
            return None
        chain = self.structure.chain(theta[:, :split])
        if chain is None or sample.bands is None:
            return None
        lasting = np.zeros((1, 1)) if sample.lasting is None else sample.lasting
        return BandedProducts(
            sample.bands, chain, members_of(lasting, members), theta[:, split:], members
        )


def traces(products: Products, weights: Floats) -> Floats:
    """tr(V^-1 V_k) - tr(A' V_k A) for each parameter k, where A = V^-1 C weights."""
    coupling, terms = products.coupling, enumerate(products.terms)
    return np.hstack([t.traces(coupling[a][a], t.columns @ weights[:, None]) for a, t in terms])


def sandwiches(products: Products, weights: Floats) -> tuple[Floats, Floats]:
    """With A = V^-1 C weights: C'V^-1 V_k A, (batch, k, q, columns), and tr(A'V_k V^-1 V_l A)."""
    batch, _, width = weights.shape
    # Each V_k A is its term's Z times a loading, so one product with Z'V^-1 Z serves them all.
    slopes = (term.slopes(term.columns @ weights[:, None]) for term in products.terms)
    loadings = [each.reshape(*each.shape[:3], -1) for each in slopes]

    def traced(a: int, b: int) -> Floats:
        left, right = loadings[a], products.times(a, b, loadings[b])
        if width <= _FEW_COLUMNS:  # one large product beats many tiny ones, though most is unused
            blocks = summed_cross(left, right).reshape(
                batch, -1, width, right.shape[-1] // width, width
            )
            return np.asarray(blocks.trace(axis1=2, axis2=4))
        left, right = (
            each.reshape(batch, -1, each.shape[-1] // width, width) for each in (left, right)
        )
        return np.asarray((left @ right.mT).sum(axis=1))

    pairs = zip(products.terms, loadings, strict=True)
    first = np.concatenate([summed_cross(term.columns, each) for term, each in pairs], axis=2)
    return first.reshape(batch, first.shape[1], -1, width).swapaxes(1, 2), products.between_terms(
        traced
    )
