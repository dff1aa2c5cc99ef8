"""Estimates over time: the whole with its provinces, and a small panel for each area."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb

from panelsae.config.release import Colours
from panelsae.documents.charts import canvas as draw
from panelsae.documents.charts.canvas import MUTED, WIDTH, Picture, Scale, Strip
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
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return to_hex((red, green, blue))


def overview(figures: Figures, colours: Colours, height: float) -> Picture:
    """Of many provinces, only the highest and the lowest are named."""
    whole, provinces = figures.whole.history, figures.provinces.history
    names = figures.provinces.ranked.index
    named = names if len(names) <= len(_PROVINCE_COLOURS) else names[[0, -1]]
    shades = dict(zip(named, _PROVINCE_COLOURS, strict=False))
    values = [whole["lower"], whole["upper"], whole["estimate"], provinces["estimate"]]
    values += [whole["adjusted"]] if "adjusted" in whole else []
    scale = draw.scale_for(pd.concat(values), 6)
    left = draw.label_margin(scale, figures.words)
    labelled = pd.concat([figures.whole.ranked, figures.provinces.ranked.loc[named]])
    labels = labelled["name"] + labelled["estimate"].map(figures.amounts.plain).astype(str)
    right = min(max((draw.text_width(each, 8.5) for each in labels), default=0) + 5, _LABEL_WIDTH)
    with draw.drawing(WIDTH, height) as canvas:
        width, bottom, top = WIDTH - left - right, 9, height - 2
        axes = canvas.axes(left, bottom, width, top - bottom)
        _band(axes, _in_order(whole, figures), colours.primary)
        ends, stroke = [], 0.55 if len(figures.periods) > PANEL_PERIODS else 1
        for code, rows in provinces.groupby("code"):
            series, shade = _in_order(rows, figures), shades.get(code)
            if shade:
                _line(axes, series, color=shade, lw=1.1 * stroke, zorder=2.2)
                ends.append((series.iloc[-1], shade))
            else:
                _line(axes, series, color=UNNAMED, lw=0.5 * stroke, zorder=2.1)
        series = _in_order(whole, figures)
        _line(axes, series, color=colours.primary, lw=2, zorder=2.5)
        ends.append((series.iloc[-1], colours.primary))
        if "adjusted" in series:
            _line(
                axes, series.assign(estimate=series["adjusted"]), color=ADJUSTED, lw=1.4, zorder=2.6
            )
        ends = sorted((end for end in ends if pd.notna(end[0]["estimate"])), key=_estimate)
        wanted = np.interp([_estimate(end) for end in ends], [scale.low, scale.high], [bottom, top])
        for (last, shade), y in zip(ends, _spread(wanted.tolist(), top), strict=True):
            draw.dots(axes, ordinal(figures.period), last["estimate"], shade, 4.5)
            value = figures.amounts.plain(last["estimate"])
            offset = draw.text_width(value, 8.5) + 2
            name = draw.shortened(capitalised(last["name"]), right - offset - 1, 8.5)
            canvas.text(left + width + 1, y, value, 8.5, color=shade, weight=700)
            canvas.text(left + width + 1 + offset, y, name, 8.5, color=shade)
        draw.value_axis(axes.yaxis, scale, figures.words)
        draw.period_axis(axes, figures.periods, figures.words, width)
        return canvas.picture()


def small_multiples(figures: Figures, codes: list[str], colours: Colours) -> list[Strip]:
    """One scale for all. It holds every estimate, but not the few widest intervals and directs."""
    history, periods = figures.areas.only(codes).history, figures.periods[-PANEL_PERIODS:]
    history = history.loc[history["period"].isin(periods)]
    usual = history["direct"].quantile([0.02, 0.98])
    ends = pd.concat([history["lower"], history["upper"]]).quantile([0.005, 0.995])
    scale = draw.scale_for(pd.concat([history["estimate"], ends, usual]), 5)
    series = {
        str(code): _in_order(rows, figures).tail(len(periods))
        for code, rows in history.groupby("code")
    }
    return [
        _strip(figures, [series[code] for code in codes[at : at + PANELS_IN_ROW]], scale, colours)
        for at in range(0, len(codes), PANELS_IN_ROW)
    ]


def _strip(figures: Figures, panels: list[pd.DataFrame], scale: Scale, colours: Colours) -> Strip:
    left = draw.label_margin(scale, figures.words, 6.5)
    pitch = (WIDTH - left) / PANELS_IN_ROW
    with draw.drawing(WIDTH, 36) as canvas:
        for position, series in enumerate(panels):
            axes = canvas.axes(left + position * pitch, 6, pitch - 5.5, 28.5)
            _band(axes, series, colours.primary)
            _line(axes, series, color=colours.primary, lw=1.2, zorder=4)
            draw.dots(
                axes, series.index, series["estimate"].where(_alone(series)), colours.primary, 3
            )
            _direct(axes, series["direct"], scale)
            draw.value_axis(axes.yaxis, scale, figures.words, 6.5)
            axes.tick_params(labelleft=position == 0)
            draw.period_axis(axes, figures.periods[-len(series) :], figures.words, pitch - 5.5, 6.5)
        picture = canvas.picture()
    latest = pd.concat([series.iloc[-1:] for series in panels])
    headings = [
        (name, mark if mark == WITHHELD else f"{mark} {figures.amounts.plain(value)}".strip())
        for name, mark, value in zip(latest["name"], marks(latest), latest["estimate"], strict=True)
    ]
    return Strip(picture, headings, left)


def _stretches(series: pd.DataFrame) -> list[pd.DataFrame]:
    """Nothing is drawn across a break."""
    return [rows for _, rows in series.groupby(series["series_break"].eq(True).cumsum())]


def _line(axes: Axes, series: pd.DataFrame, **style: Any) -> None:
    for rows in _stretches(series):
        axes.plot(rows["estimate"], **style)


def _alone(series: pd.DataFrame) -> "pd.Series[bool]":
    """A figure between two gaps or breaks makes no line."""
    figures = [rows["estimate"] for rows in _stretches(series)]
    return pd.concat([each.shift(1).isna() & each.shift(-1).isna() for each in figures])


def _direct(axes: Axes, direct: "pd.Series[float]", scale: Scale) -> None:
    inside = direct.between(scale.low, scale.high)
    draw.dots(axes, direct.index[inside], direct[inside], DIRECT_COLOUR, 2.5)
    for beyond, edge, marker in (
        (direct > scale.high, scale.high, "^"),
        (direct < scale.low, scale.low, "v"),
    ):
        if beyond.any():
            at = direct.index[beyond]
            axes.plot(at, [edge] * len(at), marker, ms=3, mew=0, c=MUTED, clip_on=False)


def _band(axes: Axes, series: pd.DataFrame, colour: str) -> None:
    for position, rows in enumerate(_stretches(series)):
        if position:
            axes.axvline(rows.index[0] - 0.5, color=MUTED, lw=0.6, ls=(0, (3, 2)))
        if rows["lower"].notna().any():
            lower, upper = rows["lower"].to_numpy(), rows["upper"].to_numpy()
            axes.fill_between(rows.index, lower, upper, color=tint(colour), lw=0, zorder=0.4)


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
