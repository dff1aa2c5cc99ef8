"""The quality report's charts, each half a page wide."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from panelsae.artifacts.quality import BiasRegression, Point, ResidualBand
from panelsae.config.release import Colours
from panelsae.documents.charts import canvas as draw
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
        with self._plot(axes, both, both) as (canvas, plot):
            ends = np.array(plot.x)
            plot.line(ends, ends, clipped=True, color=MUTED, lw=0.7, zorder=4)
            self._cloud(plot, x, y, tint(self.colours.primary, 0.7))
            if line:
                fitted = line.intercept + line.slope * ends
                plot.line(ends, fitted, clipped=True, color=RISE, lw=1.1, zorder=5)
            return canvas.picture()

    def direct_and_published(
        self, axes: str, x: ArrayLike, direct: ArrayLike, published: ArrayLike
    ) -> Picture:
        """Each area's two values, joined by a line."""
        with self._plot(axes, x, np.concatenate([direct, published])) as (canvas, plot):
            plot.segments((x, direct), (x, published), color="#c9d0d6", lw=0.5)
            self._cloud(plot, x, direct, FAINT)
            self._cloud(plot, x, published, self.colours.primary)
            return canvas.picture()

    def normal_plot(self, axes: str, points: Sequence[Point]) -> Picture:
        """The line passes through the quartiles."""
        x, y = np.array([(point.x, point.y) for point in points]).T
        (x0, x1), (y0, y1) = (np.quantile(values, [0.25, 0.75]) for values in (x, y))
        with self._plot(axes, x, y) as (canvas, plot):
            if x1 > x0:
                heights = y0 + (y1 - y0) * (np.array(plot.x) - x0) / (x1 - x0)
                plot.line(plot.x, heights, clipped=True, color=MUTED, lw=0.7)
            self._cloud(plot, x, y, self.colours.primary)
            return canvas.picture()

    def residual_bands(self, bands: Sequence[ResidualBand]) -> Picture:
        table = pd.DataFrame([band.model_dump() for band in bands]).astype(float)
        lower, upper = table["mean"] - table["sd"], table["mean"] + table["sd"]
        x, y = table["fitted"], table["mean"]
        with self._plot("residual_bands", x, np.concatenate([y, lower, upper, [0]])) as (
            canvas,
            plot,
        ):
            plot.levels(0, color=MUTED, lw=0.7)
            plot.segments((x, lower), (x, upper), color=tint(self.colours.primary, 0.4), lw=2)
            plot.dots(x, y, self.colours.primary, 4)
            return canvas.picture()

    def histogram(self, axes: str, values: ArrayLike) -> Picture:
        counts, edges = np.histogram(values, bins=24)
        with self._plot(axes, edges, [0, counts.max()]) as (canvas, plot):
            steps = np.repeat(edges, 2)[1:-1], 0, np.repeat(counts, 2)
            plot.band(*steps, color=tint(self.colours.primary, 0.7))
            return canvas.picture()

    @contextmanager
    def _plot(self, axes: str, x: ArrayLike, y: ArrayLike) -> Iterator[tuple[Canvas, Plot]]:
        across, up = scale_across(x, HALF_WIDTH - 16, self.words, 7.5), scale_for(y, 6)
        left = label_margin(up, self.words, 7.5)
        with draw.drawing(HALF_WIDTH, _HEIGHT) as canvas:
            box = left, 9.5, HALF_WIDTH - left - 4, _HEIGHT - 16
            plot = Plot(canvas, *box, across.limits, up.limits)
            plot.across_axis(across, self.words, 7.5)
            plot.up_axis(up, self.words, 7.5)
            plot.baseline()
            canvas.text(0, _HEIGHT - 2, self.words(f"plot.{axes}.y"), 7.5, color=MUTED)
            label = self.words(f"plot.{axes}.x")
            canvas.text(HALF_WIDTH - 4, 2, label, 7.5, color=MUTED, ha="right")
            canvas.description = self.words(
                "alternative.axes",
                x=label,
                x_range=self._range(x),
                y=self.words(f"plot.{axes}.y"),
                y_range=self._range(y),
            )
            yield canvas, plot

    def _range(self, values: ArrayLike) -> str:
        series = pd.Series(np.asarray(values, dtype=float))
        lower, upper = (self.words.significant(end) for end in (series.min(), series.max()))
        return self.words("amounts.interval", lower=lower, upper=upper)

    @staticmethod
    def _cloud(plot: Plot, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        plot.dots(x, y, colour, float(np.interp(np.size(x), [40, 400, 3000], [3.2, 2, 1.1])))
