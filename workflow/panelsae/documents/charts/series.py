"""Estimates over time: the whole with its provinces, and a small panel for each area."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.config.release import Colours
from panelsae.documents.charts import canvas as draw
from panelsae.documents.charts.canvas import MUTED, WIDTH, Canvas, Picture, Strip
from panelsae.documents.charts.plot import Plot, period_limits
from panelsae.documents.charts.scales import Scale, label_margin, scale_for
from panelsae.documents.colours import to_hex, to_rgb
from panelsae.documents.indicator_figures import Figures
from panelsae.documents.language import capitalised
from panelsae.documents.marks import WITHHELD, marks
from panelsae.periods import ordinal

PANELS_IN_ROW = 4
# With more periods than this, a small panel's dots run together.
PANEL_PERIODS = 40
DIRECT_COLOUR, UNNAMED = "#6f7b86", "#c3cbd2"
ADJUSTED = "#d0267d"
_PROVINCE_COLOURS = ("#c8510a", "#1b8a80", "#8a5ba6")
_DRAWN = ("estimate", "lower", "upper", "direct", "adjusted")
_LABEL_WIDTH, _LABEL_HEIGHT = 56.0, 3.6


@dataclass(frozen=True)
class _Series:
    """One place's figures at the calendar positions `at`, with NaN where a period has no row."""

    at: Floats
    values: dict[str, Floats]
    breaks: Flags

    @property
    def stretches(self) -> list[slice]:
        """Nothing is drawn across a break."""
        starts = np.flatnonzero(self.breaks[1:]) + 1
        return [slice(*ends) for ends in pairwise([0, *starts, len(self.at)])]

    def alone(self, column: str) -> Flags:
        """The figures between two gaps or breaks, which make no line."""
        known = ~np.isnan(self.values[column])
        joined = known[:-1] & known[1:] & ~self.breaks[1:]
        return np.asarray(known & ~np.append(joined, False) & ~np.append(False, joined))


def tint(colour: str, strength: float = 0.18) -> str:
    return to_hex(1 - strength * (1 - part) for part in to_rgb(colour))


def overview(figures: Figures, colours: Colours, height: float) -> Picture:
    """Of many provinces, only the highest and the lowest are named."""
    whole, provinces = figures.whole.history, figures.provinces.history
    names = figures.provinces.ranked.index
    named = names if len(names) <= len(_PROVINCE_COLOURS) else names[[0, -1]]
    shades = dict(zip(named, _PROVINCE_COLOURS, strict=False))
    values = [whole["lower"], whole["upper"], whole["estimate"], provinces["estimate"]]
    values += [whole["adjusted"]] if "adjusted" in whole else []
    scale = scale_for(pd.concat(values), 6)
    left = label_margin(scale, figures.words)
    labelled = pd.concat([figures.whole.ranked, figures.provinces.ranked.loc[named]])
    labels = labelled["name"] + labelled["estimate"].map(figures.amounts.plain).astype(str)
    right = min(max((draw.text_width(each, 8.5) for each in labels), default=0) + 5, _LABEL_WIDTH)
    canvas = Canvas(WIDTH, height)
    width, bottom, top = WIDTH - left - right, 9, height - 2
    plot = Plot(
        canvas, left, bottom, width, top - bottom, period_limits(figures.periods), scale.limits
    )
    (total,) = _by_place(whole, figures.periods).values()
    _band(plot, total, colours.primary)
    ends, stroke = [], 0.55 if len(figures.periods) > PANEL_PERIODS else 1
    for code, series in _by_place(provinces, figures.periods).items():
        if shade := shades.get(code):
            _line(plot, series, colour=shade, width=1.1 * stroke, layer=2.2)
            ends.append((figures.provinces.ranked.loc[[code]].iloc[0], shade))
        else:
            _line(plot, series, colour=UNNAMED, width=0.5 * stroke, layer=2.1)
    _line(plot, total, colour=colours.primary, width=2, layer=2.5)
    ends += [(last, colours.primary) for _, last in figures.whole.ranked.iterrows()]
    if "adjusted" in total.values:
        _line(plot, total, "adjusted", colour=ADJUSTED, width=1.4, layer=2.6)
    ends.sort(key=_estimate)
    wanted = np.interp([_estimate(end) for end in ends], [scale.low, scale.high], [bottom, top])
    for (last, shade), y in zip(ends, _spread(wanted.tolist(), top), strict=True):
        plot.dots(ordinal(figures.period), last["estimate"], shade, 4.5)
        value = figures.amounts.plain(last["estimate"])
        offset = draw.text_width(value, 8.5) + 2
        name = draw.shortened(capitalised(last["name"]), right - offset - 1, 8.5)
        canvas.text(left + width + 1, y, value, 8.5, colour=shade, weight=700)
        canvas.text(left + width + 1 + offset, y, name, 8.5, colour=shade)
    plot.up_axis(scale, figures.words)
    plot.period_axis(figures.periods, figures.words)
    return canvas.picture()


