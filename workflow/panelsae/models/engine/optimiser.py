"""Bounded Newton steps, for a whole batch of small maximisations at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Flags, Floats, Indices, diagonal, outer
from panelsae.models.effects import Parameter

ALGORITHM = "bounded Newton with average information"
# Tolerances are gains in log-likelihood: a gain g leaves sqrt(2 g) standard errors to go.
FIT_TOLERANCE = 1e-10
REPLICATE_TOLERANCE = 1e-2
_RIVAL_TOLERANCE = 1e-3
_ROUNDING_GAIN = 1e-5
_SHORTEST_STEP = 1e-5
_LONG_STEP = 4.0
_MAX_EVALUATIONS = 200
# A rival goes on while this many times its promised gain, plus a margin, would take the lead.
_OPTIMISM, _MARGIN = 3.0, 1.0


@dataclass
class Evaluation:
    """The objective at one point for each member of a batch.

    curvature: a positive semi-definite stand-in for minus the Hessian.
    extras: by-products, batch first, that the caller wants back at the maximum.
    """

    value: Floats
    gradient: Floats
    curvature: Floats
    extras: tuple[Floats, ...] = ()

    def arrays(self) -> tuple[Floats, ...]:
        return (self.value, self.gradient, self.curvature, *self.extras)


@dataclass(frozen=True)
class Optimum:
    """`ahead` is one more step on from `theta`: nearer the top, but not evaluated."""

    theta: Floats
    evaluation: Evaluation
    converged: Flags
    iterations: Indices
    gradient_norm: Floats
    ahead: Floats

    def leader(self) -> "Optimum":
        """The highest of rival climbs, as a batch of one."""
        member = [_leader(self.evaluation.value)]
        value, gradient, curvature, *extras = (part[member] for part in self.evaluation.arrays())
        return Optimum(
            self.theta[member],
            Evaluation(value, gradient, curvature, tuple(extras)),
            self.converged[member],
            self.iterations[member],
            self.gradient_norm[member],
            self.ahead[member],
        )


Objective = Callable[[Floats, Indices], Evaluation]
Stepper = Callable[[Floats, Floats], Floats]


def maximise(
    objective: Objective,
    starts: Floats,
    parameters: Sequence[Parameter],
    tolerance: float = FIT_TOLERANCE,
    *,
    path: Stepper = np.add,
    rivals: bool = False,
) -> Optimum:
    """Climb from each row of `starts`; `objective(theta, members)` evaluates the given members.

    Members drop out as they converge, and none affects another's result. `gradient_norm` is in
    standard errors, over the parameters that no bound holds. `path(theta, step)` may bend a step,
    but must set out along it. `rivals` climb one objective, and give up when far behind.
    """
    lower, upper, stride = np.array([[p.lower, p.upper, p.stride] for p in parameters]).T
    theta = np.clip(starts, lower, upper)
    active = np.arange(len(theta))
    best = objective(theta, active)
    curvature = best.curvature.copy()
    length, gain = np.ones(len(theta)), np.full(len(theta), np.inf)
    iterations = np.zeros(len(theta), dtype=np.intp)
    last_step = np.zeros_like(theta)
    for _ in range(_MAX_EVALUATIONS):
        here, gradient = theta[active], best.gradient[active]
        room = np.maximum(lower - here, -stride), np.minimum(upper - here, stride)
        step = _bounded_step(gradient, curvature[active], *room)
        gain[active] = (gradient * step).sum(axis=1) / 2
        going = (gain[active] > tolerance) & (length[active] > _SHORTEST_STEP)
        last_step[active] = step
        if rivals and len(theta) > 1:
            going &= _in_the_running(best.value, gain, theta, curvature)[active]
        if not going.any():
            break
        active, here, gradient = active[going], here[going], gradient[going]
        step = step[going] * length[active, None]
        there = np.clip(path(here, step), lower, upper)
        trial = objective(there, active)
        iterations[active] += 1
        rise = trial.value - best.value[active]
        # Near the top the value is lost in rounding long before the gradient is.
        flatter = np.abs((trial.gradient * step).sum(axis=1)) < (gradient * step).sum(axis=1)
        better = (rise > 0) | ((gain[active] < _ROUNDING_GAIN) & flatter)
        moved = active[better]
        theta[moved] = there[better]
        curvature[moved] = _with_secant(trial.curvature, there - here, gradient - trial.gradient)[
            better
        ]
        for kept, new in zip(best.arrays(), trial.arrays(), strict=True):
            kept[moved] = new[better]
        length[active] = np.where(better, 1.0, 0.35 * length[active])
    converged = np.isfinite(best.value) & (gain <= max(tolerance, _ROUNDING_GAIN))
    # Where the top is flat a step that promises nothing can still be long; that one is not taken.
    short = (np.abs(last_step) <= 0.01 * np.abs(theta)).all(axis=1, keepdims=True)
    ahead = np.clip(theta + short * last_step, lower, upper)
    return Optimum(theta, best, converged, iterations, np.sqrt(2 * np.abs(gain)), ahead)


def _leader(values: Floats) -> int:
    """The earliest of equal maxima, so that rounding does not choose among them."""
    return int(np.argmax(values > values.max() - _RIVAL_TOLERANCE))


def _in_the_running(values: Floats, gains: Floats, theta: Floats, curvature: Floats) -> Flags:
    leader = _leader(values)
    running: Flags = (gains > _RIVAL_TOLERANCE) & (
        values + _OPTIMISM * gains + _MARGIN > values.max()
    )
    # Within half a standard error of the leader, as both see it, a rival is on the same hill.
    apart = theta - theta[leader]
    running &= np.vecdot(apart, np.matvec(curvature + curvature[leader], apart)) > 0.5
    running[leader] = True
    return running


def _bounded_step(gradient: Floats, curvature: Floats, least: Floats, most: Floats) -> Floats:
    """Follow the Newton direction to the first bound, hold that parameter there, and go on."""
    size = np.sqrt(np.maximum(diagonal(curvature), 1e-300))
    scaled = curvature / outer(size)
    held = ((least >= 0) & (gradient <= 0)) | ((most <= 0) & (gradient >= 0))
    step = np.zeros_like(gradient)
    for _ in range(gradient.shape[1]):
        system = scaled * outer((~held).astype(float))
        diagonal(system)[:] = 1 + 1e-9
        slope = np.where(held, 0, gradient - np.matvec(curvature, step)) / size
        direction = np.linalg.solve(system, slope[..., None])[..., 0] / size
        whole: Floats = step + direction
        if ((least <= whole) & (whole <= most)).all():
            return whole
        edge = np.where(direction > 0, most, least)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            reach = np.where(direction != 0, (edge - step) / direction, np.inf)
        first = reach.min(axis=1, keepdims=True)
        hit = (reach == first) & (first < 1)
        step = np.where(hit, edge, step + np.minimum(first, 1) * direction)
        if not hit.any():
            break
        held |= hit | (first >= 1)
    return step


def _with_secant(curvature: Floats, step: Floats, change: Floats) -> Floats:
    """Correct the curvature along the last step by the change seen in the gradient (BFGS).

    Average information alone crawls along a ridge, as between sigma2_v and rho.
    """
    expected = np.matvec(curvature, step)
    predicted, seen = np.vecdot(step, expected), np.vecdot(step, change)
    # A long step says little about where we are now, except that it overshot.
    usable = (predicted > 0) & (seen > 0) & ((predicted < _LONG_STEP) | (seen > predicted))
    predicted, seen = np.where(usable, predicted, 1), np.where(usable, seen, 1)
    share = np.minimum(1, 0.9 * predicted / np.maximum(predicted - seen, 1e-300))[:, None]
    change = share * change + (1 - share) * expected
    seen = np.where(usable, np.vecdot(step, change), 1)
    update = outer(change) / seen[:, None, None] - outer(expected) / predicted[:, None, None]
    return curvature + np.where(usable[:, None, None], update, 0)
