"""Predictions averaged over the variances of v + u, and over each area's possible breaks.

The average is a weighted sum over a fixed Halton sequence, which is moved and stretched until it
covers the posterior (adaptive importance sampling). Nothing is random. The variances of the errors
stay at their estimates, since every unit informs them.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, Self

import numpy as np
from scipy.special import expit, logit, ndtri, softmax

from panelsae.arrays import Floats, diagonal, outer, square_root, summed_cross, times_transpose
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.breaks import Jumps, break_shapes
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.mse import EffectError

_SEARCH_POINTS, _FINAL_POINTS = 32, 64
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 10
# The effective number of points from which the next proposal is made.
_ENOUGH_POINTS = 8
_WIDENING = 1.3
_COEFFICIENT_ROUNDS = 3
# Of the largest array in one batch of points.
_MOST_NUMBERS = 500_000
# How fast the prior falls where the coordinates would need a negative sigma2_v.
_WALL = 30.0
# On the logit scale, from where the model was linearised. A period without a case drifts by 1.
_SETTLED_MOVE, _LARGEST_MOVE = 1.5, 2.5


class UnsettledError(Exception):
    """With very few cases, each linearisation can overshoot the one before."""


@dataclass(frozen=True)
class Average:
    """Posterior means. `effects` is v + u with the breaks; `breaks` are their probabilities."""

    coefficients: Floats
    effects: Floats
    area_effects: Floats
    error: EffectError
    coefficient_errors: Floats
    breaks: Floats
    jumps: Floats


def average(
    fitted: Fitted,
    x: Floats,
    times: Floats,
    likelihood_at: Callable[[Floats, Floats], Likelihood] | None,
    *,
    breaks: bool,
) -> Average:
    """`x` is (areas, T, terms), of the targets.

    `likelihood_at` linearises anew at given coefficients and effects, where a model needs that.
    """
    likelihood = fitted.likelihood
    shapes = break_shapes(times)[:, : None if breaks else 0]
    coordinates = _Coordinates.of(fitted)
    centre, root = coordinates.first_proposal(fitted)
    rounds, is_last = 0, False
    coefficients, effects = fitted.coefficients, fitted.effects
    while True:
        normal = _halton_normal(_FINAL_POINTS if is_last else _SEARCH_POINTS, len(centre))
        points = centre + normal @ root
        theta, log_prior = coordinates.parameters(points)
        theta = np.column_stack([theta, np.tile(fitted.theta[len(centre) :], (len(theta), 1))])
        log_weight = log_prior + (normal**2).sum(axis=1) / 2
        log_weight, moments = _weighted_moments(likelihood, theta, log_weight, x, shapes, is_last)
        steps = moments.coefficients - coefficients, moments.effects - effects
        move = float(np.abs(x @ steps[0] + steps[1]).max()) if likelihood_at else 0.0
        if moments.errors:
            if move > _LARGEST_MOVE:
                raise UnsettledError
            return moments.average(x, moments.errors)
        if likelihood_at:
            share = _SETTLED_MOVE / max(move, _SETTLED_MOVE)
            coefficients, effects = coefficients + share * steps[0], effects + share * steps[1]
            likelihood = likelihood_at(coefficients, effects)
        weights, is_covered = _tempered(log_weight)
        centre = weights @ points
        spread = (points - centre).T * weights @ (points - centre) / (1 - weights @ weights)
        # Flattened weights are too wide already, and widening them could go on for ever.
        root = (_WIDENING if is_covered else 1) * square_root(spread + 0.02 * root @ root)
        rounds += 1
        is_ready = is_covered and move <= _SETTLED_MOVE
        is_last = rounds >= (_FEWEST_ROUNDS if is_ready else _MOST_ROUNDS)


@dataclass(frozen=True)
class _Coordinates:
    """What the data tell apart: the log sd of an area's mean, that of its movement, and rho.

    The prior of each variance is flat up to about the cells' whole spread, and then falls off.
    One that was flat in the sds would lean to zero, and shorten the intervals.
    The prior of rho is proportional to 1 + rho.
    """

    structure: EffectStructure
    width: float
    noise: float

    @classmethod
    def of(cls, fitted: Fitted) -> Self:
        sample = fitted.likelihood.sample
        noise, effects = sample.spread().noise, diagonal(fitted.state.covariance).mean()
        return cls(fitted.likelihood.structure, 2 * float(np.sqrt(effects + noise)), noise)

    def first_proposal(self, fitted: Fitted) -> tuple[Floats, Floats]:
        """Around the estimates, but off their bounds, and wider than their errors."""
        count = len(self.structure.parameters)
        theta, (areas, periods) = fitted.theta[None, :count], fitted.likelihood.sample.shape
        level, movement = (each[0] for each in self._shares(theta))
        variances = np.array([theta[0, 0] + theta[0, 1 % count] * level, 0.0])
        variances[1] = theta[0, 1 % count] * movement
        noise = self.noise / np.array([periods**0.5, 1])
        errors = (variances + noise) * np.sqrt(2 / np.array([areas, areas * periods / 3]))
        variances = np.maximum(variances, errors / 2)
        centre, widths = np.log(variances) / 2, np.clip(errors / variances, 0.1, 0.9)
        if count == 3:
            rho = self.structure.parameters[2]
            share = (theta[0, 2] - rho.lower) / (rho.upper - rho.lower)
            centre = np.append(centre, logit(np.clip(share, 0.55, 0.9)))
            widths = np.append(widths, np.clip(3 * widths[1], 0.5, 1.5))
        return centre[:count], np.diag(widths[:count])

    def parameters(self, points: Floats) -> tuple[Floats, Floats]:
        """theta, and the log density of the prior."""
        deviations = np.exp(np.minimum(points[:, :2], np.log(100 * self.width)))
        log_shares = 2 * (points[:, :2] - np.log(self.width))
        log_prior = (log_shares - 2 * np.logaddexp(0, log_shares)).sum(axis=1)
        theta = np.column_stack([deviations**2, points[:, 2:]])
        if points.shape[1] == 3:
            rho, share = self.structure.parameters[2], expit(np.clip(points[:, 2], -30, 30))
            theta[:, 2] = rho.lower + share * (rho.upper - rho.lower)
            log_prior += np.log(share * (1 - share) * (1 + theta[:, 2]))
        if points.shape[1] > 1:
            level, movement = self._shares(theta)
            theta[:, 1] /= movement
            area = theta[:, 0] - theta[:, 1] * level
            log_prior += _WALL * np.minimum(area / theta[:, 0], 0)
            theta[:, 0] = np.maximum(area, 0)
        return theta, log_prior

    def _shares(self, theta: Floats) -> tuple[Floats, Floats]:
        """What a unit of u's variance adds to that of an area's mean, and to its movement."""
        if theta.shape[1] == 1:
            return np.zeros(len(theta)), np.ones(len(theta))
        series = self.structure.covariance(theta)[1][:, 0, 1]
        series = series / series[:, :1, :1]  # of an area of typical size
        level = series.mean(axis=(1, 2))
        return level, 1 - (level + series[:, 0, 1]) / 2


@dataclass(frozen=True)
class _Errors:
    """`squares` are second moments about zero, of each area's eta."""

    coefficient_squares: Floats
    coefficient_root: Floats
    conditional: Floats
    borrowed: Floats
    squares: Floats


