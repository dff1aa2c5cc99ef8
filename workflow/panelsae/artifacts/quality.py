"""quality.json: what a methodologist needs to sign a release off.

It is published, so nothing here is one respondent's value, and the diagnostics use only the
direct estimates that estimates.csv may show. Numbers are on the published scale, and shares
in percent. A figure that cannot be computed is None.
"""

from typing import Literal

from pydantic import BaseModel

from panelsae.artifacts.benchmarking import BenchmarkRecord
from panelsae.artifacts.estimation import FitRecord
from panelsae.artifacts.geography import MoranTest
from panelsae.artifacts.groups import GroupRecord
from panelsae.artifacts.survey import PeriodOverlap
from panelsae.config.survey import Kind

GateStatus = Literal["pass", "warn", "fail"]
GateStage = Literal[
    "cleaning", "survey", "neighbours", "fit", "benchmarking", "revisions", "disclosure"
]
GateCode = Literal[
    "adding_up",
    "contradictions",
    "goodness_of_fit",
    "interval_overlap",
    "calibration",
    "bias_slope",
    "precision",
    "zero_errors",
    "unreliable_share",
    "unsampled_share",
    "parameters_at_bound",
    "residual_autocorrelation",
    "revision_size",
    "input_departures",
    "rotation_overlap",
]


class Gate(BaseModel):
    """A gate trips where `value` lies beyond a limit, on the side that `trips` names.

    indicator: None for a gate on the input as a whole.
    period: the period judged; None for all of them together.
    within_chance: the value is beyond a limit, but passes since sampling error explains that.
    """

    code: GateCode
    indicator: str | None
    period: str | None
    status: GateStatus
    value: float
    trips: Literal["above", "below"]
    warn: float | None
    fail: float | None
    within_chance: bool
    reason: str


class Notice(BaseModel):
    """A warning. `reason` is English; other languages word it from the other fields.

    `code` is a `BenchmarkCode` where `stage` is benchmarking, and a `DepartureKind` where it is
    cleaning. The code `note` has only its English `reason`.
    """

    stage: GateStage
    code: str
    indicator: str | None = None
    period: str | None = None
    variable: str | None = None
    numbers: dict[str, float] = {}
    places: list[str] = []
    reason: str


class BiasRegression(BaseModel):
    """Direct on model, by least squares. `p_value` tests intercept 0 and slope 1 together."""

    intercept: float
    intercept_se: float
    slope: float
    slope_se: float
    r_squared: float
    p_value: float


class GoodnessOfFit(BaseModel):
    """Squared gaps between direct and model, each over the sum of their variances."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


class IntervalOverlap(BaseModel):
    """Intervals narrowed so that 95% of pairs should overlap; `p_value` tests for fewer."""

    cells: int
    share: float
    p_value: float


class ProvincialGaps(BaseModel):
    """Provincial figures against their areas' weighted mean before benchmarking.

    The gaps are figure less mean, in percent of the figures' mean size.
    """

    cells: int
    mean_gap: float
    mean_absolute_gap: float
    largest_absolute_gap: float
    p_value: float


class BrownDiagnostics(BaseModel):
    """The four diagnostics of Brown, Chambers, Heady and Heasman (2001)."""

    bias_regression: BiasRegression | None
    goodness_of_fit: GoodnessOfFit | None
    interval_overlap: IntervalOverlap | None
    calibration: ProvincialGaps | None


class Quartiles(BaseModel):
    minimum: float
    lower_quartile: float
    median: float
    upper_quartile: float
    maximum: float


class Precision(BaseModel):
    """Over the cells with a direct estimate whose standard error is above zero."""

    cells: int
    direct_rse: Quartiles | None
    model_rse: Quartiles | None
    estimate_rse: Quartiles | None
    median_se_ratio: float
    improved_share: float


class Shrinkage(BaseModel):
    """Standard deviations between areas, within periods. `ratio` is model over direct."""

    direct_sd: float
    model_sd: float
    ratio: float


class Adjustment(BaseModel):
    """Estimate less model, over the benchmarked cells; `relative` is in percent of the model."""

    cells: int
    mean_absolute: float
    spread: Quartiles
    relative: Quartiles | None


class Point(BaseModel):
    x: float
    y: float


class ResidualBand(BaseModel):
    """Standardised residuals of neighbouring fitted values. One cell alone has no `sd`."""

    fitted: float
    mean: float
    sd: float | None
    count: int


class ResidualSummary(BaseModel):
    """Standardised. `normal_plot` has normal scores as x; a point is the mean of a group."""

    count: int
    mean: float
    sd: float
    skewness: float
    excess_kurtosis: float
    normal_plot: list[Point]
    by_fitted: list[ResidualBand]


class EffectPlots(BaseModel):
    """Normal plots of the sampled areas' predicted effects; empty where the model has none."""

    area: list[Point]
    time: list[Point]


class WaveBias(BaseModel):
    """A wave's figure against that of all waves. `index` is 100 where they agree."""

    wave: int
    n: int
    difference: float
    se: float | None
    index: float | None


