"""The gap between two groups in every area, with its interval."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.config.release import Colours
from panelsae.documents.charts import canvas as draw
from panelsae.documents.charts.canvas import FAINT, INK, MUTED, WIDTH, Canvas, Picture
from panelsae.documents.charts.plot import Plot
from panelsae.documents.charts.scales import label_margin, scale_for
from panelsae.documents.charts.series import tint
from panelsae.documents.language import Words

_ACROSS, _HEIGHT, _HEAD, _GUTTER = 3, 36.0, 10.0, 5.0


@dataclass(frozen=True)
class GapPanel:
    """`areas` has gap, lower, upper and `is_clear`."""

    title: str
    subtitle: str
    areas: pd.DataFrame


def gap_panels(panels: Sequence[GapPanel], words: Words, colours: Colours) -> Picture:
    across = min(len(panels), 2 if len(panels) == 4 else _ACROSS)
    height, width = _HEIGHT * -(-len(panels) // across), (WIDTH + _GUTTER) / across
    canvas = Canvas(WIDTH, height)
    for number, panel in enumerate(panels):
        row, column = divmod(number, across)
        corner = column * width, height - (row + 1) * _HEIGHT
        _panel(canvas, panel, corner, width - _GUTTER, words, colours)
    return canvas.picture()


def _panel(
    canvas: Canvas,
    panel: GapPanel,
    corner: tuple[float, float],
    width: float,
    words: Words,
    colours: Colours,
) -> None:
    (left, bottom), rows = corner, panel.areas.sort_values("gap", kind="stable")
    canvas.text(left, bottom + _HEIGHT - 2.5, draw.shortened(panel.title, width - 2), weight=600)
    canvas.text(
        left, bottom + _HEIGHT - 6, draw.shortened(panel.subtitle, width, 7.5), 7.5, colour=MUTED
    )
    scale = scale_for(pd.concat([rows["lower"], rows["upper"], pd.Series([0.0])]), 4)
    margin, x = label_margin(scale, words), np.arange(len(rows))
    box = left + margin, bottom + 3, width - margin, _HEIGHT - _HEAD - 3
    plot = Plot(canvas, *box, (-1, len(rows)), scale.limits)
    pitch = (width - margin) / draw.POINT / len(rows)
    for is_clear, colour in ((True, colours.primary), (False, FAINT)):
        chosen = (rows["is_clear"] == is_clear).to_numpy()
        some, at = rows[chosen], x[chosen]
        bars = {"colour": tint(colour, 0.4), "width": min(max(0.6 * pitch, 0.2), 2.4)}
        plot.segments((at, some["lower"]), (at, some["upper"]), **bars)
        plot.dots(at, some["gap"], colour, min(max(0.8 * pitch, 1.2), 4))
    plot.levels(0, colour=INK, width=0.6)
    plot.up_axis(scale, words)
