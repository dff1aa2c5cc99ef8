"""Predictions averaged over the variances of v + u, and over each area's possible breaks.

The average is a weighted sum over a fixed Halton sequence, which is moved and stretched until it
covers the posterior (adaptive importance sampling). Nothing is random. The variances of the errors
stay at their estimates, since every unit informs them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit, logit, ndtri, softmax

from panelsae.arrays import Floats, diagonal, square_root
from panelsae.models.effects import EffectStructure, SizedSeries, StationaryAr1
from panelsae.models.engine.breaks import break_shapes
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.mixture import Mixture
from panelsae.models.engine.mse import EffectError

_SEARCH_POINTS, _FINAL_POINTS = 32, 64
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 10
# The effective number of points from which the next proposal is made.
_ENOUGH_POINTS = 8
_WIDENING = 1.3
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
        moments = Mixture(likelihood, theta, log_weight, x, shapes, is_last)
        steps = moments.coefficients - coefficients, moments.effects - effects
        move = float(np.abs(x @ steps[0] + steps[1]).max()) if likelihood_at else 0.0
        if is_last:
            if move > _LARGEST_MOVE:
                raise UnsettledError
            return Average(
                moments.coefficients,
                moments.effects,
                moments.area_effects,
                *moments.errors(),
                moments.breaks,
                moments.jumps,
            )
        if likelihood_at:
            share = _SETTLED_MOVE / max(move, _SETTLED_MOVE)
            coefficients, effects = coefficients + share * steps[0], effects + share * steps[1]
            likelihood = likelihood_at(coefficients, effects)
        weights, is_covered = _tempered(moments.log_weight)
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
        structure, noise = fitted.likelihood.structure, fitted.likelihood.sample.spread().noise
        effects = diagonal(fitted.effect_covariance).mean() / fitted.scale
        return cls(structure, 2 * float(np.sqrt(effects + noise)), noise)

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
        if not isinstance(self.structure, StationaryAr1 | SizedSeries):
            return np.zeros(len(theta)), np.ones(len(theta))
        series = self.structure.correlations(theta)
        level = series.mean(axis=(1, 2))
        return level, 1 - (level + series[:, 0, 1]) / 2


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
