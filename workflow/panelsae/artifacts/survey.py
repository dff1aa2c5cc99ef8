"""What the survey stages hand on and report.

Rates are in percent, only sampled cells have rows, and `notes` are whole English sentences.
"""

from dataclasses import dataclass
from typing import Literal

import pandas as pd
import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.artifacts.schemas import TableArtifact, count, finite, number, text
from panelsae.config.survey import Estimator, SinglePsuRule, UnitKind

_POSITIVE, _NOT_NEGATIVE = pa.Check.gt(0), pa.Check.ge(0)

# A household's stay in the sample, where panels come from first appearance; else there are no rows.
# `first`, `last` and the panel's `entry` are ordinals; `entry` is missing where it is undecided.
# `certain`: no other entry fits the household, however many interviews it may have missed.
PANELS = TableArtifact(
    "panels",
    pa.DataFrameSchema(
        {
            "household": pa.Column("int64"),
            "first": pa.Column("int64"),
            "last": pa.Column("int64"),
            "panel": text(),
            "entry": number(nullable=True),
            "certain": pa.Column(bool),
        }
    ),
    private=True,
    may_be_empty=True,
)

UNITS = TableArtifact(
    "units",
    pa.DataFrameSchema(
        {
            "area": text(),
            "period": text(),
            "panel": text(),
            "wave": pa.Column("Int64", nullable=True),
            "y": number(),
            "n": count(),
            "events": count(required=False),
            "weight": number(_POSITIVE),
            "size": number(_POSITIVE),
            r"^x_.+": pa.Column("float64", finite, regex=True, required=False),
        }
    ),
    # A unit can be one household or person.
    private=True,
)

# What each PSU holds of each panel, with the PSUs numbered serially.
# It has rows only where the records have a `psu`.
CLUSTERS = TableArtifact(
    "clusters",
    pa.DataFrameSchema(
        {
            "area": text(),
            "period": text(),
            "panel": text(),
            "psu": count(),
            "y": number(),
            "weight": number(_POSITIVE),
            "size": number(_POSITIVE),
        }
    ),
    private=True,
    may_be_empty=True,
)


def _direct(level: str) -> TableArtifact:
    """`size` is Kish's. A table of direct estimates may lack n, size and the denominator.

    `variance` is missing where the sample cannot estimate it, as within one PSU. It is zero only
    where all of an area's respondents gave the same answer, or a user's table says so.
    `total` counts persons for a rate. `households` are those behind `n`, or the persons where no
    household is known. `dominance`, for a mean, is the largest household's share of the weighted
    absolute total, from 0 to 1.
    """
    columns = {
        level: text(),
        "period": text(),
        "n": pa.Column("Int64", _NOT_NEGATIVE, nullable=True),
        "households": pa.Column("Int64", _NOT_NEGATIVE, nullable=True),
        "dominance": number(_NOT_NEGATIVE, nullable=True),
        "size": number(_POSITIVE, nullable=True),
        "denominator": number(_POSITIVE, nullable=True),
        "direct": number(),
        "variance": number(_NOT_NEGATIVE, nullable=True),
        "total": number(nullable=True),
        "total_variance": number(_NOT_NEGATIVE, nullable=True),
    }
    schema = pa.DataFrameSchema(columns, unique=[level, "period"])
    return TableArtifact(f"direct estimates by {level}", schema, may_be_empty=level != "area")


def _covariance(level: str) -> TableArtifact:
    """Each pair of periods once, the earlier first, without the variances. An absent pair is 0."""
    keys = [level, "period", "other_period"]
    schema = pa.DataFrameSchema(
        {**{key: text() for key in keys}, "covariance": number()}, unique=keys
    )
    return TableArtifact(f"sampling covariance by {level}", schema, may_be_empty=True)