def small_multiples(figures: Figures, codes: list[str], colours: Colours) -> list[Strip]:
    """One scale for all. It holds every estimate, but not the few widest intervals and directs."""
    history, periods = figures.areas.only(codes).history, figures.periods[-PANEL_PERIODS:]
    history = history.loc[history["period"].isin(periods)]
    usual = history["direct"].quantile([0.02, 0.98])
    ends = pd.concat([history["lower"], history["upper"]]).quantile([0.005, 0.995])
    scale = scale_for(pd.concat([history["estimate"], ends, usual]), 5)
    series, latest = _by_place(history, periods), figures.areas.latest.loc[codes]
    headings = [
        (name, mark if mark == WITHHELD else f"{mark} {figures.amounts.plain(value)}".strip())
        for name, mark, value in zip(latest["name"], marks(latest), latest["estimate"], strict=True)
    ]
    left, strips = label_margin(scale, figures.words, 6.5), []
    for start in range(0, len(codes), PANELS_IN_ROW):
        row = slice(start, start + PANELS_IN_ROW)
        picture = _panels(figures, [series[code] for code in codes[row]], scale, left, colours)
        strips.append(Strip(picture, headings[row], left))
    return strips


def _panels(
    figures: Figures, panels: list[_Series], scale: Scale, left: float, colours: Colours
) -> Picture:
    pitch, periods = (WIDTH - left) / PANELS_IN_ROW, figures.periods[-PANEL_PERIODS:]
    limits = period_limits(periods), scale.limits
    canvas = Canvas(WIDTH, 36)
    for position, series in enumerate(panels):
        plot = Plot(canvas, left + position * pitch, 6, pitch - 5.5, 28.5, *limits)
        _band(plot, series, colours.primary)
        _line(plot, series, colour=colours.primary, width=1.2, layer=4)
        _direct(plot, series, scale)
        plot.up_axis(scale, figures.words, 6.5, named=position == 0)
        plot.period_axis(periods, figures.words, 6.5)
    return canvas.picture()


def _line(plot: Plot, series: _Series, column: str = "estimate", **style: Any) -> None:
    values, alone = series.values[column], series.alone(column)
    for stretch in series.stretches:
        plot.line(series.at[stretch], values[stretch], **style)
    plot.dots(series.at[alone], values[alone], style["colour"], style["width"] + 1.8)


def _direct(plot: Plot, series: _Series, scale: Scale) -> None:
    at, values = series.at, series.values["direct"]
    above, below = values > scale.high, values < scale.low
    plot.dots(at, np.where(above | below, np.nan, values), DIRECT_COLOUR, 2.5)
    plot.triangles(at[above], scale.high, MUTED, 3)
    plot.triangles(at[below], scale.low, MUTED, -3)


def _band(plot: Plot, series: _Series, colour: str) -> None:
    at, lower, upper = series.at, series.values["lower"], series.values["upper"]
    for position, stretch in enumerate(series.stretches):
        if position:
            plot.uprights(at[stretch.start] - 0.5, colour=MUTED, width=0.6, dashes=(1.8, 1.2))
        plot.band(at[stretch], lower[stretch], upper[stretch], tint(colour), layer=0.4)
    # A band over one period has no width.
    alone = series.alone("estimate")
    ends = ((at[alone], end[alone].clip(*plot.y)) for end in (lower, upper))
    plot.segments(*ends, colour=tint(colour), width=4, layer=0.4)


def _by_place(history: pd.DataFrame, periods: list[str]) -> dict[str, _Series]:
    """In the order of their codes."""
    codes = sorted(history["code"].unique())
    cells = pd.MultiIndex.from_product([codes, periods])
    rows, shape = history.set_index(["code", "period"]).reindex(cells), (len(codes), len(periods))
    columns = {name: rows[name].to_numpy(float).reshape(shape) for name in _DRAWN if name in rows}
    breaks = rows["series_break"].to_numpy(bool, na_value=False).reshape(shape)
    at = np.array([ordinal(period) for period in periods], float)
    return {
        code: _Series(at, {name: values[row] for name, values in columns.items()}, breaks[row])
        for row, code in enumerate(codes)
    }


def _estimate(end: tuple["pd.Series[float]", str]) -> float:
    return float(end[0]["estimate"])


def _spread(heights: list[float], top: float) -> list[float]:
    """Move ascending labels apart until none overlaps, and none passes the top."""
    placed: list[float] = []
    for height in heights:
        placed.append(max(height, placed[-1] + _LABEL_HEIGHT) if placed else height)
    return [min(y, top - _LABEL_HEIGHT * above) for above, y in enumerate(placed[::-1])][::-1]
