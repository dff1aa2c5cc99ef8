"""Poverty, inequality, quantiles and the mean, of incomes that are a mixture of normals.

For poverty and the Gini coefficient, a negative income counts as zero.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, roots_hermitenorm, roots_legendre

from panelsae.arrays import Floats, Indices, divide
from panelsae.models.families.lognormal.box_cox import BoxCox
from panelsae.models.families.lognormal.mixture import Mixture
from panelsae.shortfall import shortfall

# In standard deviations: how far a normal distribution is followed, and in what steps.
_REACH, _STEP = 6.0, 0.5
_MOST_STEPS = 400
_HALVINGS, _NEWTON_STEPS = 10, 2


def normal_nodes(count: int) -> tuple[Floats, Floats]:
    """Nodes and weights for the expected value under a standard normal distribution."""
    nodes, weights = roots_hermitenorm(count)
    return nodes, weights / weights.sum()


_LEGENDRE, _HERMITE = roots_legendre(32), normal_nodes(24)


class Measure(ABC):
    """A figure of each cell's incomes."""

    bounds: tuple[float, float] = (-np.inf, np.inf)

    @abstractmethod
    def given(self, incomes: Mixture, scale: BoxCox, moves: Floats) -> Floats:
        """The figure after each of `moves`, (any, cells), which add to all of a cell's z."""

    @abstractmethod
    def unit_variance(self, incomes: Mixture, scale: BoxCox) -> Floats:
        """N times the variance of the figure in a population of N units."""

    def in_population(self, concentration: Floats) -> Floats:
        """The figure expected of 1 / `concentration` units, over that of infinitely many."""
        return np.ones_like(concentration)


class AdditiveMeasure(Measure):
    """The mean of a function of each unit's income."""

    @abstractmethod
    def of_units(self, y: Floats, cell: Indices) -> Floats: ...

    @abstractmethod
    def moment(self, incomes: Mixture, scale: BoxCox, order: int) -> Floats:
        """The first or second moment of that function, in each component."""

    def given(self, incomes: Mixture, scale: BoxCox, moves: Floats) -> Floats:
        return np.stack([incomes.average(self.moment(incomes.moved(by), scale, 1)) for by in moves])

    def unit_variance(self, incomes: Mixture, scale: BoxCox) -> Floats:
        variances = self.moment(incomes, scale, 2) - self.moment(incomes, scale, 1) ** 2
        return np.maximum(incomes.average(variances), 0)


class Mean(AdditiveMeasure):
    def of_units(self, y: Floats, cell: Indices) -> Floats:
        return y

    def moment(self, incomes: Mixture, scale: BoxCox, order: int) -> Floats:
        nodes, weights = _HERMITE
        y = scale.inverse(incomes.mean[:, None] + incomes.sd[:, None] * nodes)
        return np.asarray(y**order @ weights)


@dataclass(frozen=True)
class Poverty(AdditiveMeasure):
    """Of Foster, Greer and Thorbecke (1984), in percent. `line` has an entry for each cell."""

    power: int
    line: Floats
    bounds = (0.0, 100.0)

    def of_units(self, y: Floats, cell: Indices) -> Floats:
        return 100 * shortfall(y, self.line[cell], self.power)

    def moment(self, incomes: Mixture, scale: BoxCox, order: int) -> Floats:
        mean, sd, line = incomes.mean, incomes.sd, self.line[incomes.cell]
        at_line = (scale.forward(self.line)[incomes.cell] - mean) / sd
        if not (power := self.power * order):
            return np.asarray(100**order * ndtr(at_line))
        zero = scale.forward(np.zeros(1)) if scale.shift > 0 else -np.inf
        at_zero = (zero - mean) / sd
        if scale.power:
            low, high = (np.clip(end, -_REACH - 2, _REACH + 2) for end in (at_zero, at_line))
            nodes, weights = _LEGENDRE
            t = (low + high)[:, None] / 2 + (high - low)[:, None] / 2 * nodes
            y = scale.inverse(mean[:, None] + sd[:, None] * t)
            between = (shortfall(y, line[:, None], power) * _density(t)) @ weights
            between *= (high - low) / 2
        else:
            # (1 + shift / line - exp(z) / line)^power, term by term: lognormal partial moments.
            between, relative = np.zeros_like(mean), mean - np.log(self.line)[incomes.cell]
            for k in range(power + 1):
                part = ndtr(at_line - k * sd)
                if scale.shift > 0:
                    part -= ndtr(at_zero - k * sd)
                if k:
                    part *= np.exp(k * relative + k**2 / 2 * incomes.variance)
                if scale.shift:
                    part *= (1 + scale.shift / line) ** (power - k)
                between += math.comb(power, k) * (-1) ** k * part
        return np.asarray(100**order * (between + (ndtr(at_zero) if scale.shift > 0 else 0)))


