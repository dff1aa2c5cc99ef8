"""The highest maximum over several starts: rho can have more than one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal, outer
from panelsae.errors import FitError, Problem
from panelsae.models.effects import Parameter
from panelsae.models.engine.optimiser import (
    ALGORITHM,
    FIT_TOLERANCE,
    Objective,
    Optimum,
    Stepper,
    maximise,
)
from panelsae.models.result import OptimiserRecord

_SHARP_RHO = 0.06
_RESTART_FACTORS = (1.0, 0.05, 20.0)


@dataclass
class Search:
    """Climbs on one objective, with a count of the starts and steps spent.

    rivals: whether a climb gives up once it is far behind another.
    """

    objective: Objective
    parameters: Sequence[Parameter]
    path: Stepper = np.add
    tolerance: float = FIT_TOLERANCE
    rivals: bool = True
    starts: int = 0
    iterations: int = 0

    def run(
        self, starts: Floats, is_decisive: Callable[[Optimum], bool] | None = None
    ) -> Optimum | None:
        """The best maximum, as a batch of one, or None if no start converges.

        All starts climb at once. With `is_decisive`, the first climbs alone, and the rest follow
        only if its maximum is not decisive.
        """
        best = self._best_of(starts if is_decisive is None else starts[:1])
        if is_decisive and len(starts) > 1 and not (best and is_decisive(best)):
            self.starts -= best is not None
            best = (
                self._best_of(np.vstack([best.theta if best else starts[:0], starts[1:]])) or best
            )
        variances = np.array([np.isinf(parameter.stride) for parameter in self.parameters])
        for factor in _RESTART_FACTORS:
            for start in starts * np.where(variances, factor, 1):
                best = best or self._best_of(start[None])
        return best and self._with_idle_at_zero(best)

    def _with_idle_at_zero(self, best: Optimum) -> Optimum:
        """A correlation without a variance stays wherever the climb left it, yet g3 depends on it.

        At 0 that variance may have a slope again, so the climb goes on from there.
        """
        if (idle := self._idle(best)).any():
            best = self._best_of(np.where(idle, 0.0, best.theta)) or best
            idle = self._idle(best)
        theta, ahead = np.where(idle, 0.0, [best.theta, best.ahead])
        return replace(best, theta=theta, ahead=ahead)

    def _idle(self, optimum: Optimum) -> Flags:
        pairs = zip(self.parameters, optimum.theta[0], strict=True)
        zeros = {p.name for p, value in pairs if value == 0}
        return np.array(
            [p.lower < p.upper and bool(p.needs) and zeros >= {*p.needs} for p in self.parameters]
        )

    def record(self, optimum: Optimum) -> OptimiserRecord:
        pairs = zip(self.parameters, self._idle(optimum), strict=True)
        idle = tuple(p.name for p, is_idle in pairs if is_idle)
        reached = bounds_reached(self.parameters, optimum.theta[0])
        at_bound = tuple(name for name in reached if name not in idle)
        gradient_norm = float(optimum.gradient_norm[0])
        return OptimiserRecord(
            ALGORITHM, self.starts, self.iterations, gradient_norm, at_bound, idle
        )

    def failure(self, remedy: str) -> FitError:
        cause = f"the fit did not converge from any of {self.starts} starting points"
        return FitError(Problem("model", cause, remedy))

    def _best_of(self, starts: Floats) -> Optimum | None:
        self.starts += len(starts)
        best = self._climb(starts)
        if best is not None and len(starts) > 1 and best.gradient_norm[0] ** 2 > 2 * self.tolerance:
            best = self._climb(best.theta)
        return best if best is not None and best.converged[0] else None

    def _climb(self, starts: Floats) -> Optimum | None:
        try:
            with np.errstate(divide="raise", invalid="raise"):
                optimum = maximise(
                    self.objective,
                    starts,
                    self.parameters,
                    self.tolerance,
                    path=self.path,
                    rivals=self.rivals,
                )
        except (np.linalg.LinAlgError, FloatingPointError):
            return None
        self.iterations += int(optimum.iterations.sum())
        return optimum.leader()

    def is_sharp(self, optimum: Optimum) -> bool:
        """Whether the data pin down rho so well that other starts are not worth their time."""
        correlations = [np.isfinite(parameter.stride) for parameter in self.parameters]
        curvature = optimum.evaluation.curvature[0]
        size = np.sqrt(np.maximum(diagonal(curvature), 1e-200))
        regular = curvature / outer(size) + 1e-9 * np.eye(len(size))
        errors = np.sqrt(np.abs(np.diag(np.linalg.inv(regular)))) / size
        return bool((errors[correlations] < _SHARP_RHO).all())


def bounds_reached(parameters: Sequence[Parameter], theta: Floats) -> tuple[str, ...]:
    """The names of the free parameters that stand at a bound."""
    pairs = zip(parameters, theta, strict=True)
    return tuple(
        p.name for p, value in pairs if p.lower < p.upper and not p.lower < value < p.upper
    )
