"""The search for the maximum of a SAR model's likelihood."""

from dataclasses import dataclass

import numpy as np

from panelsae.errors import FitError, Problem
from panelsae.models.arrays import Floats, Indices
from panelsae.models.effects import AreaEffect, Parameter
from panelsae.models.information import inverse_root
from panelsae.models.optimiser import ALGORITHM, FIT_TOLERANCE, Evaluation, maximise
from panelsae.models.result import OptimiserRecord
from panelsae.models.samples import KnownErrors
from panelsae.models.spatial.likelihood import SpatialModel

# A high even power keeps a's meaning the same until rho is near a bound.
_LEVEL = 8
_RHO_STARTS = (0.4, 0.9, -0.6, 0.99, -0.99)
# Second maxima come with few areas or a flat likelihood. With this many areas, and standard
# errors below these, the first maximum is taken.
_MANY_AREAS = 100
_SHARP = {"spatial_rho": 0.25, "rho": 0.06}


@dataclass(frozen=True)
class Summit:
    """Where one climb ended. `predictor` is x'b + v + u there, and `information` the average."""

    theta: Floats
    value: float
    predictor: Floats
    information: Floats
    converged: bool
    iterations: int
    gradient_norm: float


class Search:
    """Climbs in a and z, where spatial_rho = tanh z and sigma2_v = unit sinh a (1 - rho^8)^2.

    As rho nears a bound, the likelihood has a ridge on which sigma2_v stays level, or falls like
    (1 - rho^2)^2. In a and z both are straight, and a variance of zero is still within reach.
    """

    def __init__(self, model: SpatialModel) -> None:
        self._model, areas = model, model.areas
        loading = areas.multiplier * areas.sampled
        sample = KnownErrors(areas.y[None, areas.sampled], areas.basis, areas.covariance, loading)
        self._plain_starts = (model.series or AreaEffect(areas.grid.times)).starts(sample.spread())
        self._unit = self._plain_starts[0, 0]
        _, self._rho, *over_time = model.parameters
        z = Parameter("z", np.arctanh(self._rho.lower), np.arctanh(self._rho.upper), stride=0.8)
        self._bounds = [Parameter("a", stride=3.0), z, *over_time]

    def estimate(self) -> tuple[Floats, OptimiserRecord]:
        """The best maximum from several starts, or FitError."""
        model = self._model
        found: list[Summit] = []
        for start in self._starts():
            found.append(self.climb(model.areas.y, start, FIT_TOLERANCE))
            if found[-1].converged and self._is_sharp(found[-1]):
                break
        if not (converged := [summit for summit in found if summit.converged]):
            cause = f"the fit did not converge from any of {len(found)} starting points"
            remedy = "Look for outliers and for values in the wrong unit, or fix spatial_rho."
            raise FitError(Problem("model", cause, remedy))
        top = max(summit.value for summit in converged)
        best = next(summit for summit in converged if summit.value > top - 1e-6)
        theta = best.theta.copy()
        if theta[0] == 0 and model.spatial_rho is None:
            theta[1] = 0
        iterations = sum(summit.iterations for summit in found)
        at_bound = self._at_bound(theta)
        return theta, OptimiserRecord(
            ALGORITHM, len(found), iterations, best.gradient_norm, at_bound
        )

    def climb(self, y: Floats, start: Floats, tolerance: float) -> Summit:
        model = self._model

        def objective(points: Floats, members: Indices) -> Evaluation:
            theta, jacobian = self._theta(points[0])
            state = model.state(theta, y)
            gradient, information = state.gradient_and_curvature(model.method)
            # The level that all areas share bends ML's likelihood by log(1 - rho). The average
            # information misses that, as the intercept takes the level out of the residuals.
            curvature = information.copy()
            curvature[1, 1] += (model.method == "ml" and theta[0] > 0) / (1 - theta[1]) ** 2
            effects = state.covariance.effects(state.residuals)[..., 0]
            return Evaluation(
                np.array([state.value(model.method)]),
                (gradient @ jacobian)[None],
                (jacobian.T @ curvature @ jacobian)[None],
                (
                    theta[None],
                    (model.areas.x @ state.coefficients + effects)[None],
                    information[None],
                ),
            )

        a = np.arcsinh(start[0] / (self._unit * (1 - start[1] ** _LEVEL) ** 2))
        point = np.array([[a, np.arctanh(start[1]), *start[2:]]])
        end = maximise(objective, point, self._bounds, tolerance)
        theta, predictor, information = (extra[0] for extra in end.evaluation.extras)
        return Summit(
            theta,
            float(end.evaluation.value[0]),
            predictor,
            information,
            bool(end.converged[0]),
            int(end.iterations[0]),
            float(end.gradient_norm[0]),
        )

    def _theta(self, point: Floats) -> tuple[Floats, Floats]:
        """The parameters at a point of the search, and their derivatives."""
        a, z = point[:2]
        exact = {self._bounds[1].lower: self._rho.lower, self._bounds[1].upper: self._rho.upper}
        rho = exact.get(z, np.tanh(z))
        size = self._unit * (1 - rho**_LEVEL) ** 2
        slope = -2 * self._unit * (1 - rho**_LEVEL) * _LEVEL * rho ** (_LEVEL - 1) * (1 - rho**2)
        jacobian = np.eye(len(point))
        jacobian[:2, :2] = [[size * np.cosh(a), slope * np.sinh(a)], [0, 1 - rho**2]]
        return np.array([size * np.sinh(a), rho, *point[2:]]), jacobian

    def _starts(self) -> Floats:
        given = self._model.spatial_rho
        rho = np.array(_RHO_STARTS if given is None else [given])
        rows = np.arange(max(len(self._plain_starts), len(rho)))
        plain, rho = self._plain_starts[rows % len(self._plain_starts)], rho[rows % len(rho)]
        return np.column_stack([plain[:, 0] * (1 - rho**2), rho, plain[:, 1:]])

    def _at_bound(self, theta: Floats) -> tuple[str, ...]:
        model = self._model
        return tuple(
            parameter.name
            for parameter, value, free in zip(model.parameters, theta, model.free, strict=True)
            if free and not parameter.lower < value < parameter.upper
        )

    def _is_sharp(self, summit: Summit) -> bool:
        model, free = self._model, self._model.free
        if model.areas.sampled.any(axis=1).sum() < _MANY_AREAS or self._at_bound(summit.theta):
            return False
        root = inverse_root(summit.information[np.ix_(free, free)])
        limits = np.array([_SHARP.get(each.name, np.inf) for each in model.parameters])[free]
        return bool(root.shape[1] == free.sum() and (np.linalg.norm(root, axis=1) < limits).all())
