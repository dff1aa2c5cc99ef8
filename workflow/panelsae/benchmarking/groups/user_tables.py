"""Read the user's denominators, populations and official figures, which may be by group."""

from collections.abc import Callable

import pandas as pd

from panelsae.benchmarking.populations import read_populations
from panelsae.benchmarking.user_tables import read_denominators, read_official
from panelsae.cells import Grid
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.tables import TableFile
from panelsae.crossing import OTHER, Crossing
from panelsae.errors import InputError, Problem, listing
from panelsae.reading.groups import all_groups_together, rows_by_group, summed_over_groups


def official_figures(
    file: TableFile, areas: pd.DataFrame, periods: list[str], kind: str, by_group: bool
) -> pd.DataFrame:
    """For all groups together."""
    return all_groups_together(read_official(file, areas, periods, kind, by_group=by_group))


def area_sizes(
    read: Callable[..., pd.DataFrame],
    file: TableFile,
    areas: pd.DataFrame,
    periods: list[str],
    by_group: bool,
) -> pd.DataFrame:
    """The denominators or populations of all groups together."""
    return summed_over_groups(read(file, areas, periods, by_group=by_group))


def read_group_tables(
    settings: BenchmarkSettings,
    kind: str,
    areas: pd.DataFrame,
    periods: list[str],
    crossing: Crossing,
) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    """The denominators, and the official figures. None where a table has no such rows."""
    denominators = official = None
    if file := settings.denominators or settings.populations:
        read = read_denominators if settings.denominators else read_populations
        rows = rows_by_group(read(file, areas, periods, by_group=True), file, crossing)
        if len(denominators := rows):
            _require_every_group(rows, file, areas, periods, crossing)
    if file := settings.official:
        official = rows_by_group(
            read_official(file, areas, periods, kind, by_group=True), file, crossing
        )
        if len(official) and (settings.method == "none" or settings.level == "total"):
            cause = "has figures by group, and the groups are not benchmarked to provinces."
            remedy = "Remove those rows, or benchmark at `level: province`."
            raise InputError(Problem(file.file, cause, remedy))
    first, second = (
        None if rows is None or rows.empty else rows for rows in (denominators, official)
    )
    return first, second


def _require_every_group(
    rows: pd.DataFrame, file: TableFile, areas: pd.DataFrame, periods: list[str], crossing: Crossing
) -> None:
    named = [
        label
        for label, cell in zip(crossing.labels, crossing.cells, strict=True)
        if OTHER not in cell
    ]
    grid = Grid.by_group(areas["area"], periods, named)
    if gaps := grid.names(~(grid.values(rows, "denominator") > 0)):
        remedy = "Give every group of every area, or the areas alone without a column group."
        raise InputError(Problem(file.file, f"has no number above 0 for {listing(gaps)}.", remedy))
