"""Estimates over time: the whole with its provinces, and a small panel for each area."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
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
_LABEL_WIDTH, _LABEL_HEIGHT = 56.0, 3.6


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
    _band(plot, _in_order(whole, figures), colours.primary)
    ends, stroke = [], 0.55 if len(figures.periods) > PANEL_PERIODS else 1
    for code, rows in provinces.groupby("code"):
        series, shade = _in_order(rows, figures), shades.get(code)
        if shade:
            _line(plot, series, colour=shade, width=1.1 * stroke, layer=2.2)
            ends.append((series.iloc[-1], shade))
        else:
            _line(plot, series, colour=UNNAMED, width=0.5 * stroke, layer=2.1)
    series = _in_order(whole, figures)
    _line(plot, series, colour=colours.primary, width=2, layer=2.5)
    ends.append((series.iloc[-1], colours.primary))
    if "adjusted" in series:
        _line(
            plot, series.assign(estimate=series["adjusted"]), colour=ADJUSTED, width=1.4, layer=2.6
        )
    ends = sorted((end for end in ends if pd.notna(end[0]["estimate"])), key=_estimate)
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
    series = {
        str(code): _in_order(rows, figures).tail(len(periods))
        for code, rows in history.groupby("code")
    }
    return [
        _strip(figures, [series[code] for code in codes[at : at + PANELS_IN_ROW]], scale, colours)
        for at in range(0, len(codes), PANELS_IN_ROW)
    ]


def _strip(figures: Figures, panels: list[pd.DataFrame], scale: Scale, colours: Colours) -> Strip:
    left = label_margin(scale, figures.words, 6.5)
    pitch, periods = (WIDTH - left) / PANELS_IN_ROW, figures.periods[-PANEL_PERIODS:]
    limits = period_limits(periods), scale.limits
    canvas = Canvas(WIDTH, 36)
    for position, series in enumerate(panels):
        plot = Plot(canvas, left + position * pitch, 6, pitch - 5.5, 28.5, *limits)
        _band(plot, series, colours.primary)
        _line(plot, series, colour=colours.primary, width=1.2, layer=4)
        _direct(plot, series["direct"], scale)
        plot.up_axis(scale, figures.words, 6.5, named=position == 0)
        plot.period_axis(periods, figures.words, 6.5)
    picture = canvas.picture()
    latest = pd.concat([series.iloc[-1:] for series in panels])
    headings = [
        (name, mark if mark == WITHHELD else f"{mark} {figures.amounts.plain(value)}".strip())
        for name, mark, value in zip(latest["name"], marks(latest), latest["estimate"], strict=True)
    ]
    return Strip(picture, headings, left)


def _stretches(series: pd.DataFrame) -> list[pd.DataFrame]:
    """Nothing is drawn across a break."""
    breaks = np.flatnonzero(series["series_break"].to_numpy(bool, na_value=False)[1:]) + 1
    return [series.iloc[start:stop] for start, stop in pairwise([0, *breaks, len(series)])]


def _line(plot: Plot, series: pd.DataFrame, **style: Any) -> None:
    for rows in _stretches(series):
        plot.line(rows.index, rows["estimate"], **style)
    plot.dots(series.index, _alone(series), style["colour"], style["width"] + 1.8)


def _alone(series: pd.DataFrame) -> Floats:
    """The figures between two gaps or breaks, which make no line; NaN for the others."""
    parts = []
    for rows in _stretches(series):
        padded = np.pad(rows["estimate"].to_numpy(float), 1, constant_values=np.nan)
        parts.append(np.where(np.isnan(padded[:-2]) & np.isnan(padded[2:]), padded[1:-1], np.nan))
    return np.concatenate(parts)


def _direct(plot: Plot, direct: "pd.Series[float]", scale: Scale) -> None:
    at, values = direct.index.to_numpy(), direct.to_numpy(float)
    above, below = values > scale.high, values < scale.low
    plot.dots(at, np.where(above | below, np.nan, values), DIRECT_COLOUR, 2.5)
    plot.triangles(at[above], scale.high, MUTED, 3)
    plot.triangles(at[below], scale.low, MUTED, -3)


def _band(plot: Plot, series: pd.DataFrame, colour: str) -> None:
    for position, rows in enumerate(_stretches(series)):
        if position:
            plot.uprights(rows.index[0] - 0.5, colour=MUTED, width=0.6, dashes=(1.8, 1.2))
        plot.band(rows.index, rows["lower"], rows["upper"], tint(colour), layer=0.4)
    # A band over one period has no width.
    alone = series[~np.isnan(_alone(series))]
    ends = ((alone.index, alone[end].clip(*plot.y)) for end in ("lower", "upper"))
    plot.segments(*ends, colour=tint(colour), width=4, layer=0.4)


def _in_order(rows: pd.DataFrame, figures: Figures) -> pd.DataFrame:
    """Indexed by calendar position, with a gap where a period has no row."""
    series = rows.set_index("period").reindex(figures.periods)
    return series.set_axis([ordinal(period) for period in figures.periods])


def _estimate(end: tuple["pd.Series[float]", str]) -> float:
    return float(end[0]["estimate"])


def _spread(heights: list[float], top: float) -> list[float]:
    """Move ascending labels apart until none overlaps, and none passes the top."""
    placed: list[float] = []
    for height in heights:
        placed.append(max(height, placed[-1] + _LABEL_HEIGHT) if placed else height)
    return [min(y, top - _LABEL_HEIGHT * above) for above, y in enumerate(placed[::-1])][::-1]
