"""A rectangle of a canvas with its two scales, and the marks that go on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from panelsae.arrays import Floats
from panelsae.documents.charts.canvas import FAINT, GRID, MUTED, POINT, Canvas, text_width
from panelsae.documents.charts.scales import Scale
from panelsae.documents.colours import WHITE
from panelsae.documents.language import Words
from panelsae.periods import ordinal, parse_period, period_range

Limits = tuple[float, float]
# In points.
_LABEL_GAP, _TICK = 3.5, 2.0


@dataclass(frozen=True)
class Plot:
    """`left` to `height` are in the canvas's millimetres; `x` and `y` are what its edges mean."""

    canvas: Canvas
    left: float
    bottom: float
    width: float
    height: float
    x: Limits
    y: Limits

    @classmethod
    def of(cls, canvas: Canvas) -> "Plot":
        """All of the canvas, in its own millimetres."""
        return cls(canvas, 0, 0, canvas.width, canvas.height, (0, canvas.width), (0, canvas.height))

    def millimetres(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Points on the canvas, one a row."""
        across = (_floats(x) - self.x[0]) / (self.x[1] - self.x[0])
        up = (_floats(y) - self.y[0]) / (self.y[1] - self.y[0])
        return _columns(self.left + across * self.width, self.bottom + up * self.height)

    def line(self, x: ArrayLike, y: ArrayLike, *, clipped: bool = False, **style: Any) -> None:
        """With a gap at each NaN."""
        box = self.left, self.bottom, self.width, self.height
        self.canvas.add(self.millimetres(x, y), clip=box if clipped else None, **style)

    def segments(
        self, start: tuple[ArrayLike, ArrayLike], end: tuple[ArrayLike, ArrayLike], **style: Any
    ) -> None:
        lines = _columns(*start, *end, np.nan, np.nan)
        lines = lines[np.isfinite(lines[:, :4]).all(axis=1)]
        if len(lines):
            self.line(*lines.reshape(-1, 2).T, **{"cap": "butt", **style})

    def triangles(self, x: ArrayLike, y: ArrayLike, colour: str, size: float) -> None:
        """They are `size` points high, and point down where that is negative."""
        corners = np.array([(0, 1), (-1, -1), (1, -1), (np.nan, np.nan)]) * size * POINT / 2
        self.canvas.add((self.millimetres(x, y)[:, None] + corners).reshape(-1, 2), fill=colour)

    def uprights(self, x: ArrayLike, **style: Any) -> None:
        self.segments((x, self.y[0]), (x, self.y[1]), **style)

    def levels(self, y: ArrayLike, **style: Any) -> None:
        self.segments((self.x[0], y), (self.x[1], y), **style)

    def dots(
        self, x: ArrayLike, y: ArrayLike, colour: str, size: float, *, hollow: bool = False
    ) -> None:
        """Each dot is a round-ended line of no length, `size` points across."""
        for shade, width in [(colour, size), (WHITE, size - 1.8)][: 1 + hollow]:
            self.segments((x, y), (x, y), colour=shade, width=width, cap="round", layer=3)

    def band(
        self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, fill: str, layer: float = 1
    ) -> None:
        """With a gap at each NaN, and cut off at the plot's top and bottom."""
        rows = _columns(x, lower, upper)
        known = np.isfinite(rows).all(axis=1)
        stretch = np.cumsum(~known)
        for number in np.unique(stretch[known]):
            at, low, high = rows[known & (stretch == number)].T
            edge = np.append(low, high[::-1])
            clipped = bool(edge.min() < self.y[0] or edge.max() > self.y[1])
            self.line(np.append(at, at[::-1]), edge, clipped=clipped, fill=fill, layer=layer)

    def baseline(self) -> None:
        self.levels(self.y[0], colour=FAINT, width=0.5, layer=2.5)

    def up_axis(self, scale: Scale, words: Words, size: float = 8, *, named: bool = True) -> None:
        self.levels(scale.ticks, colour=GRID, width=0.5, layer=0.5)
        if named:
            places = self.millimetres(self.x[0], scale.ticks)
            for (x, y), label in zip(places, scale.labels(words), strict=True):
                self.canvas.text(
                    x - _LABEL_GAP * POINT, y, label, size, colour=MUTED, align="right"
                )

    def across_axis(
        self, scale: Scale, words: Words, size: float = 8, *, on_top: bool = False
    ) -> None:
        self.uprights(scale.ticks, colour=GRID, width=0.5, layer=0.5)
        self.labels(scale.ticks, scale.labels(words), size, on_top=on_top)

    def labels(
        self, at: Sequence[float], texts: Sequence[str], size: float = 8, *, on_top: bool = False
    ) -> None:
        """Under the plot or over it. A text may have several lines."""
        drop = -(_LABEL_GAP + 0.5 * size) if on_top else _LABEL_GAP + 0.5 * size
        for (x, y), text in zip(self.millimetres(at, self.y[on_top]), texts, strict=True):
            for number, line in enumerate(text.split("\n")):
                below = (drop + number * size) * POINT
                self.canvas.text(x, y - below, line, size, colour=MUTED, align="centre")

    def ticks(self, at: Sequence[float], texts: Sequence[str], size: float = 8) -> None:
        """A baseline with a stroke over each label."""
        self.baseline()
        x, y = self.millimetres(at, self.y[0]).T
        Plot.of(self.canvas).segments((x, y), (x, y - _TICK * POINT), colour=FAINT, width=0.5)
        self.labels(at, texts, size)

    def period_axis(self, periods: Sequence[str], words: Words, size: float = 8) -> None:
        """Every period where there is room, and else the starts of some years."""
        calendar = period_range(periods[0], periods[-1])
        spacing = self.width / len(calendar)
        starts = [label for label in calendar if parse_period(label).part == 1]
        per_year = parse_period(periods[0]).per_year
        labels = {label: words.period(label, "part") for label in periods}
        if per_year > 1 and spacing > max(text_width(each, size) for each in labels.values()) + 2.5:
            for year, label in {parse_period(each).year: each for each in periods[::-1]}.items():
                labels[label] += f"\n{year}"
        elif starts:
            step = int(np.ceil((text_width("2000", size) + 2) / (spacing * per_year)))
            labels = {label: str(parse_period(label).year) for label in starts[::-step]}
        else:
            labels = {periods[-1]: words.period(periods[-1], "short")}
        self.ticks([ordinal(label) for label in labels], list(labels.values()), size)


def period_limits(periods: Sequence[str]) -> Limits:
    return ordinal(periods[0]) - 0.5, ordinal(periods[-1]) + 0.5


def _columns(*values: ArrayLike) -> Floats:
    """Side by side. A single value is repeated."""
    arrays = [_floats(each) for each in values]
    table = np.empty((*np.broadcast(*arrays).shape, len(arrays)))
    for position, array in enumerate(arrays):
        table[:, position] = array
    return table


def _floats(values: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(values, dtype=float))
