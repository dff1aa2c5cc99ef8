"""What benchmarking hands on: every area, province and period, unrounded and unsuppressed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.artifacts.level_figures import LevelFigures as LevelFigures
from panelsae.artifacts.schemas import TableArtifact, count, number, text
from panelsae.cells import CELL, PROVINCE_CELL, Grid
from panelsae.config.benchmark import BenchmarkLevel, BenchmarkMethod, IntervalShape, Span
from panelsae.config.survey import IncomeStatistic, Kind
from panelsae.prediction import Prediction
from panelsae.totals import WHOLE

_NOT_NEGATIVE = pa.Check.ge(0)
COUNT_ERRORS = ["count_se", "count_lower", "count_upper"]


def _whole() -> pa.Column:
    return pa.Column("Int64", _NOT_NEGATIVE, nullable=True)


def _sample() -> dict[str, pa.Column]:
    """What the survey's own figure rests on, as in the direct estimates."""
    return {"n": _whole(), "households": _whole(), "dominance": number(nullable=True)}


def _denominator() -> dict[str, pa.Column]:
    return {
        "denominator": number(pa.Check.gt(0), nullable=True),
        "denominator_se": number(_NOT_NEGATIVE, nullable=True),
    }


def _count() -> dict[str, pa.Column]:
    errors = {name: number(_NOT_NEGATIVE, nullable=True) for name in COUNT_ERRORS}
    return {"count": _whole(), **errors}


def _with_interval(name: str, *, nullable: bool) -> dict[str, pa.Column]:
    return {
        name: number(nullable=nullable),
        "se": number(_NOT_NEGATIVE, nullable=nullable),
        "lower": number(nullable=nullable),
        "upper": number(nullable=nullable),
    }


# estimate = model + adjustment. `benchmarked` areas are those inside their province's constraint.
ESTIMATES = TableArtifact(
    "benchmarked estimates",
    pa.DataFrameSchema(
        {
            "area": text(),
            "province": text(),
            "period": text(),
            "sampled": pa.Column(bool),
            "benchmarked": pa.Column(bool),
            **_sample(),
            "size": number(nullable=True),
            **_denominator(),
            "direct": number(nullable=True),
            "direct_se": number(_NOT_NEGATIVE, nullable=True),
            "model": number(),
            "model_se": number(_NOT_NEGATIVE),
            "adjustment": number(),
            # For a total, what the fitted mean was multiplied by.
            "scale": number(required=False),
            **_with_interval("estimate", nullable=False),
            **_count(),
        },
        unique=CELL,
    ),
)

# `model` is the weighted mean of the areas before benchmarking. `target` is the survey's or the
# official figure, which is `estimate` unless the level is the total or the span a year.
PROVINCES = TableArtifact(
    "provincial figures",
    pa.DataFrameSchema(
        {
            "province": text(),
            "period": text(),
            "source": pa.Column(str, pa.Check.isin(["survey", "official", "model", "none"])),
            **_sample(),
            **_denominator(),
            "model": number(nullable=True),
            "model_se": number(_NOT_NEGATIVE, nullable=True),
            "target": number(nullable=True),
            "target_se": number(_NOT_NEGATIVE, nullable=True),
            **_with_interval("estimate", nullable=True),
            **_count(),
        },
        unique=PROVINCE_CELL,
    ),
)

TOTALS = TableArtifact(
    "all-provinces figures",
    pa.DataFrameSchema(
        {
            "period": text(),
            **_sample(),
            **_denominator(),
            **_with_interval("estimate", nullable=True),
            **_count(),
        },
        unique=["period"],
    ),
)

# `region` is a level's name and a code, joined by a colon. No rows without further levels.
REGIONS = TableArtifact(
    "regional figures",
    pa.DataFrameSchema(
        {
            "region": text(),
            "period": text(),
            **_denominator(),
            **_with_interval("estimate", nullable=True),
            **_count(),
        },
        unique=["region", "period"],
    ),
    may_be_empty=True,
)


def _no_regions() -> pd.DataFrame:
    types = {name: str(column.dtype) for name, column in REGIONS.schema.columns.items()}
    return pd.DataFrame(columns=list(types)).astype(types | {"region": "str", "period": "str"})


def _changes(name: str, keys: list[str], **more: pa.Column) -> TableArtifact:
    """The figure of `period` less that of `base_period`, which lies `lag` periods before it."""
    columns = {
        **{key: text() for key in (*keys, "period", "base_period")},
        "lag": count(),
        **_with_interval("change", nullable=True),
        **more,
    }
    schema = pa.DataFrameSchema(columns, unique=[*keys, "period", "lag"])
    return TableArtifact(name, schema, may_be_empty=True)


CHANGES = _changes("changes", ["area"])
PROVINCE_CHANGES = _changes("provincial changes", ["province"])
TOTAL_CHANGES = _changes("all-provinces changes", [])

# At every level, `of` the published estimate or of its denominator. Each pair of periods once, the
# earlier first, without the variances. An absent pair is 0.
FIGURE_COVARIANCE = TableArtifact(
    "covariance of the published figures",
    pa.DataFrameSchema(
        {
            **{key: text() for key in ("of", "level", "place", "period", "other_period")},
            "covariance": number(),
        }
    ),
    may_be_empty=True,
)