class Gini(Measure):
    """2 E[y F(y)] / E[y] - 1, by the trapezoid rule, which is all but exact for normal curves."""

    bounds = (0.0, 1.0)

    def given(self, incomes: Mixture, scale: BoxCox, moves: Floats) -> Floats:
        z, mass, below = _tabulated(incomes)
        return np.stack([_gini(np.maximum(scale.inverse(z + by), 0), mass, below) for by in moves])

    def unit_variance(self, incomes: Mixture, scale: BoxCox) -> Floats:
        z, mass, below = _tabulated(incomes)
        y = np.maximum(scale.inverse(z), 0)
        mean, gini = (mass * y).sum(axis=0), _gini(y, mass, below)
        above = mean - np.cumsum(mass * y, axis=0) + mass * y / 2
        influence = 2 * (y * below + above) - (gini + 1) * (y + mean)
        return divide((mass * influence**2).sum(axis=0), mean**2, otherwise=0.0)

    def in_population(self, concentration: Floats) -> Floats:
        """No unit differs from itself."""
        return 1 - concentration


@dataclass(frozen=True)
class Quantile(Measure):
    probability: float

    def given(self, incomes: Mixture, scale: BoxCox, moves: Floats) -> Floats:
        return scale.inverse(self._on_scale(incomes) + moves)

    def unit_variance(self, incomes: Mixture, scale: BoxCox) -> Floats:
        z, step = self._on_scale(incomes), 1e-4
        slope = (scale.inverse(z + step) - scale.inverse(z - step)) / (2 * step)
        below = ndtr((z[incomes.cell] - incomes.mean) / incomes.sd)
        spread = incomes.average(below * (1 - below)) * slope**2
        return divide(spread, _density_at(incomes, z) ** 2, otherwise=0.0)

    def _on_scale(self, incomes: Mixture) -> Floats:
        low, high = incomes.limits(_REACH * incomes.sd)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_low = _share_below(incomes, middle) < self.probability
            low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
        z = (low + high) / 2
        for _ in range(_NEWTON_STEPS):
            missing = self.probability - _share_below(incomes, z)
            z = np.clip(z + divide(missing, _density_at(incomes, z), otherwise=0.0), low, high)
        return z


def _density(t: Floats) -> Floats:
    return np.asarray(np.exp(-(t**2) / 2) / math.sqrt(2 * math.pi))


def _share_below(incomes: Mixture, z: Floats) -> Floats:
    return incomes.average(ndtr((z[incomes.cell] - incomes.mean) / incomes.sd))


def _density_at(incomes: Mixture, z: Floats) -> Floats:
    sd = incomes.sd
    return incomes.average(_density((z[incomes.cell] - incomes.mean) / sd) / sd)


def _tabulated(incomes: Mixture) -> tuple[Floats, Floats, Floats]:
    """Even steps of z, (steps, cells), with the mass at each and the share below it."""
    # Weighed by squared income, a lognormal distribution lies two variances further up.
    low, high = incomes.limits(_REACH * incomes.sd + 2 * incomes.variance)
    steps = min(int((high - low).max() / (_STEP * incomes.sd.min())) + 2, _MOST_STEPS)
    z = np.linspace(low, high, steps)
    mass = np.stack([_density_at(incomes, each) for each in z]) * (z[1] - z[0])
    return z, mass, np.stack([_share_below(incomes, each) for each in z])


def _gini(y: Floats, mass: Floats, below: Floats) -> Floats:
    return divide((mass * y * (2 * below - 1)).sum(axis=0), (mass * y).sum(axis=0), otherwise=0.0)
