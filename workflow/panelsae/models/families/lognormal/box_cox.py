"""The scale on which incomes are taken to be normal, and its choice from the data."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from panelsae.arrays import Floats
from panelsae.models.inputs.unit_data import UnitData

Choice = float | Literal["estimated"]

# Of the typical size of y: the least that y + shift may be, and the largest shift.
_CLEARANCE, _LARGEST_SHIFT = 0.01, 10
_LEAST_DEGREES = 20


@dataclass(frozen=True)
class BoxCox:
    """z = log c + (((y + shift) / c)^power - 1) / power, which at a power of 0 is log(y + shift).

    With c the sample's geometric mean, z is near the log, and has its Jacobian, at every power.
    """

    shift: float = 0.0
    power: float = 0.0
    log_centre: float = 0.0

    @classmethod
    def of(cls, y: Floats, shift: float, power: float) -> Self:
        return cls(shift, power, float(np.log(y + shift).mean()))

    def forward(self, y: Floats) -> Floats:
        """Minus infinity for a y below all that the scale can give."""
        shifted = y + self.shift
        with np.errstate(divide="ignore", invalid="ignore"):
            z = np.log(shifted)
        if self.power:
            z = self.log_centre + np.expm1(self.power * (z - self.log_centre)) / self.power
        return np.where(shifted > 0, z, -np.inf)

    def inverse(self, z: Floats) -> Floats:
        """A z below the scale's range gives y + shift = 0."""
        if not self.power:
            return np.exp(z) - self.shift
        base = np.maximum(1 + self.power * (z - self.log_centre), 0)
        return np.asarray(math.exp(self.log_centre) * base ** (1 / self.power) - self.shift)


def estimated_shift(units: UnitData) -> float:
    """The shift at which the residuals of log(y + shift) have no skewness, or the nearest to it.

    It is rounded, and so is its lower limit, which would otherwise give the lowest income away.
    """
    y, residuals = units.y, _residual_maker(units)
    sizes = np.abs(y[y != 0])
    typical = float(np.median(sizes)) if len(sizes) else 1.0
    least = _rounded_up(_CLEARANCE * typical - y.min(), 1)
    least = min(least, 0.0) if y.min() > 0 else least
    most = max(least, 0) + _LARGEST_SHIFT * typical

    def skewness(shift: float) -> float:
        errors = residuals(np.log(y + shift))
        return float(np.average(errors**3, weights=units.weight) / (errors.std() ** 3 or 1))

    if skewness(least) >= 0:
        return least
    found = most if skewness(most) <= 0 else brentq(skewness, least, most, xtol=1e-5 * typical)
    return _rounded_up(float(found), 3)


def estimated_power(units: UnitData, shift: float) -> float:
    """By maximum likelihood, from 0 to 1. Below 0, incomes would have no mean."""
    residuals = _residual_maker(units)

    def squares(power: float) -> float:
        z = BoxCox.of(units.y, shift, power).forward(units.y)
        return float(np.average(residuals(z) ** 2, weights=units.weight))

    best = minimize_scalar(squares, bounds=(0, 1), method="bounded", options={"xatol": 1e-4})
    return round(float(best.x), 3)


def _residual_maker(units: UnitData) -> Callable[[Floats], Floats]:
    """By least squares with each cell's effect fixed, so that no step needs a mixed model."""
    degrees = len(units.y) - np.count_nonzero(units.counts) - len(units.terms)

    def within(values: Floats) -> Floats:
        if degrees < _LEAST_DEGREES:
            return values
        return np.asarray(values - units.cell_means(values)[units.area, units.period])

    columns = units.basis.columns
    directions, lengths, _ = np.linalg.svd(within(columns), full_matrices=False)
    directions = directions[:, lengths > 1e-8 * np.linalg.norm(columns, axis=0).max()]
    root = np.sqrt(units.size)

    def residuals(values: Floats) -> Floats:
        values = within(values)
        return np.asarray(root * (values - directions @ (directions.T @ values)))

    return residuals


def _rounded_up(value: float, digits: int) -> float:
    if not value:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    return float(f"{math.ceil(value / step) * step:.{digits}g}")
