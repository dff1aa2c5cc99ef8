"""The coordinates in which the search climbs a SAR model's likelihood."""

import numpy as np

from panelsae.arrays import Floats, Indices
from panelsae.models.effects import AreaEffect, Parameter
from panelsae.models.engine.information import inverse_root
from panelsae.models.engine.optimiser import (
    REPLICATE_TOLERANCE,
    Evaluation,
    Objective,
    Optimum,
    maximise,
)
from panelsae.models.engine.samples import KnownErrors
from panelsae.models.engine.search import Search, bounds_reached
from panelsae.models.families.spatial.likelihood import SpatialModel
from panelsae.models.result import OptimiserRecord

# A high even power keeps a's meaning the same until rho is near a bound.
_LEVEL = 8
_RHO_STARTS = (0.4, 0.9, -0.6, 0.99, -0.99)
# Second maxima come with few areas or a flat likelihood. With this many areas, and standard
# errors below these, the first maximum is taken.
_MANY_AREAS = 100
_SHARP = {"spatial_rho": 0.25, "rho": 0.06}


class SarCoordinates:
    """a and z, where spatial_rho = tanh z and sigma2_v = unit sinh a (1 - rho^8)^2.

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
        lower, upper = np.arctanh([self._rho.lower, self._rho.upper])
        z = Parameter("spatial_rho", lower, upper, stride=0.8, needs=("sigma2_v",))
        self._bounds = [Parameter("sigma2_v", stride=3.0), z, *over_time]

    def estimate(self) -> tuple[Floats, OptimiserRecord]:
        """The best maximum from several starts, or FitError."""
        search = Search(self._objective(self._model.areas.y), self._bounds, rivals=False)
        optimum = search.run(self._points(self._starts()), self._is_sharp)
        if optimum is None:
            raise search.failure(
                "Look for outliers and for values in the wrong unit, or fix spatial_rho."
            )
        return self._theta(optimum.theta[0])[0], search.record(optimum)

    def refitted(self, y: Floats, start: Floats) -> Floats:
        """x'b + v + u for a replicate; NaN if the climb fails."""
        end = maximise(
            self._objective(y), self._points(start[None]), self._bounds, REPLICATE_TOLERANCE
        )
        return np.where(end.converged[0], end.evaluation.extras[0][0], np.nan)

    def _objective(self, y: Floats) -> Objective:
        """Its extras are x'b + v + u and the average information."""
        model = self._model

        def at(point: Floats) -> tuple[float | Floats, ...]:
            theta, jacobian = self._theta(point)
            state = model.state(theta, y)
            gradient, information = state.gradient_and_curvature(model.method)
            # The level that all areas share bends ML's likelihood by log(1 - rho). The average
            # information misses that, as the intercept takes the level out of the residuals.
            curvature = information.copy()
            curvature[1, 1] += (model.method == "ml" and theta[0] > 0) / (1 - theta[1]) ** 2
            effects = state.covariance.effects(state.residuals)[..., 0]
            extras = model.areas.x @ state.coefficients + effects, information
            slopes = gradient @ jacobian, jacobian.T @ curvature @ jacobian
            return state.value(model.method), *slopes, *extras

        def objective(points: Floats, members: Indices) -> Evaluation:
            value, gradient, curvature, *extras = map(np.array, zip(*map(at, points), strict=True))
            return Evaluation(value, gradient, curvature, tuple(extras))

        return objective

    def _points(self, theta: Floats) -> Floats:
        a = np.arcsinh(theta[:, 0] / (self._unit * (1 - theta[:, 1] ** _LEVEL) ** 2))
        return np.column_stack([a, np.arctanh(theta[:, 1]), theta[:, 2:]])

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

    def _is_sharp(self, optimum: Optimum) -> bool:
        model, free = self._model, self._model.free
        if model.areas.sampled.any(axis=1).sum() < _MANY_AREAS or bounds_reached(
            self._bounds, optimum.theta[0]
        ):
            return False
        root = inverse_root(optimum.evaluation.extras[1][0][np.ix_(free, free)])
        limits = np.array([_SHARP.get(each.name, np.inf) for each in model.parameters])[free]
        return bool(root.shape[1] == free.sum() and (np.linalg.norm(root, axis=1) < limits).all())
