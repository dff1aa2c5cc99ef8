"""Steadier denominators than the survey's weights give: projections, or the weights smoothed."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, divide
from panelsae.cells import CELL, Grid, Nesting
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import frequency_of, parse_period
from panelsae.reading.groups import GROUP_COLUMN
from panelsae.reading.tables import Column, read_table

# A period a year away counts half as much in an area's smoothed share.
_HALF_LIFE_YEARS = 1.0
SWING = 1.5
# Projections further than this factor from the survey's weights count other persons.
_SAME_PERSONS = 1.25


def read_populations(
    table: TableFile, areas: pd.DataFrame, periods: list[str], *, by_group: bool = False
) -> pd.DataFrame:
    """area, period and denominator, for every cell. Years are joined by straight lines."""
    columns = [
        Column("area", "code", known=areas["area"], unknown="drop"),
        Column("period", "period", required=False),
        *[GROUP_COLUMN] * by_group,
        Column("population", "number", minimum=0),
    ]
    given = read_table(table, columns, unique=[*CELL, "group"], frequency=frequency_of(periods[0]))
    grid = Grid(pd.Index(areas["area"]), pd.Index(periods, dtype="str"))
    if "group" not in given:
        return _for_every_cell(given, grid, table)
    groups = given.groupby("group", dropna=False)
    return pd.concat(_for_every_cell(rows, grid, table).assign(group=name) for name, rows in groups)


def _for_every_cell(given: pd.DataFrame, grid: Grid, table: TableFile) -> pd.DataFrame:
    values, wanted = np.full(grid.shape, np.nan), _spans(list(grid.axes["period"])).mean(axis=1)
    for area, rows in given.groupby("area"):
        sizes = rows["population"].to_numpy(float)
        found = _joined(_spans(rows["period"]), sizes, wanted) if "period" in rows else sizes[0]
        if found is None:
            cause = f"gives the population of area {area} twice for one period."
            raise InputError(Problem(table.file, cause, "Give either the year or its parts."))
        values[grid.places.get_loc(area)] = found
    if lacking := grid.names(~(values > 0)):
        cause = f"has no population above 0 for {listing(lacking)}."
        raise InputError(Problem(table.file, cause, "Give every area's, for each year or period."))
    return grid.table(denominator=values)


def _spans(labels: "list[str] | pd.Series[str]") -> Floats:
    """Each period's start and end, in years."""
    periods = map(parse_period, labels)
    return np.array(
        [np.array([each.ordinal, each.ordinal + 1]) / each.per_year for each in periods]
    )


def _joined(spans: Floats, sizes: Floats, wanted: Floats) -> Floats | None:
    """A line through the spans' middles, and on to their outer ends. None if two overlap."""
    order = np.argsort(spans[:, 0])
    (starts, ends), sizes = spans[order].T, sizes[order]
    if (starts[1:] < ends[:-1]).any():
        return None
    middles = (starts + ends) / 2
    values = np.interp(wanted, middles, sizes)
    if len(sizes) > 1:
        slopes = np.diff(sizes) / np.diff(middles)
        values += slopes[0] * np.minimum(wanted - middles[0], 0)
        values += slopes[-1] * np.maximum(wanted - middles[-1], 0)
    inside = ((starts < wanted[:, None]) & (wanted[:, None] < ends)).any(axis=1)
    return np.where(inside, values, np.nan)


def other_persons(populations: pd.DataFrame, direct: pd.DataFrame, file: str) -> Iterator[Problem]:
    """A population of all ages, taken for the labour force, would double every count."""
    weights = direct.reindex(columns=[*CELL, "denominator"]).rename(columns={"denominator": "sum"})
    sums = populations.merge(weights.dropna(), on=CELL)[["denominator", "sum"]].sum()
    if sums["sum"] > 0 and abs(np.log(ratio := sums["denominator"] / sums["sum"])) > np.log(
        _SAME_PERSONS
    ):
        cause = f"adds up to {ratio:.3g} times the weights of those in the indicator's denominator."
        remedy = (
            "Give the population that `among` describes, in persons. For a rate among the labour "
            "force, give the populations to participation and use `within`."
        )
        yield Problem(f"{file}, column population", cause, remedy)


def share_smoother(nesting: Nesting, present: Flags) -> Floats:
    """For each area, the matrix that averages over the periods in which it is `present`.

    An area that first appears late may have split from another, so no average crosses that period.
    """
    grid = nesting.areas
    years = grid.times / _per_year(grid)
    kernel = 0.5 ** (np.abs(years[:, None] - years) / _HALF_LIFE_YEARS)
    appears = present & (present.cumsum(axis=1) == 1)
    stretch = (nesting.sum(appears) > 0).cumsum(axis=1)[nesting.province_of]
    weights = kernel * (stretch[..., None] == stretch[:, None]) * present[:, None]
    return divide(weights, weights.sum(axis=2, keepdims=True), otherwise=0.0) * present[..., None]


def smoothed(nesting: Nesting, weights: Floats, smoother: Floats) -> Floats:
    """Each province's sum stays, and is shared out by the areas' average shares."""
    shares = nesting.shares(np.matvec(smoother, nesting.shares(weights)))
    sums = nesting.sum(np.nan_to_num(weights))[nesting.province_of]
    return np.where(np.isnan(weights), np.nan, shares * sums)


def swinging(grid: Grid, denominators: Floats) -> Flags:
    """The areas whose denominator is SWING times another of theirs within a year."""
    near = np.abs(grid.times[:, None] - grid.times) <= _per_year(grid)
    return np.asarray(
        ((denominators[..., None] > SWING * denominators[:, None]) & near).any(axis=(1, 2))
    )


def _per_year(grid: Grid) -> int:
    return parse_period(grid.axes["period"][0]).per_year
