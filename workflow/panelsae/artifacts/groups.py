"""What the stages hand on about an indicator's groups."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.arrays import Floats
from panelsae.artifacts.benchmarking import BenchmarkNote
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.artifacts.schemas import TableArtifact, count, number, text
from panelsae.cells import Grid
from panelsae.crossing import Crossing, Margin
from panelsae.models.group_errors import GroupErrors
from panelsae.prediction import Prediction

GROUP = ["breakdown", "group"]
# Numbers the pairs of a group and a place, where all groups stand on one grid.
SERIES = "series"
Link = Literal["logit", "log", "linear"]

# The sampled cells of every level and published group. The columns are as in DIRECT.
GROUP_DIRECT = TableArtifact(
    "direct estimates by group",
    pa.DataFrameSchema(
        {
            **{key: text() for key in ("level", "code", "period", *GROUP)},
            "n": count(),
            "households": count(),
            "dominance": number(nullable=True),
            "size": number(pa.Check.gt(0)),
            "denominator": number(pa.Check.gt(0)),
            "direct": number(),
            "variance": number(pa.Check.ge(0), nullable=True),
        },
        unique=["level", "code", "period", *GROUP],
    ),
    # A cell can be one person.
    private=True,
)


class GroupSample(BaseModel):
    """`ungrouped`: by breakdown, the records of all periods that are in none of its groups."""

    crossing: Crossing
    link: Link
    errors: GroupErrors
    ungrouped: dict[str, int]


class GroupModel(BaseModel):
    """The joint model. Its coefficients stay unpublished: they could give back a small cell."""

    link: Link
    covariates: list[str]
    parameters: dict[str, float]
    rounds: int


@dataclass(frozen=True)
class GroupFitted:
    """`own_weight` is how far each estimate moves with its own cell's direct estimate."""

    prediction: Prediction
    own_weight: Floats
    model: GroupModel


class GroupRecord(BaseModel):
    """`model` is None for a remainder."""

    crossing: Crossing
    model: GroupModel | None
    ungrouped: dict[str, int]
    denominators: Literal["weights", "table", "within"]
    notes: list[BenchmarkNote] = []


@dataclass(frozen=True)
class FinestGroups:
    """One level's. `shares` are each group's of its place, by place, period and group."""

    figures: LevelFigures
    shares: Floats


@dataclass(frozen=True)
class GroupResults:
    """`tables` are named as an indicator's own and have a row for each group; `gaps` is one more.

    `margins` are the same figures with their errors over time, by group and level.
    The areas' rows also say what the disclosure rule needs: their `own_weight`; the `block` with
    their targets, and whether it was `targeted`; and whether the group was `pooled` there.
    """

    tables: Mapping[str, pd.DataFrame]
    margins: Mapping[Margin, Mapping[str, LevelFigures]]
    record: GroupRecord

    def of(self, margin: Margin) -> dict[str, pd.DataFrame]:
        """One group's tables, as if it were an indicator."""
        return {
            name: rows[(rows["breakdown"] == margin.breakdown) & (rows["group"] == margin.group)]
            .drop(columns=GROUP)
            .reset_index(drop=True)
            for name, rows in self.tables.items()
            if name != "gaps"
        }


Finest = Mapping[str, FinestGroups]


def stacked(
    margins: Mapping[Margin, Mapping[str, LevelFigures]], level: str
) -> tuple[LevelFigures, pd.DataFrame]:
    """One level of all groups, on a grid whose places are series; and each series' keys.

    One table for all groups costs little more than a table for one.
    """
    parts = [levels[level] for levels in margins.values()]
    own = parts[0].figures.grid
    places = len(own.places)
    grid = Grid(pd.RangeIndex(len(parts) * places), own.periods, level=SERIES)
    figures, denominators = (
        Prediction.independent(
            grid, np.concat([x.estimate for x in each]), np.concat([x.within for x in each])
        )
        for each in ([part.figures for part in parts], [part.denominators for part in parts])
    )
    margin, place = np.divmod(np.arange(len(grid.places)), places)
    groups = pd.DataFrame([(each.breakdown, each.group) for each in margins], columns=GROUP)
    keys = groups.take(margin).reset_index(drop=True).assign(**{level: own.places.take(place)})
    return LevelFigures(figures, denominators, np.concat([part.counts for part in parts])), keys


def with_series_keys(table: pd.DataFrame, keys: pd.DataFrame) -> pd.DataFrame:
    """A table on the grid of `stacked`, with each series' keys in place of its number."""
    named = keys.take(table[SERIES].to_numpy()).set_axis(table.index)
    return pd.concat([named, table.drop(columns=SERIES)], axis=1)


def rows_of(direct: pd.DataFrame, level: str, breakdown: str) -> pd.DataFrame:
    """One level's rows of GROUP_DIRECT for one breakdown, keyed as on a grid."""
    rows = direct[(direct["level"] == level) & (direct["breakdown"] == breakdown)]
    return rows.rename(columns={"code": level})
