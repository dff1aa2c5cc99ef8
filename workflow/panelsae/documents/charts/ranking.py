"""Areas or provinces in order, each with its interval, and beside it its change."""

import numpy as np
import pandas as pd

from panelsae.config.release import Colours
from panelsae.documents.charts import canvas as draw
from panelsae.documents.charts.canvas import FAINT, FALL, INK, MUTED, RISE, WIDTH, Canvas, Picture
from panelsae.documents.charts.plot import Plot
from panelsae.documents.charts.scales import label_margin, scale_across, scale_for
from panelsae.documents.charts.series import tint
from panelsae.documents.indicator_figures import Figures, Level
from panelsae.documents.marks import marks

VERDICT_COLOURS = {"rise": RISE, "fall": FALL, "unclear": FAINT, "untested": FAINT}
_HEAD, _FOOT, _GAP = 10.0, 1.0, 6.0


def ranking(
    figures: Figures, level: Level, rows: pd.DataFrame, colours: Colours, pitch: float
) -> Picture:
    """`rows` are some or all of `level.ranked`; a blank line stands for those left out.

    `pitch` is the height of a row.
    """
    positions = level.ranked.index.get_indexer(rows.index)
    lines = np.cumsum(np.minimum(np.diff(positions, prepend=-1), 2)) - 1
    body, size = pitch * (lines[-1] + 1), min(8.0, pitch * 1.95)
    heights = _FOOT + body - pitch * (lines + 0.5)
    canvas = Canvas(WIDTH, _HEAD + body + _FOOT)
    _stripes(canvas, heights[::2], pitch)
    left = _names(canvas, rows, heights, size)
    comparisons = figures.comparisons[-1:]
    width = (WIDTH - left - _GAP) * 0.57 if comparisons else WIDTH - left
    values = [
        f"{mark} {figures.amounts.plain(value)}".strip()
        for mark, value in zip(marks(rows), rows["estimate"], strict=True)
    ]
    title = _with_unit(figures.words("column.estimate"), figures.amounts.unit)
    whole = figures.reference["estimate"]
    extent = pd.concat([rows["lower"], rows["upper"], rows["estimate"], whole])
    plot = _panel(canvas, figures, title, (left, width), extent, values, heights, size)
    _estimates(plot, rows, heights, colours)
    plot.uprights(whole, colour=colours.accent, width=1, layer=1.8)
    for comparison in comparisons:
        change = level.change(comparison).loc[rows.index]
        base = figures.words.period(comparison.base_period, "short")
        unit = figures.words("column.points") if figures.amounts.is_rate else ""
        title = _with_unit(figures.words("key.change", period=base), unit)
        values = [figures.amounts.plain(value, signed=True) for value in change["change"]]
        extent = pd.concat([change["lower"], change["upper"], change["change"], pd.Series([0])])
        span = (left + width + _GAP, WIDTH - left - width - _GAP)
        plot = _panel(canvas, figures, title, span, extent, values, heights, size)
        _changes(plot, change, heights)
    return canvas.picture()


def caterpillar(figures: Figures, colours: Colours) -> Picture:
    """Every area without its name, from the highest to the lowest."""
    rows = figures.areas.ranked
    scale = scale_for(pd.concat([rows["lower"], rows["upper"]]))
    left, x = label_margin(scale, figures.words), np.arange(1, len(rows) + 1)
    pitch = (WIDTH - left) / draw.POINT / len(rows)
    canvas = Canvas(WIDTH, 44)
    plot = Plot(canvas, left, 7, WIDTH - left - 3, 35, (0, len(rows) + 1), scale.limits)
    bars = {"colour": tint(colours.primary, 0.35), "width": max(0.6 * pitch, 0.2)}
    plot.segments((x, rows["lower"]), (x, rows["upper"]), **bars)
    plot.dots(x, rows["estimate"], colours.primary, min(max(pitch, 1.4), 3))
    plot.levels(figures.reference["estimate"], colour=colours.accent, width=1)
    plot.up_axis(scale, figures.words)
    plot.baseline()
    ranks = [1, *(rank for rank in scale_for(x, 8).ticks if 1 < rank <= len(rows))]
    plot.labels(ranks, [figures.words.number(rank) for rank in ranks])
    return canvas.picture()