DIRECT, DIRECT_PROVINCES = _direct("area"), _direct("province")
COVARIANCE, COVARIANCE_PROVINCES = _covariance("area"), _covariance("province")
# All provinces together, as the one place "all". A table of direct estimates gives no rows.
DIRECT_TOTAL, COVARIANCE_TOTAL = _direct("whole"), _covariance("whole")
# Of the sums of the weights, over their product, at all three levels. Each pair of periods once,
# the earlier first, with each period's own. An absent pair is 0.
DENOMINATOR_COVARIANCE = TableArtifact(
    "sampling covariance of the denominators",
    pa.DataFrameSchema(
        {
            **{key: text() for key in ("level", "code", "period", "other_period")},
            "relative": number(),
        }
    ),
    may_be_empty=True,
)


# `rotation_group`: the groups alone, as no household can be followed. `random_groups`: no panels
# exist or can be told apart, so each area's sample is cut into groups that last one period.
PanelSource = Literal["panel", "wave", "first_appearance", "rotation_group", "random_groups"]
Exclusion = Literal["outside_among", "among_unknown", "weight_zero", "missing"]


class Overlap(BaseModel):
    """The percentage of an earlier period's households that are seen again `lag` periods later."""

    lag: int
    found: float
    expected: float


class PeriodOverlap(Overlap):
    """`period` is the later of the two."""

    period: str


class Inference(BaseModel):
    """How far the households' patterns of presence decided their panels.

    For the `certain`, no other panel is possible. For the `undecided`, two fit equally well.
    """

    households: int
    certain: int
    present_at_start: int
    undecided_at_start: int
    undecided: int
    off_schedule: int


class RotationReport(BaseModel):
    """`overlap` is pooled by lag, and `overlap_by_period` is that with the period before.

    Both are empty without a `household` variable. `start_rule` and `inference` are given where
    panels come from first appearance. `warnings` name an overlap far from the scheme's.
    """

    scheme: str
    source: PanelSource
    start_rule: str | None = None
    inference: Inference | None = None
    overlap: list[Overlap] = []
    overlap_by_period: list[PeriodOverlap] = []
    warnings: list[str] = []


class PersonCount(BaseModel):
    """`records` = `used` + all of `left_out`, each person under the first reason that applies."""

    period: str
    records: int
    used: int
    left_out: dict[Exclusion, int]


class WaveEstimate(BaseModel):
    """The national figure from one wave, averaged over the periods that hold every wave.

    `difference` is that from the figure of all waves in the same periods, and `se` is its
    standard error. Beyond two of those it points to rotation-group bias. Where waves are
    inferred, only households whose wave is certain take part.
    """

    wave: int
    n: int
    estimate: float
    difference: float
    se: float


class UnitsReport(BaseModel):
    """`repeated`: some unit is seen in two periods, without which there is no panel effect.

    `by_wave` is empty where waves are unknown.
    """

    unit: UnitKind
    units: int
    repeated: bool
    persons: list[PersonCount]
    by_wave: list[WaveEstimate] = []
    notes: list[str] = []


class DesignCount(BaseModel):
    """Where there are `replicates`, the variances come from those."""

    period: str
    strata: int
    psus: int
    single_psu_strata: int
    replicates: int = 0


class DirectReport(BaseModel):
    """The design's fields are empty for a table of direct estimates.

    `cells` are the sampled areas and periods; an area within one PSU is among `without_variance`.
    `smoothed_provinces` counts the provincial variances that were zero or missing, and replaced.
    """

    estimator: Estimator | Literal["table"]
    strata: Literal["stratum", "area", "province", "none"] | None = None
    clusters: Literal["psu", "household", "person"] | None = None
    single_psu: SinglePsuRule | None = None
    design: list[DesignCount] = []
    cells: int
    without_variance: int
    zero_variance: int
    smoothed_provinces: int = 0
    notes: list[str] = []


@dataclass(frozen=True)
class DirectEstimates:
    """The DIRECT and COVARIANCE artifacts of areas, of provinces and of the total."""

    areas: pd.DataFrame
    provinces: pd.DataFrame
    covariance: pd.DataFrame
    province_covariance: pd.DataFrame
    report: DirectReport
    total: pd.DataFrame
    total_covariance: pd.DataFrame
    denominator_covariance: pd.DataFrame | None = None
