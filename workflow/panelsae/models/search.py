"""The highest maximum over several starts: rho can have more than one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.effects import Parameter
from panelsae.models.optimiser import ALGORITHM, FIT_TOLERANCE, Objective, Optimum, maximise
from panelsae.models.result import OptimiserRecord

_SCOUTING_TOLERANCE = 1e-3
_SHARP_RHO = 0.06
_RESTART_FACTORS = (1.0, 0.05, 20.0)


@dataclass
class Search:
    """Climbs on one objective, with a count of the starts and steps spent."""

    objective: Objective
    parameters: Sequence[Parameter]
    starts: int = 0
    iterations: int = 0

    def run(self, starts: Floats, *, elsewhere: bool, together: bool) -> Optimum | None:
        """The best maximum, as a batch of one, or None if no start converges.

        All starts climb at once if `together`. Otherwise the rest follow only where the first
        leaves rho in doubt. Without `elsewhere` they are for a failure alone.
        """
        if elsewhere and together:
            best = self._best_of(starts)
        else:
            self.starts += 1
            best = self._finish(starts[0])
            if best is not None and elsewhere and len(starts) > 1 and not self._is_sharp(best):
                best = self._best_of(np.vstack([best.theta, starts[1:]])) or best
        variances = np.array([parameter.lower == 0 for parameter in self.parameters])
        for factor in _RESTART_FACTORS:
            for start in starts * np.where(variances, factor, 1):
                if best is None:
                    self.starts += 1
                    best = self._finish(start)
        return best

    def record(self, optimum: Optimum) -> OptimiserRecord:
        at_bound = tuple(
            parameter.name
            for parameter, value in zip(self.parameters, optimum.theta[0], strict=True)
            if not parameter.lower < value < parameter.upper
        )
        gradient_norm = float(optimum.gradient_norm[0])
        return OptimiserRecord(ALGORITHM, self.starts, self.iterations, gradient_norm, at_bound)

    def _best_of(self, starts: Floats) -> Optimum | None:
        self.starts = len(starts)
        if len(starts) == 1:
            return self._finish(starts[0])
        if (scouted := self._climb(starts, _SCOUTING_TOLERANCE)) is None:
            return None
        # The earliest of equal maxima, so that rounding does not choose among them.
        values = scouted.evaluation.value
        return self._finish(scouted.theta[np.argmax(values > values.max() - _SCOUTING_TOLERANCE)])

    def _finish(self, start: Floats) -> Optimum | None:
        optimum = self._climb(start[None], FIT_TOLERANCE)
        return optimum if optimum is not None and optimum.converged[0] else None

    def _climb(self, starts: Floats, tolerance: float) -> Optimum | None:
        try:
            with np.errstate(divide="raise", invalid="raise"):
                optimum = maximise(self.objective, starts, self.parameters, tolerance)
        except (np.linalg.LinAlgError, FloatingPointError):
            return None
        self.iterations += int(optimum.iterations.sum())
        return optimum

    def _is_sharp(self, optimum: Optimum) -> bool:
        """Whether the data pin down rho so well that other starts are not worth their time."""
        correlations = [parameter.lower < 0 for parameter in self.parameters]
        curvature = optimum.evaluation.curvature[0]
        size = np.sqrt(np.maximum(diagonal(curvature), 1e-200))
        regular = curvature / outer(size) + 1e-9 * np.eye(len(size))
        errors = np.sqrt(np.abs(np.diag(np.linalg.inv(regular)))) / size
        return bool((errors[correlations] < _SHARP_RHO).all())