class Autocorrelation(BaseModel):
    """Moran's I in the release's period. A residual is direct less model, standardised."""

    direct: MoranTest | None
    residuals: MoranTest | None


class Diagnostics(BaseModel):
    """`latest` covers the release's period; the rest cover all periods, unless they say so."""

    latest: BrownDiagnostics
    overall: BrownDiagnostics
    precision: Precision | None
    shrinkage: Shrinkage | None
    adjustment: Adjustment | None
    residuals: ResidualSummary | None
    effects: EffectPlots
    waves: list[WaveBias]
    autocorrelation: Autocorrelation


class PeriodRevision(BaseModel):
    period: str
    cells: int
    mean: float
    mean_absolute: float
    largest_absolute: float


class RevisionSummary(BaseModel):
    """New estimates against published ones, whether or not the policy applies them.

    in_standard_errors: the mean absolute revision, each in its published standard error.
    outside_interval: the share of revisions above 1.96 of those standard errors.
    kept: the cells that this release repeats as they were published.
    """

    cells: int
    kept: int
    mean: float
    mean_absolute: float
    largest_absolute: float
    in_standard_errors: float | None
    outside_interval: float | None
    by_period: list[PeriodRevision]


class NotKept(BaseModel):
    """Published figures that `revisions: keep` did not repeat. `cells` counts those of areas.

    asked: their periods are in `revise_periods`. areas_changed: their province has other areas.
    provinces_changed: only the total is revised, as it covers other provinces.
    corrected: the release replaces a version of this period.
    """

    reason: Literal["asked", "corrected", "areas_changed", "provinces_changed"]
    periods: list[str]
    provinces: list[str]
    cells: int


class KeptHistory(BaseModel):
    """The exceptions to `revisions: keep`.

    outdated: the periods that are repeated although their data has changed.
    newly_withheld: the kept rows whose published estimate, or direct estimate, is now withheld.
    """

    not_kept: list[NotKept] = []
    outdated: list[str] = []
    newly_withheld: int = 0


class SeriesBreak(BaseModel):
    """From `period` on, these places' figures cannot be compared with their earlier ones."""

    period: str
    areas: list[str]
    provinces: list[str]
    total: bool


class SeasonalShock(BaseModel):
    """A movement of the whole that lasts one period, stays, or fades."""

    period: str
    shape: Literal["spike", "step", "fading"]


class SeasonalRecord(BaseModel):
    """scale: where a season adds to a figure. p_value: of the whole having no seasons.

    mean_revision: the mean absolute one of the adjusted total, since the last release.
    """

    scale: Literal["logit", "log", "linear"]
    p_value: float
    shocks: list[SeasonalShock]
    mean_revision: float | None


class IndicatorQuality(BaseModel):
    """flags: the areas under each flag in the release's period.

    suppressed, direct_withheld: cells of all periods.
    left_out: the persons that this indicator could not use, by reason, over all periods.
    totals_withheld: the periods whose total would give back a province that is withheld.
    """

    kind: Kind
    fit: FitRecord
    benchmark: BenchmarkRecord
    diagnostics: Diagnostics
    flags: dict[str, int]
    suppressed: int
    direct_withheld: int
    left_out: dict[str, int]
    revisions: RevisionSummary | None
    totals_withheld: list[str] = []
    history: KeptHistory = KeptHistory()
    breaks: list[SeriesBreak] = []
    groups: GroupRecord | None = None
    of: str | None = None
    within: str | None = None
    seasonal: SeasonalRecord | None = None


class CleaningSummary(BaseModel):
    period: str
    read: int
    kept: int
    dropped: dict[str, int]


class RotationSummary(BaseModel):
    """`source` says how panels were found. `overlaps` are with the period before."""

    scheme: str
    source: str
    overlaps: list[PeriodOverlap]


class PreviousRelease(BaseModel):
    period: str
    version: int


class Rules(BaseModel):
    """The settings that a reader needs to understand flags and empty cells."""

    caution_rse: float
    unreliable_rse: float
    suppress_rse: float | None
    suppress_unsampled: bool
    minimum_respondents: int
    revisions: Literal["revise", "keep"]
    # The defaults describe a release that was made before there were such settings.
    minimum_households: int = 0
    maximum_dominance: float = 1
    protect_by_difference: bool = False


class Region(BaseModel):
    """A place of a further level of geography. Its figures are made from its members'."""

    level: str
    code: str
    made_of: Literal["area", "province"]
    members: list[str]


class QualityReport(BaseModel):
    """`draft` is true where a gate failed. A project without person records has no `cleaning`.

    before_window: the periods that were not fitted, and are repeated as published.
    """

    period: str
    draft: bool
    rules: Rules
    gates: list[Gate]
    warnings: list[Notice]
    indicators: dict[str, IndicatorQuality]
    cleaning: list[CleaningSummary]
    rotation: RotationSummary | None
    previous: PreviousRelease | None
    before_window: list[str] = []
    regions: list[Region] = []
