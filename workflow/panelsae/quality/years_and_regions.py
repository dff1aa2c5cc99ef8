"""All the tables that are derived from an indicator's published figures."""

from collections.abc import Mapping

import pandas as pd

from panelsae.artifacts.level_figures import LevelFigures
from panelsae.quality.annual import annual_tables
from panelsae.quality.derived import Deriver
from panelsae.quality.regions import region_tables
from panelsae.quality.rounding import Tables


def with_years_and_regions(
    shown: Tables, levels: Mapping[str, LevelFigures], areas: pd.DataFrame, deriver: Deriver
) -> Tables:
    """`shown` has passed the disclosure rule, and has its breaks marked."""
    if "region" in levels:
        shown = {**shown, **region_tables(levels["region"], shown, areas, deriver)}
    return {**shown, **annual_tables(levels, shown, deriver)}
