"""The one linear mixed model, block-diagonal by area, under all the linear models."""

from dataclasses import dataclass, replace

import numpy as np

from panelsae.errors import FitError, Problem
from panelsae.models.arrays import Flags, Floats, diagonal, outer
from panelsae.models.effects import Parameter
from panelsae.models.information import check_identified
from panelsae.models.likelihood import Likelihood, State
from panelsae.models.optimiser import ALGORITHM, FIT_TOLERANCE, Optimum, maximise
from panelsae.models.result import OptimiserRecord

# A ratio to sigma2_e this many times its start means that sigma2_e is heading for zero.
_RUNAWAY = 1e6
_PANEL_START = 0.3
_SHARP_RHO = 0.06
_RESTART_FACTORS = (0.05, 20.0)


@dataclass(frozen=True)
class Solution:
    """Fits to a batch of responses: coefficients of x as given, and the BLUP of v + u."""

    theta: Floats
    coefficients: Floats
    effects: Floats
    scale: Floats
    converged: Flags


@dataclass(frozen=True)
class Fitted:
    """The fit to one response. `state` is a batch of one; the properties drop that axis."""

    likelihood: Likelihood
    theta: Floats
    state: State
    record: OptimiserRecord

    @property
    def scale(self) -> float:
        return float(self.state.scale[0])

    @property
    def coefficients(self) -> Floats:
        coefficients: Floats = self.likelihood.sample.basis.transform @ self.state.coefficients[0]
        return coefficients

    @property
    def coefficient_root(self) -> Floats:
        """A root of the coefficients' covariance."""
        root = self.likelihood.sample.basis.transform @ self.state.coefficient_root[0, :-1]
        return np.asarray(root * self.scale**0.5)

    @property
    def effects(self) -> Floats:
        """The BLUP of v + u, areas by periods."""
        return np.asarray(self.state.effects[0])

    @property
    def area_effects(self) -> Floats:
        """The part of `effects` that is due to v."""
        covariance = self.theta[0] * self.state.derivatives[:, :, 0]
        return np.asarray(replace(self.state, covariance=covariance).effects[0])

    @property
    def effect_covariance(self) -> Floats:
        """G, (1 or areas, T, T), in the squared units of y."""
        return np.asarray(self.scale * self.state.covariance[0])

    @property
    def parameters(self) -> dict[str, float]:
        structure, sample = self.likelihood.structure, self.likelihood.sample
        split = len(structure.parameters)
        values = structure.report(self.theta[:split], self.scale)
        if not sample.scale_known:
            values["sigma2_e"] = self.scale
        for parameter, ratio in zip(sample.parameters, self.theta[split:], strict=True):
            values[parameter.name] = float(ratio * self.scale)
        return values


def estimate(
    likelihood: Likelihood, start: Floats | None = None, *, elsewhere: bool = True
) -> Fitted:
    """Maximise the likelihood of one response, or raise FitError.

    `start` is tried first, and if it converges, other starts only when `elsewhere` is set.
    """
    try:
        with np.errstate(divide="raise", invalid="raise"):
            optimum, best, starts, iterations = _search(likelihood, start, elsewhere)
    except (np.linalg.LinAlgError, FloatingPointError):
        cause = "the fit did not converge: its covariance matrices became singular"
        raise FitError(Problem("model", cause, _REMEDY)) from None
    theta = optimum.theta[best]
    at_bound = tuple(
        parameter.name
        for parameter, value in zip(likelihood.parameters, theta, strict=True)
        if not parameter.lower < value < parameter.upper
    )
    gradient_norm = float(optimum.gradient_norm[best])
    record = OptimiserRecord(ALGORITHM, starts, iterations, gradient_norm, at_bound)
    return Fitted(likelihood, theta, likelihood.state(theta[None], np.arange(1)), record)


