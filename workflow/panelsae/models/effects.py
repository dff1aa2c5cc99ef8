"""Effect structures: the covariance G of one area's v + u across periods, and its derivatives."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from math import copysign

import numpy as np

from panelsae.arrays import Floats, Indices, outer

RHO_LIMIT = 0.999
_NEAR_LIMIT = 0.99
_NEARNESS = 0.6
_RHO_STARTS = (0.6, 0.9, 0.2, -0.7)
# From here on moments find the maxima well enough, and further starts would be dear.
_MANY_CELLS = 2000
_RHO_GRID = np.tanh(np.arange(-1.45, 2.1, 0.1))
# How far a series that does not settle may grow over the periods, before G loses its precision.
_GROWTH_LIMIT = 1e4


@dataclass(frozen=True)
class Parameter:
    """A variance unless its bounds say otherwise. `stride` limits one step of the optimiser.

    needs: the variances that it acts through. Where all are zero, no data can identify it.
    """

    name: str
    lower: float = 0.0
    upper: float = np.inf
    stride: float = np.inf
    needs: tuple[str, ...] = ()

    @property
    def is_variance(self) -> bool:
        return self.lower == 0 and self.upper == np.inf


@dataclass(frozen=True)
class Spread:
    """Rough variances of the effects, between areas and within them, to start a search from.

    covariance: the effects' moment estimate across periods; NaN for pairs never seen together.
    noise: a typical cell's error variance. cells: how many are sampled.
    """

    between: float
    within: float
    covariance: Floats | None = None
    noise: float = 0.0
    cells: int = 0


@dataclass(frozen=True)
class Chain:
    """G = area 11' + series x factor x Q^-1, where Q is tridiagonal; batch first.

    factors: one for each area, or one for all.
    bands: (batch, 2, 2, T). Q and its derivative in rho, each as its diagonal and the next one.
    log_determinant, log_slope: log|Q| and its derivative.
    slope: the derivative of Q^-1, (batch, T, T), where rho is estimated.
    """

    area: Floats
    series: Floats
    factors: Floats
    bands: Floats
    log_determinant: Floats
    log_slope: Floats
    slope: Floats | None


class EffectStructure(ABC):
    """The first parameter, and any other named sigma2_v[...], is an area effect's variance.

    Where the engine estimates sigma2_e, variances in `theta` are ratios to it.
    """

    parameters: tuple[Parameter, ...]

    @abstractmethod
    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        """G (batch, areas, T, T) and its derivatives (batch, areas, parameters, T, T).

        `theta` is (batch, parameters). The axis of areas has length one where all share a G.
        """

    @abstractmethod
    def starts(self, spread: Spread) -> Floats:
        """Starting values, one set a row, the likeliest first."""

    def chain(self, theta: Floats) -> Chain | None:
        """G in a form that costs less, if it has one."""
        return None

    def path(self, theta: Floats, step: Floats) -> Floats:
        """Where a step of the optimiser leads. Further columns of `theta` go straight."""
        return theta + step

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        """The published parameters for one `theta`, whose variances are in units of `scale`."""
        return {
            parameter.name: float(value * scale if parameter.is_variance else value)
            for parameter, value in zip(self.parameters, theta, strict=True)
        }


class AreaEffect(EffectStructure):
    """v alone."""

    parameters = (Parameter("sigma2_v"),)

    def __init__(self, times: Floats) -> None:
        self._periods = len(times)

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        derivatives = np.ones((len(theta), 1, 1, self._periods, self._periods))
        return theta[:, :, None, None] * derivatives[:, 0], derivatives

    def starts(self, spread: Spread) -> Floats:
        return np.array([[spread.between]])


class _AreaAndSeries(EffectStructure):
    """G = theta[0] A(rho) + theta[1] U(rho), with rho estimated unless it is given."""

    _rho_needs: tuple[str, ...] = ("sigma2_innovation",)

    def __init__(self, times: Floats, rho: float | None = None) -> None:
        self._elapsed = np.rint(times - times[0]).astype(int)
        self._rho = rho
        self.parameters = (Parameter("sigma2_v"), Parameter("sigma2_innovation"))
        if rho is None:
            limit = self._rho_limit()
            self.parameters += (Parameter("rho", -limit, limit, stride=0.4, needs=self._rho_needs),)

    def _rho_limit(self) -> float:
        return float(_GROWTH_LIMIT ** (1 / max(self._elapsed[-1], 4)))

    @abstractmethod
    def _series(self, rho: Floats) -> tuple[Floats, Floats]:
        """U and its derivative, for rho of shape (batch, 1, 1)."""

    def _area(self, rho: Floats) -> tuple[Floats, Floats]:
        """A and its derivative."""
        shape = (len(rho), len(self._elapsed), len(self._elapsed))
        return np.ones(shape), np.zeros(shape)

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        values = theta.T[:, :, None, None]
        rho = values[2] if self._rho is None else np.full_like(values[0], self._rho)
        (area, area_slope), (series, series_slope) = self._area(rho), self._series(rho)
        derivatives = [area, series]
        if self._rho is None:
            derivatives.append(values[0] * area_slope + values[1] * series_slope)
        total = values[0] * area + values[1] * series
        return total[:, None], np.stack(derivatives, axis=1)[:, None]

    def starts(self, spread: Spread) -> Floats:
        rho = np.array(_RHO_STARTS if self._rho is None else [self._rho])
        series, _ = self._series(rho[:, None, None])
        level = series.mean(axis=(1, 2))
        movement = np.maximum(np.einsum("btt->b", series) / len(self._elapsed) - level, 0.05)
        innovation = spread.within / movement
        area = np.maximum(spread.between - innovation * level, 0.2 * spread.between)
        starts = np.column_stack([area, innovation, rho])
        if spread.covariance is not None:
            others = starts[1:] if spread.cells < _MANY_CELLS else starts[:0]
            starts = np.vstack([self._by_moments(spread, starts[0]), others])
        return starts[:, : len(self.parameters)]

    def _by_moments(self, spread: Spread, guess: Floats) -> Floats:
        """Every peak of a rough profile over rho, the highest first.

        The profile takes one scoring step from `guess`, as if the sample were balanced.
        """
        rho = _RHO_GRID if self._rho is None else np.array([self._rho])
        both = np.append(guess[2], rho)[:, None, None]
        shapes = np.stack([self._area(both)[0], self._series(both)[0]], axis=1)
        assumed = guess[0] * shapes[0, 0] + guess[1] * shapes[0, 1]
        seen = np.asarray(spread.covariance)
        whiten = np.linalg.inv(np.linalg.cholesky(assumed + spread.noise * np.eye(len(seen))))
        target = (whiten @ np.where(np.isnan(seen), assumed, seen) @ whiten.T).ravel()
        design = (whiten @ shapes[1:] @ whiten.T).reshape(len(rho), 2, -1)
        normal = design @ design.mT * (1 + 1e-6 * np.eye(2))
        variances = np.linalg.solve(normal, (design @ target)[..., None])[..., 0]
        variances = np.maximum(variances, 0.05 * guess[:2])
        misfit = ((np.vecmat(variances, design) - target) ** 2).sum(axis=1)
        padded = np.concatenate([[np.inf], misfit, [np.inf]])
        peaks = np.flatnonzero((misfit <= padded[:-2]) & (misfit < padded[2:]))
        return np.column_stack([variances, rho])[peaks[np.argsort(misfit[peaks])[:3]]]

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        values = super().report(theta, scale)
        return values if self._rho is None else {**values, "rho": self._rho}


class StationaryAr1(_AreaAndSeries):
    """v plus a stationary AR(1).

    The search is over the variance of u itself, which stays finite as rho nears 1. Where periods
    are always a multiple of some step apart, it is over the correlation across that step: with
    data every second quarter, rho itself has no sign, and no slope at zero.
    """

    def __init__(self, times: Floats, rho: float | None = None) -> None:
        self._step = max(int(np.gcd.reduce(np.rint(times - times[0]).astype(int))), 1)
        if rho is not None:
            self._step = 1
        super().__init__(times / self._step, rho)
        if self._step % 2 == 0:
            self.parameters = (*self.parameters[:2], replace(self.parameters[2], lower=0.0))

    def _rho_limit(self) -> float:
        return RHO_LIMIT

    def _series(self, rho: Floats) -> tuple[Floats, Floats]:
        return _powers(rho, self._lags)

    def correlations(self, theta: Floats) -> Floats:
        """Those of u, (batch, T, T)."""
        return (self._rhos(theta) ** np.arange(self._elapsed[-1] + 1))[:, self._lags]

    def _rhos(self, theta: Floats) -> Floats:
        return theta[:, 2:3] if self._rho is None else np.full((len(theta), 1), self._rho)

    def chain(self, theta: Floats) -> Chain:
        rho = self._rhos(theta)
        gaps = self._elapsed[1:] - self._elapsed[:-1]
        kept, change = rho**gaps, gaps * rho ** (gaps - 1)
        weight = 1 / (1 - kept * kept)
        bands = np.zeros((len(theta), 2, 2, len(self._elapsed)))
        bands[:, 0, 1, :-1] = beside = -kept * weight
        bands[:, 1, 1, :-1] = (1 - 2 * weight) * weight * change
        log_slopes = -2 * beside * change
        bands[:, 0, 0, 1:], bands[:, 1, 0, 1:] = weight - 1, log_slopes * weight
        bands[:, :, 0, :-1] += bands[:, :, 0, 1:]
        bands[:, 0, 0] += 1
        return Chain(
            theta[:, 0],
            theta[:, 1],
            np.ones(1),
            bands,
            np.log(weight).sum(axis=1),
            log_slopes.sum(axis=1),
            self._series(rho[..., None])[1] if self._rho is None else None,
        )

    @cached_property
    def _lags(self) -> Indices:
        return np.asarray(np.abs(self._elapsed[:, None] - self._elapsed))

    @cached_property
    def _lag_weights(self) -> tuple[Floats, Floats]:
        """Take rho's powers to two mean correlations, and to those means' derivatives.

        One is over all pairs of periods, and the other mainly over the near ones.
        """
        counts = np.bincount(self._lags.ravel())
        near = counts * _NEARNESS ** (np.arange(len(counts)) / np.diff(self._elapsed).min())
        weights = np.column_stack([counts / counts.sum(), near / near.sum()])
        return weights, np.roll(weights * np.arange(len(counts))[:, None], -1, axis=0)

    def path(self, theta: Floats, step: Floats) -> Floats:
        """Follow the likelihood's curved ridge.

        The data fix the variance of an area's mean and of its short-term movement far better than
        they fix rho, so those two move in a straight line, and the variances follow from them.
        """
        straight = theta + step
        if self._rho is not None:
            return straight
        (area, series, rho), (new_area, new_series, new_rho) = theta.T[:3], straight.T[:3]
        bent = np.tanh(np.arctanh(rho) + step[:, 2] / (1 - rho**2))
        bent = np.where(np.abs(rho) > _NEAR_LIMIT, new_rho, bent).clip(-RHO_LIMIT, RHO_LIMIT)
        of_powers, of_slopes = self._lag_weights
        lags = np.arange(len(of_powers))
        powers = rho[:, None] ** lags
        (mean, near), (new_mean, new_near) = (
            (powers @ of_powers).T,
            (bent[:, None] ** lags @ of_powers).T,
        )
        mean_change, near_change = series * step[:, 2] * (powers @ of_slopes).T
        movement = np.maximum(new_series * (1 - near) - near_change, 0)
        series = np.where(new_series > 0, movement / (1 - new_near), 0)
        area = np.where(
            new_area > 0, new_area + new_series * mean + mean_change - series * new_mean, 0
        )
        straight[:, 0], straight[:, 1], straight[:, 2] = area, series, bent
        return straight

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        values = super().report(theta, scale)
        values["rho"] = copysign(abs(values["rho"]) ** (1 / self._step), values["rho"])
        values["sigma2_innovation"] *= 1 - values["rho"] ** 2
        return values


class SizedSeries(EffectStructure):
    """As `plain`, but the variance of each area's u is times its relative size to minus `power`."""

    def __init__(self, plain: StationaryAr1, sizes: Floats, power: float) -> None:
        self._plain, self._power, self.parameters = plain, power, plain.parameters
        self._factors = np.ones((len(sizes), len(self.parameters), 1, 1))
        self._factors[:, 1:] = sizes[:, None, None, None] ** -power

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        derivatives = self._plain.covariance(theta)[1] * self._factors
        return np.einsum("bk,bakst->bast", theta[:, :2], derivatives[:, :, :2]), derivatives

    def correlations(self, theta: Floats) -> Floats:
        return self._plain.correlations(theta)

    def chain(self, theta: Floats) -> Chain:
        return replace(self._plain.chain(theta), factors=self._factors[:, 1, 0, 0])

    def starts(self, spread: Spread) -> Floats:
        return self._plain.starts(spread)

    def path(self, theta: Floats, step: Floats) -> Floats:
        return self._plain.path(theta, step)

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        return self._plain.report(theta, scale) | {"size_power": self._power}


