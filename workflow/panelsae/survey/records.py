"""What the survey stages report. Rates are in percent; `notes` are whole English sentences."""

from typing import Literal

from pydantic import BaseModel

from panelsae.config.survey import Estimator, SinglePsuRule, UnitKind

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
    period: str
    strata: int
    psus: int
    single_psu_strata: int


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
