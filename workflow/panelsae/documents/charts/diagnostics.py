"""The quality report's charts, each half a page wide."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from panelsae.artifacts.quality import BiasRegression, Point, ResidualBand
from panelsae.config.release import Colours
from panelsae.documents.charts.canvas import FAINT, MUTED, RISE, Canvas, Picture
from panelsae.documents.charts.geometry import HALF_WIDTH
from panelsae.documents.charts.plot import Plot
from panelsae.documents.charts.scales import label_margin, scale_across, scale_for
from panelsae.documents.charts.series import tint
from panelsae.documents.language import Words

_HEIGHT = 62.0


@dataclass(frozen=True)
class Plotter:
    """Each chart takes `axes`, the key under which the phrases name its `x` and its `y`."""

    words: Words
    colours: Colours

    def against_diagonal(
        self, axes: str, x: ArrayLike, y: ArrayLike, line: BiasRegression | None = None
    ) -> Picture:
        both = np.concatenate([x, y])
        plot = self._plot(axes, both, both)
        ends = np.array(plot.x)
        plot.line(ends, ends, clipped=True, colour=MUTED, width=0.7, layer=4)
        self._cloud(plot, x, y, tint(self.colours.primary, 0.7))
        if line:
            fitted = line.intercept + line.slope * ends
            plot.line(ends, fitted, clipped=True, colour=RISE, width=1.1, layer=5)
        return plot.canvas.picture()

    def direct_and_published(
        self, axes: str, x: ArrayLike, direct: ArrayLike, published: ArrayLike
    ) -> Picture:
        """Each area's two values, joined by a line."""
        plot = self._plot(axes, x, np.concatenate([direct, published]))
        plot.segments((x, direct), (x, published), colour="#c9d0d6", width=0.5)
        self._cloud(plot, x, direct, FAINT)
        self._cloud(plot, x, published, self.colours.primary)
        return plot.canvas.picture()

    def normal_plot(self, axes: str, points: Sequence[Point]) -> Picture:
        """The line passes through the quartiles."""
        x, y = np.array([(point.x, point.y) for point in points]).T
        (x0, x1), (y0, y1) = (np.quantile(values, [0.25, 0.75]) for values in (x, y))
        plot = self._plot(axes, x, y)
        if x1 > x0:
            heights = y0 + (y1 - y0) * (np.array(plot.x) - x0) / (x1 - x0)
            plot.line(plot.x, heights, clipped=True, colour=MUTED, width=0.7)
        self._cloud(plot, x, y, self.colours.primary)
        return plot.canvas.picture()

    def residual_bands(self, bands: Sequence[ResidualBand]) -> Picture:
        table = pd.DataFrame([band.model_dump() for band in bands]).astype(float)
        lower, upper = table["mean"] - table["sd"], table["mean"] + table["sd"]
        x, y = table["fitted"], table["mean"]
        plot = self._plot("residual_bands", x, np.concatenate([y, lower, upper, [0]]))
        plot.levels(0, colour=MUTED, width=0.7)
        plot.segments((x, lower), (x, upper), colour=tint(self.colours.primary, 0.4), width=2)
        plot.dots(x, y, self.colours.primary, 4)
        return plot.canvas.picture()

    def histogram(self, axes: str, values: ArrayLike) -> Picture:
        counts, edges = np.histogram(values, bins=24)
        plot = self._plot(axes, edges, [0, counts.max()])
        steps = np.repeat(edges, 2)[1:-1], 0, np.repeat(counts, 2)
        plot.band(*steps, tint(self.colours.primary, 0.7))
        return plot.canvas.picture()

    def _plot(self, axes: str, x: ArrayLike, y: ArrayLike) -> Plot:
        across, up = scale_across(x, HALF_WIDTH - 16, self.words, 7.5), scale_for(y, 6)
        left = label_margin(up, self.words, 7.5)
        canvas = Canvas(HALF_WIDTH, _HEIGHT)
        box = left, 9.5, HALF_WIDTH - left - 4, _HEIGHT - 16
        plot = Plot(canvas, *box, across.limits, up.limits)
        plot.across_axis(across, self.words, 7.5)
        plot.up_axis(up, self.words, 7.5)
        plot.baseline()
        canvas.text(0, _HEIGHT - 2, self.words(f"plot.{axes}.y"), 7.5, colour=MUTED)
        label = self.words(f"plot.{axes}.x")
        canvas.text(HALF_WIDTH - 4, 2, label, 7.5, colour=MUTED, align="right")
        canvas.description = self.words(
            "alternative.axes",
            x=label,
            x_range=self._range(x),
            y=self.words(f"plot.{axes}.y"),
            y_range=self._range(y),
        )
        return plot

    def _range(self, values: ArrayLike) -> str:
        series = pd.Series(np.asarray(values, dtype=float))
        lower, upper = (self.words.significant(end) for end in (series.min(), series.max()))
        return self.words("amounts.interval", lower=lower, upper=upper)

    @staticmethod
    def _cloud(plot: Plot, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        plot.dots(x, y, colour, float(np.interp(np.size(x), [40, 400, 3000], [3.2, 2, 1.1])))
