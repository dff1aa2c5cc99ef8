"""The one linear mixed model, block-diagonal by area, under all the linear models."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from panelsae.arrays import Flags, Floats, outer, square_root
from panelsae.errors import FitError, Problem
from panelsae.models.effects import Parameter
from panelsae.models.engine.information import check_identified
from panelsae.models.engine.likelihood import Likelihood, Profile, State
from panelsae.models.engine.optimiser import REPLICATE_TOLERANCE, Optimum, maximise
from panelsae.models.engine.search import Search
from panelsae.models.request import Method
from panelsae.models.result import OptimiserRecord

# A ratio to sigma2_e this many times its start means that sigma2_e is heading for zero.
_RUNAWAY = 1e6
_GROUPING_START = 0.3
# Looser than the optimiser's own, as the fit takes one more step, which needs no evaluation.
_TOLERANCE = 1e-8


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
    """The fit to one response. `profile` and `state` are batches of one; the rest drop that axis.

    effects: the BLUP of v + u, areas by periods.
    """

    likelihood: Likelihood
    theta: Floats
    profile: Profile
    effects: Floats
    record: OptimiserRecord

    @cached_property
    def state(self) -> State:
        """Over a long series this costs more than the search did."""
        if isinstance(self.profile, State):
            return self.profile
        return self.likelihood.state(self.theta[None], np.arange(1))

    def loglik(self, method: Method) -> float:
        return float(self.likelihood.value(self.profile, method)[0])

    @property
    def scale(self) -> float:
        return float(self.profile.scale[0])

    @property
    def unit_variance(self) -> float:
        """Of a unit of size 1 around its cell's mean: sigma2_e, and the groupings' variances."""
        return self.scale * float(1 + self.theta[len(self.likelihood.structure.parameters) :].sum())

    @property
    def coefficients(self) -> Floats:
        return np.asarray(self.likelihood.sample.basis.transform @ self.profile.coefficients[0])

    @property
    def coefficient_root(self) -> Floats:
        """A root of the coefficients' covariance."""
        root = self.likelihood.sample.basis.transform @ self.profile.coefficient_root[0, :-1]
        return np.asarray(root * self.scale**0.5)

    @property
    def area_effects(self) -> Floats:
        """The part of `effects` that is due to v."""
        names = [parameter.name for parameter in self.likelihood.structure.parameters]
        of_area = [j for j, name in enumerate(names) if j == 0 or name.startswith("sigma2_v")]
        state = self.state
        covariance = np.einsum("k,akst->ast", self.theta[of_area], state.derivatives[0][:, of_area])
        return np.asarray((covariance @ (state.products.columns[0] @ state.residual[0]))[..., 0])

    @cached_property
    def effect_covariance(self) -> Floats:
        """G, (1 or areas, T, T), in the squared units of y."""
        structure = self.likelihood.structure
        covariance, _ = structure.covariance(self.theta[None, : len(structure.parameters)])
        return np.asarray(self.scale * covariance[0])

    @cached_property
    def effect_root(self) -> Floats:
        return square_root(self.effect_covariance)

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
    likelihood: Likelihood, start: Floats | None = None, *, multistart: bool = True
) -> Fitted:
    """Maximise the likelihood of one response, or raise FitError.

    `start` is tried first. If it converges, other starts follow only when `multistart` is set and
    the data leave rho open.
    """
    defaults = default_starts(likelihood)
    starts = defaults if start is None else np.vstack([start, defaults])
    search = Search(
        likelihood.evaluate, _bounded(likelihood, defaults), likelihood.structure.path, _TOLERANCE
    )
    is_decisive = None if start is None else search.is_sharp
    optimum = search.run(starts, is_decisive if multistart else lambda first: True)
    # A regular average information shows, at no cost, that every parameter is identified.
    if optimum is None or _least_curvature(optimum, defaults[0]) < 1e-6:
        check_identified(likelihood, defaults[0])
    if optimum is None:
        raise search.failure(
            "Look for outliers and for values in the wrong unit; otherwise fix rho, use fewer "
            "covariates or choose a simpler model."
        )
    theta = optimum.ahead[0]
    _check_error_variance(theta, likelihood.parameters, search.parameters)
    profile, effects = likelihood.located(optimum.ahead, np.arange(1))
    return Fitted(likelihood, theta, profile, effects[0], search.record(optimum))


def solve(
    likelihood: Likelihood, starts: Floats, tolerance: float = REPLICATE_TOLERANCE
) -> Solution:
    """Refit a batch of responses from warm starts, one row of `starts` for each."""
    bounds = _bounded(likelihood, default_starts(likelihood, rough=True))
    optimum = maximise(
        likelihood.evaluate, starts, bounds, tolerance, path=likelihood.structure.path
    )
    coefficients, effects, scale = optimum.evaluation.extras
    coefficients = coefficients @ likelihood.sample.basis.transform.T
    return Solution(optimum.theta, coefficients, effects, scale, optimum.converged)


def default_starts(likelihood: Likelihood, *, rough: bool = False) -> Floats:
    """`rough` ones leave out the fit by moments, and give only the variances' order of size."""
    spread = likelihood.sample.spread()
    starts = likelihood.structure.starts(replace(spread, covariance=None) if rough else spread)
    groupings = np.full((len(starts), len(likelihood.sample.parameters)), _GROUPING_START)
    return np.column_stack([starts, groupings])


def _bounded(likelihood: Likelihood, starts: Floats) -> list[Parameter]:
    return [
        replace(parameter, upper=_RUNAWAY * value) if parameter.is_variance else parameter
        for parameter, value in zip(likelihood.parameters, starts.max(axis=0), strict=True)
    ]


def _least_curvature(optimum: Optimum, typical: Floats) -> float:
    return float(np.linalg.eigvalsh(optimum.evaluation.curvature[0] * outer(np.abs(typical)))[0])


def _check_error_variance(
    theta: Floats, parameters: Sequence[Parameter], bounded: Sequence[Parameter]
) -> None:
    ceilings = [
        0.1 * b.upper if p.is_variance else np.inf for p, b in zip(parameters, bounded, strict=True)
    ]
    if (theta > ceilings).any():
        cause = (
            "the error variance is estimated at zero beside the other variances, so every "
            "estimate would claim to have no error"
        )
        remedy = "Give each cell several units, or fit an area-level model with known variances."
        raise FitError(Problem("model", cause, remedy))
