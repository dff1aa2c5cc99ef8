"""One level's published figures, denominators and counts, each with its errors over time."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.config.benchmark import IntervalShape
from panelsae.config.survey import Kind
from panelsae.intervals import BOUNDS, Z95, interval
from panelsae.prediction import Prediction


@dataclass(frozen=True)
class LevelFigures:
    """Of the areas, the provinces, the total or the regions, on any grid.

    Both predictions hold each place's covariance over its cells, so that any sum of a place's
    cells has its error; they do not say how two places covary. NaN where there is no value.
    """

    figures: Prediction
    denominators: Prediction
    counts: Floats

    @property
    def counted(self) -> Prediction:
        """A rate's counts, with the errors of both the rate and its denominator."""
        scale = np.where(np.isnan(self.counts), np.nan, 0.01)
        return self.figures.times(self.denominators).rescaled(self.counts, scale)

    def within(self, outer: "LevelFigures") -> "LevelFigures":
        """With the errors of the counts of `outer`, which are these denominators."""
        sizes, counted = self.denominators, outer.counted
        place, column = np.divmod(counted.grid.locate(sizes.grid.table()), counted.grid.shape[1])
        place, column = (each.reshape(sizes.grid.shape) for each in (place, column))
        within = counted.within[place[..., None], column[..., None], column[:, None]]
        return replace(self, denominators=replace(sizes, within=within + 0 * sizes.within))

    def as_totals(self) -> "LevelFigures":
        """From means."""
        return replace(self, figures=self.figures.times(self.denominators))

    def table(self, kind: Kind, shape: IntervalShape) -> pd.DataFrame:
        """A row for each cell. A count's interval is its rate's, widened by its denominator's."""
        figures, sizes, counts = self.figures, self.denominators, self.counts
        rate = figures.estimate
        lower, upper = interval(rate, figures.se, rate, shape, BOUNDS[kind])
        below, above = (
            np.hypot((end - rate) * sizes.estimate, Z95 * rate * sizes.se) / 100
            for end in (lower, upper)
        )
        count_se = np.hypot(figures.se * sizes.estimate, rate * sizes.se) / 100
        return figures.grid.table(
            denominator=sizes.estimate,
            denominator_se=sizes.se,
            estimate=rate,
            se=figures.se,
            lower=lower,
            upper=upper,
            count=counts,
            count_se=np.where(np.isnan(counts), np.nan, count_se),
            count_lower=np.maximum(counts - below, 0),
            count_upper=counts + above,
        )
