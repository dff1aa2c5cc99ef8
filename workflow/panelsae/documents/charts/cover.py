"""The cover's picture, which is made of the release's own figures."""

import numpy as np

from panelsae.config.release import Colours
from panelsae.documents.charts import canvas as draw
from panelsae.documents.charts.canvas import WIDTH, Canvas, Picture
from panelsae.documents.charts.plot import Plot
from panelsae.documents.colours import WHITE
from panelsae.documents.indicator_figures import Figures

_HEIGHT, _MOST = 44, 64


def cover_picture(figures: Figures, colours: Colours) -> Picture | None:
    """The areas' intervals in ascending order; of many areas, an even selection."""
    ranked = figures.areas.ranked.iloc[::-1]
    if len(ranked) < 8:
        return None
    rows = ranked.iloc[np.linspace(0, len(ranked) - 1, min(len(ranked), _MOST)).astype(int)]
    x = np.arange(len(rows))
    width = min(0.42 * WIDTH / len(rows), 2.2) / draw.POINT
    extent = rows[["lower", "estimate", "upper"]].to_numpy(float)
    low, high = np.nanmin(extent), np.nanmax(extent)
    if low == high:
        low, high = low - 1, high + 1
    canvas = Canvas(WIDTH, _HEIGHT)
    plot = Plot(canvas, 1.2, 2, WIDTH - 2.4, _HEIGHT - 4, (0, len(rows) - 1), (low, high))
    bars = {"colour": colours.accent, "width": width, "cap": "round"}
    plot.segments((x, rows["lower"]), (x, rows["upper"]), **bars)
    plot.dots(x, rows["estimate"], WHITE, width)
    return canvas.picture()
