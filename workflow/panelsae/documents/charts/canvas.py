"""What the charts share: one style whatever the user's matplotlibrc, axes, marks, and SVG."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from panelsae.documents.fonts import SANS, SANS_FILES
from panelsae.documents.language import Words
from panelsae.periods import ordinal, parse_period, period_range

WIDTH = 174.0  # of the page's text, in millimetres, as are all positions on a canvas
POINT = 25.4 / 72
INK, MUTED, FAINT, GRID = "#1d2730", "#5a6672", "#9aa5af", "#e1e6ea"
# A rise is not good or bad in itself, so these are not red and green.
RISE, FALL = "#c8510a", "#1f6fb5"
_STYLE = {
    "font.family": SANS,
    "font.size": 8,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "panelsae",
    "path.simplify": False,
    "axes.facecolor": "none",
    "axes.edgecolor": FAINT,
    "axes.linewidth": 0.5,
    "axes.axisbelow": True,
    "axes.labelcolor": MUTED,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
    **{f"axes.spines.{side}": False for side in ("left", "right", "top")},
    **{f"{axis}tick.color": MUTED for axis in "xy"},
    **{f"{axis}tick.major.size": 0 for axis in "xy"},
}


@dataclass(frozen=True)
class Picture:
    """`description` says in words what only this picture shows; see `Exhibit.alternative`."""

    svg: bytes
    width: float
    height: float
    description: str = ""


class Canvas:
    """A chart at its printed size. Positions are in millimetres from the lower left corner."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height, self.description = width, height, ""
        self.figure = Figure(figsize=(width / 25.4, height / 25.4), dpi=72, frameon=False)

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        across, up = self.width, self.height
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))

    def text(self, x: float, y: float, text: str, size: float = 8, **style: Any) -> None:
        """`y` is the middle of a lower-case letter, so that texts in a row share a baseline."""
        baseline = y - 0.28 * size * POINT
        self.figure.text(x / self.width, baseline / self.height, text, size=size, **style)

    def picture(self) -> Picture:
        stream = io.BytesIO()
        self.figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
        return Picture(stream.getvalue(), self.width, self.height, self.description)


@contextmanager
def drawing(width: float, height: float) -> Iterator[Canvas]:
    _register_fonts()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # Here text is only measured. The PDF's renderer finds another font, or reports it.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield Canvas(width, height)


@cache
def _register_fonts() -> None:
    """Put first, so that they win over another version that the machine may have."""
    entries = [font_manager.ttfFontProperty(FT2Font(str(file))) for file in SANS_FILES]
    font_manager.fontManager.ttflist[:0] = entries


@cache
def _advance(character: str) -> float:
    font = font_manager.get_font(SANS_FILES[0])
    if not font.get_char_index(ord(character)):
        return 1.0
    return font.load_char(ord(character), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM


def text_width(text: str, size: float = 8) -> float:
    return sum(map(_advance, text)) * size * POINT


def shortened(text: str, width: float, size: float = 8) -> str:
    """Cut in the middle, as long names often differ only at the end."""
    keep, short = len(text), text
    while keep > 3 and text_width(short, size) > width:
        keep -= 1
        tail = max(keep // 3, 1)
        short = f"{text[: keep - tail].rstrip()}…{text[-tail:].lstrip()}"
    return short


def segments(
    axes: Axes, start: tuple[ArrayLike, ArrayLike], end: tuple[ArrayLike, ArrayLike], **style: Any
) -> None:
    """Many lines as a few paths: the PDF's renderer is slow on many paths, and on a long one."""
    columns = [np.atleast_1d(np.asarray(part, dtype=float)) for part in (*start, *end)]
    lines = np.column_stack(np.broadcast_arrays(*columns))
    lines = lines[np.isfinite(lines).all(axis=1)]
    for first in range(0, len(lines), 250):
        batch = lines[first : first + 250]
        gap = np.full(len(batch), np.nan)
        x, y = (np.column_stack([batch[:, i], batch[:, i + 2], gap]).ravel() for i in (0, 1))
        axes.plot(x, y, **{"solid_capstyle": "butt", "clip_on": False, **style})


def dots(
    axes: Axes, x: ArrayLike, y: ArrayLike, colour: str, size: float, *, hollow: bool = False
) -> None:
    """Each dot is a round-ended line of no length, `size` points across."""
    for shade, width in [(colour, size), ("white", size - 1.8)][: 1 + hollow]:
        segments(axes, (x, y), (x, y), color=shade, lw=width, solid_capstyle="round", zorder=3)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: list[float]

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
    found = np.asarray(MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(low, high))
    ticks = [float(f"{tick:.12g}") for tick in found]
    near, air = 0.45 * (ticks[1] - ticks[0]), 0.03 * (high - low)
    to_zero = ticks[0] == 0 or low - ticks[0] < near
    low = min(ticks[0], low) if to_zero else low - air
    high = max(ticks[-1], high) if ticks[-1] - high < near else high + air
    inside = [tick for tick in ticks if low <= tick <= high]
    return Scale(low, high, inside) if len(inside) > 1 else Scale(ticks[0], ticks[-1], ticks)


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


def value_axis(axis: Axis, scale: Scale, words: Words, size: float = 8) -> None:
    axis.set_ticks(scale.ticks, scale.labels(words), size=size)
    axis.grid(True)
    limits = axis.axes.set_xlim if axis is axis.axes.xaxis else axis.axes.set_ylim
    limits(scale.low, scale.high)


def label_margin(scale: Scale, words: Words, size: float = 8) -> float:
    """The room that an upright axis needs for its labels."""
    return max(text_width(label, size) for label in scale.labels(words)) + 2


def period_axis(
    axes: Axes, periods: Sequence[str], words: Words, width: float, size: float = 8
) -> None:
    """Every period where there is room, and else the starts of some years."""
    calendar = period_range(periods[0], periods[-1])
    spacing = width / len(calendar)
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
    axes.set_xticks([ordinal(label) for label in labels], list(labels.values()), size=size)
    axes.tick_params(axis="x", length=2, width=0.5, color=FAINT, pad=2)
    axes.set_xlim(ordinal(periods[0]) - 0.5, ordinal(periods[-1]) + 0.5)


@dataclass(frozen=True)
class Strip:
    """A picture, and a heading for each of its panels. A page may break between two strips."""

    picture: Picture
    headings: Sequence[tuple[str, str]] = ()
    indent: float = 0