class Ar1FromZero(_AreaAndSeries):
    """v plus an AR(1) that is 0 one period before the first; with rho = 1, a random walk."""

    _first_innovation = 0

    def _series(self, rho: Floats) -> tuple[Floats, Floats]:
        ages = self._elapsed[:, None] - np.arange(self._first_innovation, self._elapsed[-1] + 1)
        weights, slopes = (part * (ages >= 0) for part in _powers(rho, np.maximum(ages, 0)))
        half = slopes @ weights.mT
        return weights @ weights.mT, half + half.mT


class DynamicAr1(Ar1FromZero):
    """rho^(t-1) v plus an AR(1) that is 0 in the first period."""

    _first_innovation = 1
    _rho_needs = ("sigma2_v", "sigma2_innovation")

    def _area(self, rho: Floats) -> tuple[Floats, Floats]:
        weights, slopes = _powers(rho, self._elapsed[None, :])
        half = slopes.mT @ weights
        return outer(weights[:, 0]), half + half.mT


def _powers(rho: Floats, exponents: Indices) -> tuple[Floats, Floats]:
    """rho to each whole exponent, and the derivative."""
    table = rho[:, 0] ** np.arange(exponents.max(initial=0) + 1)
    slopes = np.zeros(table.shape)
    slopes[:, 1:] = table[:, :-1] * np.arange(1, table.shape[1])
    return table.take(exponents, axis=1), slopes.take(exponents, axis=1)


