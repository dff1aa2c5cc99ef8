"""The expected information about the variance parameters, and what it says cannot be estimated."""

import numpy as np

from panelsae.arrays import Floats, diagonal, outer
from panelsae.errors import InputError, Problem
from panelsae.models.engine.likelihood import Likelihood, State, sandwiches, traces
from panelsae.models.engine.terms import Products
from panelsae.models.request import Method

_SINGULAR = 1e-9
_MEANINGS = {
    "sigma2_v": "the variance between areas",
    "sigma2_innovation": "the variance of an area's change over time",
    "rho": "the autocorrelation",
    "sigma2_panel": "the variance between panels",
    "sigma2_e": "the variance between units",
}


def expected_information(likelihood: Likelihood, state: State, method: Method) -> Floats:
    """For the first member of a batch. Log sigma2_e comes last, where it is estimated."""
    weights = state.coefficient_root * (method == "reml")
    parts = [part for _, part in state.products.in_chunks()]
    information: Floats = np.sum([_ml_traces(part) for part in parts], axis=0)
    if method == "reml":
        first = np.zeros((len(information), *weights.shape[1:]))
        for part in parts:
            own_first, second = sandwiches(part, weights)
            first += own_first[0]
            information -= 2 * second[0]
        projected = weights[0].T @ first
        information += np.einsum("kab,lab->kl", projected, projected)
    if not likelihood.sample.scale_known:
        with_scale = traces(state.products, weights)
        own = np.array([[likelihood.degrees_of_freedom(method)]])
        information = np.block([[information, with_scale.T], [with_scale, own]])
    return information / 2


def _ml_traces(products: Products) -> Floats:
    """tr(V^-1 V_k V^-1 V_l)."""
    derivatives = [term.derivatives[0].swapaxes(0, 1) for term in products.terms]

    def block(a: int, b: int) -> Floats:
        coupling = products.coupling[b][a]
        left = coupling[0] @ derivatives[a]
        right = derivatives[b] @ coupling[0] if a != b else left.mT
        traces: Floats = np.vecdot(left.reshape(len(left), 1, -1), right.reshape(len(right), -1))
        return traces + products.terms[a].diagonal_information(coupling) if a == b else traces

    return products.between_terms(block)


def inverse_root(information: Floats) -> Floats:
    """A root of the inverse, leaving out directions with no information, as at a zero variance."""
    size = np.sqrt(np.maximum(diagonal(information), 0))
    size[size == 0] = np.inf
    values, vectors = np.linalg.eigh(information / outer(size))
    kept = values > _SINGULAR
    root: Floats = vectors[:, kept] / np.sqrt(values[kept]) / size[:, None]
    return root


def check_identified(likelihood: Likelihood, start: Floats) -> None:
    """Raise InputError where the design, whatever y is, cannot tell some parameters apart."""
    state = likelihood.state(start[None], np.arange(1))
    names = [parameter.name for parameter in likelihood.parameters] + ["sigma2_e"]
    # Against the ML information, a variance that the covariates absorb shows as well.
    size = np.sqrt(np.maximum(diagonal(expected_information(likelihood, state, "ml")), 1e-300))
    values, vectors = np.linalg.eigh(expected_information(likelihood, state, "reml") / outer(size))
    blind = vectors[:, values < _SINGULAR]
    if not likelihood.sample.scale_known:
        # From ratios to the variances themselves, which all grow with sigma2_e.
        variances = start * [parameter.is_variance for parameter in likelihood.parameters]
        blind[:-1] += np.outer(variances * size[:-1] / size[-1], blind[-1])
    involved = np.flatnonzero((np.abs(blind) > 1e-3).any(axis=1))
    if len(involved):
        raise InputError(_unidentified([names[index] for index in involved]))


def _unidentified(names: list[str]) -> Problem:
    described = [f"{_MEANINGS[name]} ({name})" if name in _MEANINGS else name for name in names]
    cause = f"the data cannot identify {described[0]}"
    if len(names) > 1:
        cause += f" apart from {' and '.join(described[1:])}"
    if "sigma2_e" in names:
        remedy = "Give each cell several units, or fit an area-level model with known variances."
    elif "rho" in names or len(names) > 1:
        remedy = (
            "Observe areas in three periods or more, fix rho with the model's option, "
            "or choose a model without time."
        )
    else:
        remedy = "Leave out covariates that absorb the effect, such as C(area), or add data."
    return Problem("model", cause, remedy)
