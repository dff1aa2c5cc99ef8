"""The tables of the published figures, from each level's figures with their errors."""

from collections.abc import Mapping

import pandas as pd

from panelsae.artifacts.benchmarking import covariance_table
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.changes import changes_of
from panelsae.config.benchmark import IntervalShape
from panelsae.config.survey import Kind
from panelsae.intervals import with_intervals

# By level, its tables of figures and of changes. Those of regions change as they are published.
_TABLES = {
    "area": ("estimates", "changes"),
    "province": ("provinces", "province_changes"),
    "whole": ("totals", "total_changes"),
    "region": ("regions", None),
}


def figure_tables(
    levels: Mapping[str, LevelFigures], kind: Kind, shape: IntervalShape
) -> dict[str, pd.DataFrame]:
    """Named as in BENCHMARKED, without the columns on the sample and the model. For any grid."""
    covariance = covariance_table(levels.values())
    return {"covariance": covariance, **levels_and_changes(levels, kind, shape)}


def levels_and_changes(
    levels: Mapping[str, LevelFigures], kind: Kind, shape: IntervalShape
) -> dict[str, pd.DataFrame]:
    tables = {}
    for level, found in levels.items():
        figures, changes = _TABLES[level]
        tables[figures] = found.table(kind, shape).astype({"count": "Int64"})
        if changes:
            tables[changes] = with_intervals(changes_of(found.figures), kind)
    return {name: table.drop(columns="whole", errors="ignore") for name, table in tables.items()}
