"""Arithmetic that keeps every digit of a long code.

Values are floats while those are exact enough. A column that reaches 2^53 is held as Python's
integers and fractions instead, with NaN for unknown, until a result is short again.
"""

import math
import operator
from collections.abc import Callable
from decimal import Context
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from panelsae.reading.limits import DOUBLE_LIMIT

Floats = NDArray[np.float64]
Values = NDArray[Any]
Number = int | float | Fraction

_MOST_DIGITS = 60
_EXACTLY: dict[np.ufunc, Callable[[Any, Any], Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: Fraction,
    np.floor_divide: operator.floordiv,
    np.mod: operator.mod,
    np.power: lambda base, power: base**power if abs(power) < 1024 else float(base) ** power,
    np.minimum: min,
    np.maximum: max,
    np.equal: operator.eq,
    np.not_equal: operator.ne,
    np.less: operator.lt,
    np.less_equal: operator.le,
    np.greater: operator.gt,
    np.greater_equal: operator.ge,
}


def as_floats(values: Values) -> Floats:
    return np.asarray(values, dtype=float)


def is_unknown(values: Values) -> NDArray[np.bool_]:
    return np.asarray(np.isnan(as_floats(values)))


def combine(operation: np.ufunc, left: Values, right: Values) -> Values:
    """Unknown where either side is, and where the result is not finite."""
    rough = operation(as_floats(left), as_floats(right))
    known = ~is_unknown(left) & ~is_unknown(right) & np.isfinite(rough)
    result = np.where(known, rough, np.nan)
    if object not in (left.dtype, right.dtype) and not _is_long(result):
        return result
    exactly = _EXACTLY[operation]
    known = known & ~_is_rounded(left) & ~_is_rounded(right)
    sides = (np.broadcast_to(side, result.shape)[known].tolist() for side in (left, right))
    exact = result.astype(object)
    exact[known] = [_bounded(exactly(*map(_exact, pair))) for pair in zip(*sides, strict=True)]
    return _narrowed(exact)


def floor(values: Values) -> Values:
    if values.dtype != object:
        return np.asarray(np.floor(values))
    floored = [value if value != value else math.floor(value) for value in values.flat]
    return _narrowed(np.array(floored, dtype=object).reshape(values.shape))


def as_digits(values: Values) -> list[str | None]:
    """Long values as text, which is how a code keeps all its digits."""
    numbers = (None if value != value else _exact(value) for value in values)
    divide = Context(prec=_MOST_DIGITS).divide
    return [
        None if each is None else f"{divide(each.numerator, each.denominator):f}"
        for each in numbers
    ]


def _exact(number: Number) -> int | Fraction:
    """A float stands for the decimal that was typed: 1e-10 is a ten-billionth."""
    if not isinstance(number, float):
        return number
    return int(number) if number.is_integer() else Fraction(repr(float(number)))


def _is_rounded(values: Values) -> NDArray[np.bool_]:
    """A long float is a mark such as 1e16, which stands for the 9999999999999999 that was typed."""
    long = [isinstance(value, float) and abs(value) >= DOUBLE_LIMIT for value in values.flat]
    return np.array(long, dtype=bool).reshape(values.shape)


def _bounded(number: Number) -> Number:
    """Fractions that are multiplied again and again would grow without end."""
    if isinstance(number, Fraction) and number.denominator > 10**_MOST_DIGITS:
        return float(number)
    return number


def _narrowed(values: Values) -> Values:
    floats = as_floats(values)
    # A quotient just below a whole number must not be rounded up to it.
    has_fractions = any(
        isinstance(value, Fraction) and value.denominator > 1 for value in values.flat
    )
    return values if has_fractions or _is_long(floats) else floats


def _is_long(floats: Floats) -> bool:
    return bool((np.abs(floats) >= DOUBLE_LIMIT).any())
