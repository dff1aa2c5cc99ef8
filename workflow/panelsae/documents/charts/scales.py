"""The range of an axis, with round ticks and their labels."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from panelsae.documents.charts.canvas import text_width
from panelsae.documents.language import Words

# For the error of a division.
_SLACK = 1e-10


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: list[float]

    @property
    def limits(self) -> tuple[float, float]:
        return self.low, self.high

    def labels(self, words: Words) -> list[str]:
        largest = max(map(abs, self.ticks))
        for size, name in ((1e9, "billions"), (1e6, "millions"), (1e3, "thousands")):
            if largest >= max(size, 1e5):
                key = f"amounts.{name}"
                return [words(key, size=words.exact(at / size)) if at else "0" for at in self.ticks]
        return [words.exact(tick) for tick in self.ticks]


def scale_for(values: ArrayLike, bins: int = 5) -> Scale:
    """It holds the values, and ends on a round number where one is near."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0)
    if high - low <= 1e-9 * max(abs(high), 1e-3):
        high = low + (abs(low) / 10 or 1.0)
    ticks = round_ticks(low, high, bins)
    near, air = 0.45 * (ticks[1] - ticks[0]), 0.03 * (high - low)
    to_zero = ticks[0] == 0 or low - ticks[0] < near
    low = min(ticks[0], low) if to_zero else low - air
    high = max(ticks[-1], high) if ticks[-1] - high < near else high + air
    inside = [tick for tick in ticks if low <= tick <= high]
    return Scale(low, high, inside) if len(inside) > 1 else Scale(ticks[0], ticks[-1], ticks)


def round_ticks(low: float, high: float, bins: int) -> list[float]:
    """From `low` or below to `high` or above, in steps of 1, 2 or 5 times a power of ten.

    The step is the least that covers the range in `bins` steps, or less where that leaves fewer
    than two ticks inside it.
    """
    least = (high - low) / bins
    power = 10.0 ** math.floor(math.log10(least))
    steps = [power * each for each in (0.1, 0.2, 0.5, 1, 2, 5, 10)]
    largest = next(step for step in steps if step >= least * (1 - _SLACK))
    for step in reversed(steps[: steps.index(largest) + 1]):
        first, last = math.floor(low / step + _SLACK), math.ceil(high / step - _SLACK)
        ticks = [float(f"{number * step:.12g}") for number in range(first, last + 1)]
        if sum(low <= tick <= high for tick in ticks) > 1:
            break
    return ticks


def scale_across(values: ArrayLike, width: float, words: Words, size: float) -> Scale:
    """For a level axis: as many ticks as leave room between their labels."""
    for bins in (7, 5, 4, 3, 2):
        scale = scale_for(values, bins)
        spacing = width * (scale.ticks[1] - scale.ticks[0]) / (scale.high - scale.low)
        if spacing >= label_margin(scale, words, size) + 1:
            return scale
    return replace(
        scale, ticks=[min(scale.ticks, key=abs)] if len(scale.ticks) < 3 else scale.ticks[::2]
    )


def label_margin(scale: Scale, words: Words, size: float = 8) -> float:
    """The room that an upright axis needs for its labels."""
    return max(text_width(label, size) for label in scale.labels(words)) + 2