class KnownEffect(EffectStructure):
    """An effect whose covariance, (areas, T, T), is given."""

    parameters = ()

    def __init__(self, covariance: Floats) -> None:
        self._covariance = covariance

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        return self._covariance[None], np.zeros((len(theta), 1, 0, *self._covariance.shape[1:]))

    def starts(self, spread: Spread) -> Floats:
        return np.zeros((1, 0))


@dataclass(frozen=True)
class Summand:
    """An effect, times a covariate's `values` on the grid. `suffix` ends its parameters' names."""

    structure: EffectStructure
    values: Floats | None = None
    suffix: str = ""


class SumOfEffects(EffectStructure):
    """Independent effects in the same cells. `spans` are their slices of theta."""

    def __init__(self, *summands: Summand) -> None:
        self.summands = summands
        ends = accumulate((len(each.structure.parameters) for each in summands), initial=0)
        self.spans = [slice(*pair) for pair in pairwise(ends)]
        self.parameters = tuple(
            replace(
                parameter,
                name=parameter.name + each.suffix,
                needs=tuple(name + each.suffix for name in parameter.needs),
            )
            for each in summands
            for parameter in each.structure.parameters
        )

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        total, derivatives = np.zeros(()), []
        for each, span in zip(self.summands, self.spans, strict=True):
            covariance, slopes = each.structure.covariance(theta[:, span])
            if each.values is not None:
                products = outer(each.values)
                covariance, slopes = covariance * products, slopes * products[:, None]
            total = total + covariance
            derivatives += list(np.moveaxis(slopes, 2, 0))
        return total, np.stack(np.broadcast_arrays(*derivatives), axis=2)

    def starts(self, spread: Spread) -> Floats:
        """The effects share the spread equally."""
        count, parts = sum(span.stop > span.start for span in self.spans), []
        for each in self.summands:
            share = 1 / (count * (1 if each.values is None else np.mean(each.values**2)))
            parts.append(
                each.structure.starts(Spread(spread.between * share, spread.within * share))
            )
        rows = max(map(len, parts))
        return np.hstack([np.broadcast_to(part, (rows, part.shape[1])) for part in parts])

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        return {
            name + each.suffix: value
            for each, span in zip(self.summands, self.spans, strict=True)
            for name, value in each.structure.report(theta[span], scale).items()
        }