def spread(figures: Figures, colours: Colours, height: float) -> Picture:
    """A histogram of the areas, with round class limits."""
    values = figures.areas.ranked["estimate"]
    ticks = scale_for(values, 14).ticks
    step = ticks[1] - ticks[0]
    edges = step * np.arange(np.floor(values.min() / step), np.floor(values.max() / step) + 2)
    counts = np.bincount((np.floor(values / step) - round(edges[0] / step)).astype(int))
    across = scale_across(edges, WIDTH - 8, figures.words, 8)
    canvas = Canvas(WIDTH, height)
    plot = Plot(canvas, 4, 7, WIDTH - 8, height - 12, across.limits, (0, counts.max()))
    middles, counts = (edges[:-1] + step / 2)[counts > 0], counts[counts > 0]
    thickness = 0.94 * step * plot.width / (across.high - across.low) / draw.POINT
    plot.segments((middles, 0), (middles, counts), colour=colours.primary, width=thickness)
    for (x, y), count in zip(plot.millimetres(middles, counts), counts, strict=True):
        canvas.text(x, y + 2, figures.words.number(count), align="centre")
    plot.ticks(across.ticks, across.labels(figures.words))
    return canvas.picture()


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _stripes(canvas: Canvas, heights: np.ndarray, pitch: float) -> None:
    Plot.of(canvas).levels(heights, colour="#f4f6f8", width=pitch / draw.POINT, layer=0)


def _names(canvas: Canvas, rows: pd.DataFrame, heights: np.ndarray, size: float) -> float:
    """Returns where the room to their right begins."""
    indent = draw.text_width(str(rows["rank"].max()), size) + 3
    names = [draw.shortened(name, 52, size) for name in rows["name"]]
    for rank, name, y in zip(rows["rank"], names, heights, strict=True):
        canvas.text(indent - 2, y, str(rank), size, align="right", colour=MUTED)
        canvas.text(indent, y, name, size)
    return indent + max(draw.text_width(name, size) for name in names) + 3


def _panel(
    canvas: Canvas,
    figures: Figures,
    title: str,
    span: tuple[float, float],
    extent: "pd.Series[float]",
    values: list[str],
    heights: np.ndarray,
    size: float,
) -> Plot:
    """A column of numbers, and a plot to its right whose upright unit is the canvas's."""
    left, width = span
    numbers = max(draw.text_width(value, size) for value in values) + 1
    for value, y in zip(values, heights, strict=True):
        canvas.text(left + numbers, y, value, size, align="right")
    canvas.text(left + 1, canvas.height - 2, draw.shortened(title, width - 3), weight=600)
    room, top = width - numbers - 8, canvas.height - _HEAD
    scale = scale_across(extent, room, figures.words, 7.5)
    plot = Plot(canvas, left + numbers + 4, _FOOT, room, top - _FOOT, scale.limits, (_FOOT, top))
    plot.across_axis(scale, figures.words, 7.5, on_top=True)
    return plot


def _estimates(plot: Plot, rows: pd.DataFrame, heights: np.ndarray, colours: Colours) -> None:
    bars = {"colour": tint(colours.primary, 0.4), "width": 2.4}
    plot.segments((rows["lower"], heights), (rows["upper"], heights), **bars)
    marked = np.array([bool(mark) for mark in marks(rows)])
    for chosen, hollow in ((~marked, False), (marked, True)):
        values = rows["estimate"].to_numpy()[chosen]
        plot.dots(values, heights[chosen], colours.primary, 5, hollow=hollow)


def _changes(plot: Plot, change: pd.DataFrame, heights: np.ndarray) -> None:
    plot.uprights(0, colour=INK, width=0.6, layer=1.8)
    for verdict, colour in VERDICT_COLOURS.items():
        chosen = (change["verdict"] == verdict).to_numpy()
        rows, y = change.loc[chosen], heights[chosen]
        plot.segments((rows["lower"], y), (rows["upper"], y), colour=tint(colour, 0.45), width=2.4)
        plot.dots(rows["change"], y, colour, 5)
