"""The basic structural model of Harvey (1989), for several series that share their variances.

A series is a trend, a seasonal pattern, an irregular part and a sampling error of known
covariance. The series are short, so each part is written as a covariance over time.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import stats
from scipy.optimize import minimize

from panelsae.arrays import Flags, Floats, Indices

Shock = Literal["spike", "step", "fading"]
_SHOCKS: tuple[Shock, ...] = ("spike", "step", "fading")
# Variances, in units of the series' changes: of what is left free, and of a missing value.
_FREE, _MISSING = 1e5, 1e10
_LOG_VARIANCES = (-18.0, 7.0)
_FADING_IN_A_MONTH = 0.7
_FALSE_ALARMS = 0.01
_MOST_SHOCKS = 4
# The shared variances are well known from this many series, and more would only take time.
_SERIES_FOR_VARIANCES = 60


@dataclass(frozen=True)
class Seasons:
    """pattern: (series, times), which is `weights` (series, times, times) times the series.

    leak: the covariance that the pattern's error would have if there were no sampling error.
    shocks: the series, time and shape of each movement that was kept out of the pattern.
    p_value: of the first series having no fixed pattern.
    """

    pattern: Floats
    weights: Floats
    leak: Floats
    shocks: list[tuple[int, int, Shock]]
    p_value: float

    def error(self, sampling: Floats) -> Floats:
        """The covariance of the errors of the series less their pattern."""
        rest = np.eye(self.pattern.shape[1]) - self.weights
        return np.asarray(rest @ sampling @ rest.mT + self.leak)


def find_seasons(
    series: Floats,
    sampling: Floats,
    times: Indices,
    per_year: int,
    *,
    shrunk: bool,
    stated: Iterable[tuple[int, int, Shock]] = (),
) -> Seasons:
    """NaN is missing. Where `shrunk`, the fixed pattern is random, of a variance that is fitted.

    `stated` are shocks that are known, and need not stand out.
    """
    known = np.isfinite(series)
    steps = np.diff(series)[known[:, 1:] & known[:, :-1]]
    unit = (float(np.sqrt(np.mean(steps**2))) if steps.size else 0.0) or 1e-9
    centre = np.nansum(series, axis=1) / np.maximum(known.sum(axis=1), 1)
    values = np.where(known, series - centre[:, None], 0) / unit
    elapsed, identity = (times - times[0] + 1).astype(float), np.eye(len(times))

    parts, is_seasonal = _parts(elapsed, per_year)
    free_pattern = _FREE * parts[-1] * (not shrunk)
    if not shrunk:
        parts, is_seasonal = parts[:-1], is_seasonal[:-1]
    line = _FREE * (1 + np.outer(elapsed, elapsed) / elapsed[-1] ** 2)
    noise = sampling / unit**2
    given = line + _MISSING * identity * ~known[:, None]
    shapes = _shock_shapes(elapsed, per_year)
    spare = known.sum(axis=1) - 2 - (per_year - 1) * (not shrunk)

    variances = np.full(len(parts), 0.1)
    shocks: list[tuple[int, int, Shock]] = []

    def set_free(row: int, shape: int) -> None:
        given[row] += _FREE * np.outer(shapes[shape], shapes[shape])
        spare[row] -= 1
        shocks.append((row, shape % len(times), _SHOCKS[shape // len(times)]))

    for row, time, kind in stated:
        if kind != "spike" or known[row, time]:
            set_free(row, _SHOCKS.index(kind) * len(times) + time)
    for attempt in range(_MOST_SHOCKS + 1):
        fixed = given + noise + free_pattern
        variances = _variances(values[spare > 0], fixed[spare > 0], parts, variances)
        precision = np.linalg.inv(fixed + np.tensordot(variances, parts, 1))
        found = _shocks(values, precision, shapes, spare) if attempt < _MOST_SHOCKS else []
        for row, shape in found:
            set_free(row, shape)
        if not found:
            break

    season = np.tensordot(variances * is_seasonal, parts, 1) + free_pattern
    others = np.tensordot(variances * ~is_seasonal, parts, 1) + given
    weights = season @ precision
    rest = identity - weights
    leak = rest @ season @ rest.mT + weights @ others @ weights.mT
    without = np.linalg.solve(others[0] + noise[0] + season - free_pattern, values[0])
    gain = values[0] @ (without - precision[0] @ values[0]) / (per_year - 1)
    return Seasons(
        pattern=unit * np.matvec(weights, values),
        weights=weights * known[:, None],
        leak=unit**2 * leak,
        shocks=shocks,
        p_value=float(stats.f.sf(gain, per_year - 1, max(spare[0], 1))),
    )


def _parts(elapsed: Floats, per_year: int) -> tuple[Floats, Flags]:
    """Irregular, level, slope, the pattern's drift and the fixed pattern; and which is seasonal.

    Each is scaled so that it moves a series about as much as the others over a year.
    """
    early, late = np.minimum.outer(elapsed, elapsed), np.maximum.outer(elapsed, elapsed)
    pattern = ((late - early) % per_year == 0) - 1 / per_year
    slope = early**2 * (3 * late - early) / 6 / per_year**2
    parts = [np.eye(len(elapsed)), early, slope, pattern * early / per_year**2, pattern]
    return np.stack(parts), np.arange(5) >= 3


def _variances(values: Floats, fixed: Floats, parts: Floats, start: Floats) -> Floats:
    """By REML, times the prior of Chung et al. (2013) on the level and on a shrunk pattern.

    It keeps them off zero, where the pattern would seem to be known better than it is.
    """
    if not len(values):
        return np.full(len(parts), np.exp(_LOG_VARIANCES[0]))
    step = -(-len(values) // _SERIES_FOR_VARIANCES)
    values, fixed = values[::step], fixed[::step]
    prior = np.isin(np.arange(len(parts)), (1, 4))

    def deviance(logs: Floats) -> tuple[float, Floats]:
        covariance = fixed + np.tensordot(np.exp(logs), parts, 1)
        precision = np.linalg.inv(covariance)
        scores = np.matvec(precision, values)
        value = np.linalg.slogdet(covariance)[1].sum() + np.sum(scores * values)
        slope = np.tensordot(parts, precision.sum(axis=0) - scores.T @ scores, 2)
        return value - logs[prior].sum(), slope * np.exp(logs) - prior

    bounds = [_LOG_VARIANCES] * len(parts)
    logs = np.log(np.maximum(start, 1e-3))
    found = minimize(deviance, logs, jac=True, bounds=bounds, options={"ftol": 1e-7})
    return np.asarray(np.exp(found.x))


def _shock_shapes(elapsed: Floats, per_year: int) -> Floats:
    """One row for each shape and starting time."""
    since = elapsed - elapsed[:, None]
    fading = _FADING_IN_A_MONTH ** (12 / per_year * np.abs(since))
    return np.concatenate([since == 0, since >= 0, fading * (since >= 0)])


def _shocks(
    values: Floats, precision: Floats, shapes: Floats, spare: Indices
) -> list[tuple[int, int]]:
    """Each series' largest shock, where it stands out from the rest of that series."""
    scores = np.matvec(precision, values)
    information = np.vecdot(shapes @ precision, shapes)
    squares = (scores @ shapes.T) ** 2 / np.maximum(information, 10 / _FREE)
    largest, degrees = squares.max(axis=1), np.maximum(spare - 1, 1)
    rest = np.maximum(np.vecdot(scores, values) - largest, 1e-9) / degrees
    limit = stats.f.isf(_FALSE_ALARMS / len(shapes), 1, degrees)
    stands_out = (largest > limit * rest) & (largest > 4) & (spare > 4)
    return [(int(row), int(squares[row].argmax())) for row in np.flatnonzero(stands_out)]
