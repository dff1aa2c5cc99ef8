"""A rectangle of a canvas with its two scales, and the marks that go on it.

It puts matplotlib's artists straight on the figure. Axes would bring a dozen hidden artists for
each tick, which take most of a bulletin's time to make and to typeset.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from panelsae.arrays import Floats
from panelsae.documents.charts.canvas import FAINT, GRID, MUTED, POINT, Canvas, text_width
from panelsae.documents.charts.scales import Scale
from panelsae.documents.language import Words
from panelsae.periods import ordinal, parse_period, period_range

Limits = tuple[float, float]
_LINES_IN_PATH = 250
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
        points = np.column_stack(np.broadcast_arrays(_floats(x), _floats(y)))
        low, high = np.array([self.x, self.y]).T
        shares = (points - low) / (high - low)
        return np.asarray((self.left, self.bottom) + shares * (self.width, self.height))

    def line(self, x: ArrayLike, y: ArrayLike, *, clipped: bool = False, **style: Any) -> None:
        """With a gap at each NaN."""
        points = self.millimetres(x, y)
        if np.isfinite(points).all(axis=1).any():
            self._add(Line2D(*points.T, **style), clipped)

    def segments(
        self, start: tuple[ArrayLike, ArrayLike], end: tuple[ArrayLike, ArrayLike], **style: Any
    ) -> None:
        """Many lines as a few paths: the PDF's renderer is slow on many, and on a long one."""
        lines = np.column_stack(np.broadcast_arrays(*map(_floats, (*start, *end))))
        lines = lines[np.isfinite(lines).all(axis=1)]
        for first in range(0, len(lines), _LINES_IN_PATH):
            batch = lines[first : first + _LINES_IN_PATH]
            gap = np.full(len(batch), np.nan)
            x, y = (np.column_stack([batch[:, i], batch[:, i + 2], gap]).ravel() for i in (0, 1))
            self.line(x, y, **{"solid_capstyle": "butt", **style})

    def uprights(self, x: ArrayLike, **style: Any) -> None:
        self.segments((x, self.y[0]), (x, self.y[1]), **style)

    def levels(self, y: ArrayLike, **style: Any) -> None:
        self.segments((self.x[0], y), (self.x[1], y), **style)

    def dots(
        self, x: ArrayLike, y: ArrayLike, colour: str, size: float, *, hollow: bool = False
    ) -> None:
        """Each dot is a round-ended line of no length, `size` points across."""
        for shade, width in [(colour, size), ("white", size - 1.8)][: 1 + hollow]:
            self.segments((x, y), (x, y), color=shade, lw=width, solid_capstyle="round", zorder=3)

    def band(self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, **style: Any) -> None:
        """With a gap at each NaN, and cut off at the plot's top and bottom."""
        rows = np.column_stack(np.broadcast_arrays(*map(_floats, (x, lower, upper))))
        known = np.isfinite(rows).all(axis=1)
        stretch = np.cumsum(~known)
        for number in np.unique(stretch[known]):
            at, low, high = rows[known & (stretch == number)].T
            edge = np.append(low, high[::-1])
            outline = Polygon(self.millimetres(np.append(at, at[::-1]), edge), lw=0, **style)
            self._add(outline, bool(edge.min() < self.y[0] or edge.max() > self.y[1]))

    def baseline(self) -> None:
        self.levels(self.y[0], color=FAINT, lw=0.5, zorder=2.5)

    def up_axis(self, scale: Scale, words: Words, size: float = 8, *, named: bool = True) -> None:
        self.levels(scale.ticks, color=GRID, lw=0.5, zorder=0.5)
        if named:
            places = self.millimetres(self.x[0], scale.ticks)
            for (x, y), label in zip(places, scale.labels(words), strict=True):
                self.canvas.text(x - _LABEL_GAP * POINT, y, label, size, color=MUTED, ha="right")

    def across_axis(
        self, scale: Scale, words: Words, size: float = 8, *, on_top: bool = False
    ) -> None:
        self.uprights(scale.ticks, color=GRID, lw=0.5, zorder=0.5)
        self.labels(scale.ticks, scale.labels(words), size, on_top=on_top)

    def labels(
        self, at: Sequence[float], texts: Sequence[str], size: float = 8, *, on_top: bool = False
    ) -> None:
        """Under the plot or over it. A text may have several lines."""
        drop = -(_LABEL_GAP + 0.5 * size) if on_top else _LABEL_GAP + 0.5 * size
        for (x, y), text in zip(self.millimetres(at, self.y[on_top]), texts, strict=True):
            for number, line in enumerate(text.split("\n")):
                below = (drop + number * size) * POINT
                self.canvas.text(x, y - below, line, size, color=MUTED, ha="center")

    def ticks(self, at: Sequence[float], texts: Sequence[str], size: float = 8) -> None:
        """A baseline with a stroke over each label."""
        self.baseline()
        x, y = self.millimetres(at, self.y[0]).T
        Plot.of(self.canvas).segments((x, y), (x, y - _TICK * POINT), color=FAINT, lw=0.5)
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

    def _add(self, artist: Artist, clipped: bool) -> None:
        self.canvas.add(artist)
        if clipped:
            box = Bbox.from_bounds(self.left, self.bottom, self.width, self.height)
            artist.set_clip_box(box.transformed(artist.get_transform()))


def period_limits(periods: Sequence[str]) -> Limits:
    return ordinal(periods[0]) - 0.5, ordinal(periods[-1]) + 0.5


def _floats(values: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(values, dtype=float))
