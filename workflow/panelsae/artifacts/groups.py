"""What the stages hand on about an indicator's groups."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import pandas as pd
import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.arrays import Floats
from panelsae.artifacts.benchmarking import BenchmarkNote
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.artifacts.schemas import TableArtifact, count, number, text
from panelsae.crossing import Crossing, Margin
from panelsae.models.group_errors import GroupErrors
from panelsae.prediction import Prediction

GROUP = ["breakdown", "group"]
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
        return self._by_group[margin]

    @cached_property
    def _by_group(self) -> dict[Margin, dict[str, pd.DataFrame]]:
        tables = {name: table for name, table in self.tables.items() if name != "gaps"}
        return {margin: of_group(tables, margin) for margin in self.record.crossing.margins}


Finest = Mapping[str, FinestGroups]


def of_group(tables: Mapping[str, pd.DataFrame], margin: Margin) -> dict[str, pd.DataFrame]:
    return {
        name: rows[(rows["breakdown"] == margin.breakdown) & (rows["group"] == margin.group)]
        .drop(columns=GROUP)
        .reset_index(drop=True)
        for name, rows in tables.items()
    }


def rows_of(direct: pd.DataFrame, level: str, breakdown: str) -> pd.DataFrame:
    """One level's rows of GROUP_DIRECT for one breakdown, keyed as on a grid."""
    rows = direct[(direct["level"] == level) & (direct["breakdown"] == breakdown)]
    return rows.rename(columns={"code": level})
