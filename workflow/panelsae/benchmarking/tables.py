"""The tables of one level's figures: their intervals and counts, and their changes."""

import pandas as pd

from panelsae.artifacts.benchmarking import LevelFigures
from panelsae.benchmarking.changes import changes_of
from panelsae.config.benchmark import IntervalShape
from panelsae.config.survey import Kind
from panelsae.intervals import BOUNDS, interval, with_intervals


def level_table(level: LevelFigures, kind: Kind, shape: IntervalShape) -> pd.DataFrame:
    """A row for each cell of the level's grid."""
    figures = level.figures
    lower, upper = interval(figures.estimate, figures.se, figures.estimate, shape, BOUNDS[kind])
    return figures.grid.table(
        denominator=level.denominators.estimate,
        denominator_se=level.denominators.se,
        estimate=figures.estimate,
        se=figures.se,
        lower=lower,
        upper=upper,
        count=level.counts,
    ).astype({"count": "Int64"})


def change_table(level: LevelFigures, kind: Kind) -> pd.DataFrame:
    return with_intervals(changes_of(level.figures), kind)