# `smoothed` are the weights, and `counts` those of the rate that this one is within.
DenominatorSource = Literal["weights", "smoothed", "table", "populations", "counts", "none"]
BenchmarkCode = Literal[
    # No area has a denominator, so nothing was benchmarked and there are no provincial figures.
    "no_denominators",
    # Figures of both signs cannot be scaled, so the default method gave way to `difference`.
    "ratio_undefined",
    # `count` province-periods (`places`) have no figure to agree with; theirs is the model's.
    "no_provincial_figure",
    # `count` province-periods have fewer respondents than `minimum`; their figure is the model's.
    "few_respondents",
    # `count` other province-periods rest on too few households, or mostly on one; likewise.
    "few_households",
    # The model gives `count` area-periods no error, so they take a smoothed sampling variance.
    "no_model_error",
    # The official table gives `count` province-periods an `se` of 0, which is replaced.
    "no_official_error",
    # `count` province-periods are not in the official table, and take the survey's figure.
    "official_gap",
    # `count` area-periods stay outside their province's constraint.
    "outside_constraint",
    # `count` area-periods are held at 0 or 100.
    "at_bound",
    # `count` sampled area-periods are not in the table of denominators, and take their weights.
    "denominator_gap",
    # Denominators were scaled to their province's by factors from `smallest` to `largest`.
    "denominators_scaled",
    # The figure does not add up, so the further levels of geography have none.
    "no_regions",
    # `count` provinces and periods, or periods of the total, have no targets by group.
    "no_group_figures",
    # In `count` of them the smallest groups have one target together.
    "groups_pooled",
    # In `count` of them the official figures by group do not average to that of all groups.
    "official_groups_moved",
    # The sums of the weights of `count` areas moved by more than half within a year.
    "denominators_swing",
    # Under `level: total` or `span: year`, `count` province-periods are far from their own figure.
    "far_from_target",
]


class BenchmarkNote(BaseModel):
    """`reason` is English; other languages word it from `code`, `numbers` and `places`."""

    code: BenchmarkCode
    reason: str
    numbers: dict[str, float] = {}
    places: list[str] = []


class SettingCost(BaseModel):
    """The areas' mean squared error under one setting, over that of the model alone."""

    level: BenchmarkLevel
    span: Span
    all_periods: float
    newest: float


class BenchmarkCosts(BaseModel):
    """What each setting would cost if the model were right.

    corrects_the_model: the gaps are larger than chance explains, so the costs are overstated.
    """

    settings: list[SettingCost]
    corrects_the_model: bool
    advised: SettingCost | None


class BenchmarkRecord(BaseModel):
    """`method` is the one applied, which `notes` explain where it is not the one configured."""

    kind: Kind
    method: BenchmarkMethod
    target: Literal["survey", "official", "none"]
    denominators: DenominatorSource
    covers: Literal["all", "sampled"]
    interval: IntervalShape
    notes: list[BenchmarkNote]
    statistic: IncomeStatistic | None = None
    level: BenchmarkLevel = "province"
    span: Span = "period"
    costs: BenchmarkCosts | None = None

    @property
    def has_counts(self) -> bool:
        return self.kind == "rate" and (not self.statistic or self.statistic.name == "headcount")


@dataclass(frozen=True)
class Benchmarked:
    """One indicator's tables, each named as in BENCHMARKED."""

    estimates: pd.DataFrame
    provinces: pd.DataFrame
    totals: pd.DataFrame
    changes: pd.DataFrame
    province_changes: pd.DataFrame
    total_changes: pd.DataFrame
    covariance: pd.DataFrame
    record: BenchmarkRecord
    regions: pd.DataFrame = field(default_factory=_no_regions)

    @cached_property
    def levels(self) -> Mapping[str, LevelFigures]:
        """The way back from the tables: by area, province, whole and, if there are any, region."""
        tables = {
            "area": self.estimates,
            "province": self.provinces,
            "whole": self.totals.assign(whole=WHOLE),
            "region": self.regions,
        }
        return {level: self._level(level, table) for level, table in tables.items() if len(table)}

    def _level(self, level: str, table: pd.DataFrame) -> LevelFigures:
        grid, pairs = Grid.of(table, level), self.covariance[self.covariance["level"] == level]

        def prediction(of: str, error: str) -> Prediction:
            own = pairs[pairs["of"] == of].rename(columns={"place": level})
            within = grid.covariances(own, grid.values(table, error) ** 2)
            return Prediction.independent(grid, grid.values(table, of), within)

        return LevelFigures(
            prediction("estimate", "se"),
            prediction("denominator", "denominator_se"),
            grid.values(table, "count"),
        )


def covariance_table(levels: Iterable[LevelFigures]) -> pd.DataFrame:
    """As FIGURE_COVARIANCE."""
    tables = [
        each.grid.pairs(np.nan_to_num(each.within))
        .rename(columns={each.grid.level: "place"})
        .assign(level=each.grid.level, of=of)
        for level in levels
        for of, each in (("estimate", level.figures), ("denominator", level.denominators))
    ]
    return pd.concat(tables, ignore_index=True).astype(
        dict.fromkeys(("of", "level", "place"), "str")
    )


BENCHMARKED: Mapping[str, TableArtifact] = {
    "estimates": ESTIMATES,
    "provinces": PROVINCES,
    "totals": TOTALS,
    "changes": CHANGES,
    "province_changes": PROVINCE_CHANGES,
    "total_changes": TOTAL_CHANGES,
    "covariance": FIGURE_COVARIANCE,
    "regions": REGIONS,
}


def read_benchmarked(files: Callable[[str], Path]) -> Benchmarked:
    """`files` gives the file of each role of BENCHMARKED, and of the `report`."""
    record = BenchmarkRecord.model_validate_json(files("report").read_bytes())
    return Benchmarked(
        **{role: kind.read(files(role)) for role, kind in BENCHMARKED.items()}, record=record
    )
