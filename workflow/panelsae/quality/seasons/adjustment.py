"""Take the seasons out of the whole, then of each province, then of each area.

A place's pattern is that of the place above it, plus its own departure shrunk towards zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import expit, logit

from panelsae.arrays import Flags, Floats, Indices, diagonal, outer
from panelsae.prediction import Prediction
from panelsae.quality.seasons.structural import Seasons, Shock, find_seasons

ScaleName = Literal["logit", "log", "linear"]
_ADDS_UP = 1e-6
_NEWTON_STEPS = 8


@dataclass(frozen=True)
class Series:
    """One level's published figures, NaN where withheld.

    parent: each place's row in the level above.
    weights: ways in which the places may add up to their parents, each (places, periods).
    is_modelled: a model has already taken the sampling noise out of the figures.
    shocks: the place, time and shape of each movement that is known not to be seasonal.
    """

    figures: Prediction
    parent: Indices
    weights: Sequence[Floats] = ()
    is_modelled: bool = False
    shocks: Sequence[tuple[int, int, Shock]] = ()


@dataclass(frozen=True)
class Adjusted:
    """`levels` are in the order given. `whole` is the decomposition of the first."""

    levels: list[Prediction]
    scale: ScaleName
    whole: Seasons


@dataclass(frozen=True)
class _Scale:
    """The scale on which a season adds to a figure."""

    name: ScaleName

    def onto(self, figures: Floats) -> Floats:
        """A figure on a bound is infinite there."""
        with np.errstate(divide="ignore"):
            if self.name == "logit":
                return np.asarray(logit(figures / 100))
            return np.log(figures) if self.name == "log" else figures

    def back(self, values: Floats) -> Floats:
        if self.name == "logit":
            return np.asarray(100 * expit(values))
        return np.exp(values) if self.name == "log" else values

    def slope(self, figures: Floats) -> Floats:
        if self.name == "logit":
            return figures * (1 - figures / 100)
        return figures if self.name == "log" else np.where(np.isnan(figures), np.nan, 1.0)


@dataclass(frozen=True)
class _Done:
    """A level, as the next needs it. All but the first two are on the scale of the seasons."""

    published: Floats
    adjusted: Floats
    values: Floats
    pattern: Floats
    sampling: Floats
    error: Floats


def adjust(levels: Sequence[Series], times: Indices, per_year: int, *, is_rate: bool) -> Adjusted:
    """`levels` run from the whole, which is one place, down to the areas."""
    is_positive = not any((level.figures.estimate <= 0).any() for level in levels)
    scale = _Scale("logit" if is_rate else "log" if is_positive else "linear")
    found, decompositions, above = [], [], None
    for level in levels:
        above, seasons = _adjust_level(level, above, scale, times, per_year)
        found.append(_as_prediction(level.figures, above, scale))
        decompositions.append(seasons)
    return Adjusted(found, scale.name, decompositions[0])


def _adjust_level(
    level: Series, above: _Done | None, scale: _Scale, times: Indices, per_year: int
) -> tuple[_Done, Seasons]:
    published, parent = level.figures.estimate, level.parent
    linked = scale.onto(published)
    usable = np.isfinite(linked)
    values = np.where(usable, linked, np.nan)
    per_unit = np.where(usable, 1 / np.where(usable, scale.slope(published), 1), 0)
    sampling = np.nan_to_num(level.figures.within) * outer(per_unit)
    if above is None:
        seasons = find_seasons(values, sampling, times, per_year, shrunk=False, stated=level.shocks)
        pattern, error = seasons.pattern, seasons.error(sampling)
        return _Done(
            published, scale.back(linked - pattern), values, pattern, sampling, error
        ), seasons

    # A place's error is taken as its parent's, plus one of its own that is independent of it.
    own = _positive_part((sampling - above.sampling[parent]) * outer(usable.astype(float)))
    has_siblings = np.bincount(parent)[parent] > 1
    departures = np.where(has_siblings[:, None], values - above.values[parent], np.nan)
    noise = own * (not level.is_modelled)
    seasons = find_seasons(departures, noise, times, per_year, shrunk=True, stated=level.shocks)
    own_error = np.where(has_siblings[:, None, None], seasons.error(own), own)
    implied = diagonal(above.sampling[parent] + own)
    to_published = np.sqrt(
        np.divide(diagonal(sampling), implied, np.ones_like(implied), where=usable & (implied > 0))
    )
    error = (above.error[parent] + own_error) * outer(to_published)

    pattern = above.pattern[parent] + seasons.pattern
    pattern += _shift_to_add_up(level, linked - pattern, above, scale)[parent]
    return _Done(published, scale.back(linked - pattern), values, pattern, sampling, error), seasons


def _positive_part(covariance: Floats) -> Floats:
    roots, vectors = np.linalg.eigh(covariance)
    return np.asarray((vectors * np.maximum(roots, 0)[:, None]) @ vectors.mT)


def _shift_to_add_up(level: Series, values: Floats, above: _Done, scale: _Scale) -> Floats:
    """For each parent and period, wherever the published figures add up; else zero."""

    def summed(figures: Floats, weights: Floats) -> Floats:
        sums = np.zeros_like(above.published)
        np.add.at(sums, level.parent, np.where(weights != 0, weights * figures, 0))
        return sums

    def adds_up(weights: Floats) -> Flags:
        gap = np.abs(summed(level.figures.estimate, weights) - above.published)
        return np.asarray(gap <= _ADDS_UP * summed(np.abs(level.figures.estimate), weights))

    shift = np.zeros_like(above.published)
    if not level.weights:
        return shift
    weights = max(level.weights, key=lambda each: adds_up(each).sum())
    held = adds_up(weights)
    for _ in range(_NEWTON_STEPS):
        figures = scale.back(values - shift[level.parent])
        gap, slope = (
            summed(figures, weights) - above.adjusted,
            summed(scale.slope(figures), weights),
        )
        shift += np.divide(gap, slope, np.zeros_like(gap), where=held & (slope > 0))
    return shift


def _as_prediction(published: Prediction, done: _Done, scale: _Scale) -> Prediction:
    """A figure on a bound stays there, with its published error."""
    within = done.error * outer(scale.slope(done.adjusted))
    adjusted = Prediction.independent(published.grid, done.adjusted, within)
    has_error = np.isfinite(done.values) & np.isfinite(published.mse)
    return adjusted.with_mse(np.where(has_error, adjusted.mse, published.mse))
