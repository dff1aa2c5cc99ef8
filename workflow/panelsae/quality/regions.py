"""The published tables of the further levels of geography."""

from dataclasses import replace
from functools import partial

import pandas as pd

from panelsae.artifacts.level_figures import LevelFigures
from panelsae.artifacts.quality import Region
from panelsae.cells import Grid, Nesting
from panelsae.quality.derived import Derived, Deriver, member_facts
from panelsae.quality.rounding import Tables
from panelsae.regions import Regions

PLACE = ["level", "code"]


def region_tables(
    today: LevelFigures, shown: Tables, areas: pd.DataFrame, deriver: Deriver
) -> Tables:
    """`shown` has the estimates and provinces as they are published."""
    regions = Regions.of(areas, Nesting.of(areas, replace(today.figures.grid, level="area")))
    of_areas, of_provinces = (
        member_facts(shown[name], deriver.period) for name in ("estimates", "provinces")
    )
    column = partial(regions.stacked, of_areas, of_provinces)
    sizes = column("denominator")
    combine = regions.sum if deriver.record.kind == "total" else regions.mean
    found = Derived(
        today,
        estimate=combine(column("estimate"), sizes),
        denominators=regions.sum(sizes, sizes),
        counts=regions.sum(column("count"), sizes),
        n=regions.sum(column("n"), sizes),
        unsampled=regions.members @ column("sampled") == 0,
        breaks=regions.members @ column("series_break") > 0,
        kept=regions.members @ column("fresh") == 0,
    )
    levels = deriver.levels(found)
    changes = deriver.changes(found, levels)
    return {
        name: deriver.as_published(name, table.merge(regions.table, on="region"), keys)
        for name, table, keys in (
            ("regions", levels, [*PLACE, "period"]),
            ("region_changes", changes, [*PLACE, "period", "lag"]),
        )
    }


def describe_regions(areas: pd.DataFrame) -> list[Region]:
    nesting = Nesting.of(areas, Grid(pd.Index(areas["area"])))
    regions, codes = (
        Regions.of(areas, nesting),
        nesting.areas.places.append(nesting.provinces.places),
    )
    return [
        Region(
            level=level,
            code=code,
            made_of="province" if regions.of_provinces[at] else "area",
            members=list(codes[regions.members[at] > 0]),
        )
        for at, (level, code) in enumerate(regions.table[["level", "code"]].to_numpy())
    ]