def solve(likelihood: Likelihood, starts: Floats, tolerance: float) -> Solution:
    """Refit a batch of responses from warm starts, one row of `starts` for each."""
    bounds = _bounded(likelihood, default_starts(likelihood))
    optimum = maximise(likelihood.evaluate, starts, bounds, tolerance)
    coefficients, effects, scale = optimum.evaluation.extras
    coefficients = coefficients @ likelihood.sample.basis.transform.T
    return Solution(optimum.theta, coefficients, effects, scale, optimum.converged)


def default_starts(likelihood: Likelihood) -> Floats:
    starts = likelihood.structure.starts(likelihood.sample.spread())
    panel = np.full((len(starts), len(likelihood.sample.parameters)), _PANEL_START)
    return np.column_stack([starts, panel])


_REMEDY = (
    "Look for outliers and for values in the wrong unit; otherwise fix rho, use fewer "
    "covariates or choose a simpler model."
)


def _search(
    likelihood: Likelihood, start: Floats | None, elsewhere: bool
) -> tuple[Optimum, int, int, int]:
    """The best climb, its member, and the starts and iterations that were spent."""
    starts = default_starts(likelihood)
    bounds = _bounded(likelihood, starts)
    if not _well_conditioned(likelihood, starts[0]):
        check_identified(likelihood, starts[0])
    variances = np.array([parameter.is_variance for parameter in likelihood.parameters])
    rescaled = [starts * np.where(variances, factor, 1) for factor in _RESTART_FACTORS]
    rounds = [starts[:1] if start is None else start[None], starts[1:], np.vstack(rescaled)]
    found: list[tuple[float, Optimum, int]] = []
    tried = iterations = 0
    for number, points in enumerate(rounds):
        if len(points):
            optimum = maximise(likelihood.evaluate, points, bounds, FIT_TOLERANCE)
            tried, iterations = tried + len(points), iterations + int(optimum.iterations.sum())
            values = optimum.evaluation.value
            found += [(values[j], optimum, int(j)) for j in np.flatnonzero(optimum.converged)]
        if found and (number > 0 or not elsewhere or _is_sharp(optimum, bounds)):
            break
    if not found:
        check_identified(likelihood, starts[0])
        cause = f"the fit did not converge from any of {tried} starting points"
        raise FitError(Problem("model", cause, _REMEDY))
    # The earliest of equal maxima, so that rounding does not choose among them.
    top = max(value for value, _, _ in found)
    _, optimum, best = next(item for item in found if item[0] > top - 1e-6)
    _check_unit_variance(optimum.theta[best], bounds, variances)
    return optimum, best, tried, iterations


def _bounded(likelihood: Likelihood, starts: Floats) -> list[Parameter]:
    return [
        replace(parameter, upper=_RUNAWAY * value) if parameter.is_variance else parameter
        for parameter, value in zip(likelihood.parameters, starts.max(axis=0), strict=True)
    ]


def _well_conditioned(likelihood: Likelihood, start: Floats) -> bool:
    """A cheap sign that every parameter is identified: the average information is regular."""
    curvature = likelihood.evaluate(start[None], np.arange(1)).curvature[0]
    return bool(np.linalg.eigvalsh(curvature * outer(np.abs(start)))[0] > 1e-6)


def _is_sharp(optimum: Optimum, parameters: list[Parameter]) -> bool:
    """Whether the data pin down rho so well that other starts are not worth their time."""
    correlations = [np.isfinite(parameter.stride) for parameter in parameters]
    curvature = optimum.evaluation.curvature[0]
    size = np.sqrt(np.maximum(diagonal(curvature), 1e-300))
    regular = curvature / outer(size) + 1e-9 * np.eye(len(size))
    errors = np.sqrt(np.abs(np.diag(np.linalg.inv(regular)))) / size
    return bool((errors[correlations] < _SHARP_RHO).all())


def _check_unit_variance(theta: Floats, bounds: list[Parameter], variances: Flags) -> None:
    if (variances & (theta > [0.1 * parameter.upper for parameter in bounds])).any():
        cause = (
            "the error variance is estimated at zero beside the other variances, so every "
            "estimate would claim to have no error"
        )
        remedy = "Give each cell several units, or fit an area-level model with known variances."
        raise FitError(Problem("model", cause, remedy))