@dataclass(frozen=True)
class _Moments:
    """Weighted sums over points. The errors cost the most, so only the last round has them."""

    coefficients: Floats
    effects: Floats
    area_effects: Floats
    breaks: Floats
    jumps: Floats
    errors: _Errors | None = None

    def average(self, x: Floats, errors: _Errors) -> Average:
        shared = x @ errors.coefficient_root - errors.borrowed
        spread = errors.squares - outer(x @ self.coefficients + self.effects)
        spread -= times_transpose(shared)
        error = EffectError(errors.conditional, spread, errors.borrowed, errors.coefficient_root)
        return Average(
            self.coefficients,
            self.effects,
            self.area_effects,
            error,
            np.sqrt(errors.coefficient_squares - self.coefficients**2),
            self.breaks,
            self.jumps,
        )


def _blended(own: Any, other: Any, share: float) -> Any:
    """Two records of sums, field by field."""
    if not is_dataclass(own):
        return None if own is None else own + share * (other - own)
    pairs = {
        each.name: (getattr(own, each.name), getattr(other, each.name)) for each in fields(own)
    }
    return own.__class__(**{name: _blended(*pair, share) for name, pair in pairs.items()})


def _weighted_moments(
    likelihood: Likelihood,
    theta: Floats,
    log_weight: Floats,
    x: Floats,
    shapes: Floats,
    with_errors: bool,
) -> tuple[Floats, _Moments]:
    """The log weights with the likelihood in them, and the moments under those."""
    numbers = x.shape[0] * x.shape[1] * max(x.shape[1:])
    batches = min(-(-len(theta) * numbers // _MOST_NUMBERS), len(theta))
    weights = np.empty(len(theta))
    parts: list[_Moments] = []
    for rows in np.array_split(np.arange(len(theta)), batches):
        weights[rows], part = _moments(
            likelihood, theta[rows], log_weight[rows], x, shapes, with_errors
        )
        total, own = (np.logaddexp.reduce(weights[first : rows[-1] + 1]) for first in (0, rows[0]))
        parts = [_blended(parts[0], part, float(np.exp(own - total)))] if parts else [part]
    return weights, parts[0]


def _moments(
    likelihood: Likelihood,
    theta: Floats,
    log_weight: Floats,
    x: Floats,
    shapes: Floats,
    with_errors: bool,
) -> tuple[Floats, _Moments]:
    state = likelihood.state(theta, np.zeros(len(theta), dtype=np.intp))
    covariance, precision = state.covariance, state.products.periods
    scale = state.scale[:, None, None]
    # Z'V^-1 times the residuals, times the coefficients' unit errors, and times the breaks.
    residuals = (state.products.columns @ state.residual[:, None])[..., 0]
    design = state.products.columns @ state.coefficient_root[:, None]
    of_breaks = precision @ shapes
    information = (of_breaks * shapes).sum(axis=-2) / scale
    shift = np.zeros((len(theta), design.shape[-1]))
    jumps = Jumps.given(residuals @ shapes / scale, information)
    moved = residuals
    for _ in range(_COEFFICIENT_ROUNDS if shapes.size else 0):
        shift = -summed_cross(design, (jumps.mean @ shapes.T)[..., None])[..., 0]
        moved = residuals - np.matvec(design, shift[:, None])
        jumps = Jumps.given(moved @ shapes / scale, information)
    log_weight = log_weight + likelihood.value(state, "reml") + jumps.log_evidence.sum(axis=1)
    log_weight -= (shift**2).sum(axis=1) / state.scale / 2
    weight = softmax(log_weight)

    def mean(values: Floats) -> Floats:
        return np.tensordot(weight, values, 1)

    left = moved - np.matvec(of_breaks, jumps.mean)
    effects = np.matvec(covariance, left) + jumps.mean @ shapes.T
    root = likelihood.sample.basis.transform @ state.coefficient_root[:, :-1]
    coefficients = state.coefficients @ likelihood.sample.basis.transform.T + np.matvec(root, shift)
    moments = _Moments(
        mean(coefficients),
        mean(effects),
        mean(theta[:, :1] * left.sum(axis=2))[:, None] + np.zeros(x.shape[1]),
        mean(jumps.probability),
        mean(jumps.mean),
    )
    if not with_errors:
        return log_weight, moments
    exposure = shapes - covariance @ of_breaks
    conditional = scale[..., None] * (covariance - covariance @ precision @ covariance)
    # Two breaks exclude each other, so the jumps' covariance is a diagonal less an outer product.
    conditional += (exposure * jumps.square[..., None, :]) @ exposure.mT
    conditional = mean(conditional - outer(np.matvec(exposure, jumps.mean)))
    root, borrowed = root * scale**0.5, covariance @ design * scale[..., None] ** 0.5
    eta = np.einsum("atp,bp->bat", x, coefficients) + effects
    errors = _Errors(
        mean(coefficients**2 + (root**2).sum(axis=2)),
        mean(root),
        (conditional + conditional.mT) / 2,
        mean(borrowed),
        mean(outer(eta) + times_transpose(x @ root[:, None] - borrowed)),
    )
    return log_weight, replace(moments, errors=errors)


def _tempered(log_weight: Floats) -> tuple[Floats, bool]:
    """Weights flattened until enough points count; and whether that took no flattening."""
    power = 1.0
    while (weights := softmax(power * log_weight)) @ weights > 1 / _ENOUGH_POINTS:
        power *= 0.8
    return weights, power == 1


def _halton_normal(count: int, dimensions: int) -> Floats:
    """Evenly spread points with the standard normal's mean and covariance."""
    places, columns = np.arange(1, 8), []
    for base in (2, 3, 5)[:dimensions]:
        digits = np.arange(1, count + 1)[:, None] // base ** (places - 1) % base
        columns.append(ndtri(digits @ float(base) ** -places))
    points = np.column_stack(columns)
    points -= points.mean(axis=0)
    return np.asarray(points @ np.linalg.inv(square_root(points.T @ points / count)))
