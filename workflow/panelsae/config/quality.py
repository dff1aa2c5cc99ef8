"""Reliability flags, disclosure limits, quality gates and the revision policy."""

from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, model_validator

from panelsae.config.base import PeriodLabel, Settings
from panelsae.config.scalars import switch_or_number

if TYPE_CHECKING:
    import pandas as pd


class Limits(Settings):
    """The values beyond which a gate warns and fails."""

    warn: float | None = Field(
        default=None, description="Warn beyond this value; null never warns."
    )
    fail: float | None = Field(
        default=None, description="Fail beyond this value; null never fails."
    )


def _gate(description: str, warn: float | None, fail: float | None = None) -> Any:
    return Field(default=Limits(warn=warn, fail=fail), description=description)


class GateSettings(Settings):
    """Each gate's limits. A limit that is not given keeps its default; `false` turns a gate off."""

    significance: float = Field(
        default=0.01,
        gt=0,
        le=1,
        description="A gate on a test statistic trips only at this p-value or below; at 1, "
        "the limits alone decide.",
    )
    adding_up: Limits = _gate(
        "The largest relative gap between a province and its areas, as published.", None, 1e-6
    )
    contradictions: Limits = _gate(
        "The percentage of areas and periods in which another indicator contradicts this one.", 0
    )
    goodness_of_fit: Limits = _gate("Brown's statistic over its degrees of freedom.", 1.5, 4)
    interval_overlap: Limits = _gate(
        "The least percentage of direct and model intervals that overlap.", 90, 60
    )
    calibration: Limits = _gate(
        "The mean gap between provinces and their areas before benchmarking, in percent.", 10, 50
    )
    bias_slope: Limits = _gate("How far the slope of direct on model lies from 1.", None)
    precision: Limits = _gate(
        "The median of a figure's standard error over its direct one's.", 1, 3
    )
    zero_errors: Limits = _gate("The percentage of model estimates that have no error.", 0, 50)
    unreliable_share: Limits = _gate(
        "The percentage of areas above the unreliable RSE in the release's period.", 20
    )
    unsampled_share: Limits = _gate(
        "The percentage of areas without sample in the release's period.", 25, 95
    )
    parameters_at_bound: Limits = _gate("The model's parameters that lie on a bound.", None)
    residual_autocorrelation: Limits = _gate("Moran's I of the residuals.", 0.2)
    revision_size: Limits = _gate("The mean absolute revision, in published standard errors.", 1)
    input_departures: Limits = _gate("Sharp departures of one period's input from the others.", 0)
    rotation_overlap: Limits = _gate(
        "The median gap between the overlap found and the scheme's, in points.", 20
    )

    @model_validator(mode="before")
    @classmethod
    def _keep_default_limits(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        merged = dict(given)
        for name, field in cls.model_fields.items():
            if isinstance(field.default, Limits) and switch_or_number(given.get(name)) is False:
                merged[name] = Limits()
            elif isinstance(field.default, Limits) and isinstance(given.get(name), dict):
                merged[name] = field.default.model_dump() | given[name]
        return merged


class DisclosureRule(Settings):
    """When a survey figure says too much about a household. With no limits, never."""

    minimum_respondents: int = 0
    minimum_households: int = 0
    maximum_dominance: float = 1

    def withholds(self, table: "pd.DataFrame") -> "pd.Series[bool]":
        """By each row's `n`, `households` and `dominance`.

        An empty or absent one withholds nothing, and a row without sample has nothing to withhold.
        """
        import pandas as pd  # slow, and not needed to plan a run

        from panelsae.cells import floats_of

        return pd.Series(self.fails(*floats_of(table, "n", "households", "dominance")), table.index)

    def fails(self, n: Any, households: Any, dominance: Any) -> Any:
        """Of numbers or of arrays. NaN is unknown."""
        return (n != 0) & (
            (n < self.minimum_respondents)
            | (households < self.minimum_households)
            | (dominance > self.maximum_dominance)
        )


class QualitySettings(Settings):
    """Reliability flags, disclosure limits, quality gates and the revision policy."""

    caution_rse: float = Field(
        default=25, gt=0, description="Flag `caution` above this RSE, in percent."
    )
    unreliable_rse: float = Field(default=50, gt=0, description="Flag `unreliable` above this RSE.")
    suppress_rse: float | None = Field(
        default=None, gt=0, description="Withhold an area's figures above this RSE. Default: never."
    )
    suppress_unsampled: bool = Field(
        default=False, description="Withhold the figures of an area without sample."
    )
    minimum_respondents: int = Field(
        default=10, ge=0, description="No direct figure from fewer respondents is published."
    )
    minimum_households: int = Field(
        default=3, ge=0, description="No direct figure from fewer households is published."
    )
    maximum_dominance: float = Field(
        default=0.7,
        gt=0,
        le=1,
        description="No direct mean is published of whose weighted total one household gives "
        "more than this share; 1 sets no limit.",
    )
    protect_by_difference: bool = Field(
        default=True,
        description="Withhold a further figure where a province less its other areas "
        "would reveal one that is withheld.",
    )
    revisions: Literal["revise", "keep"] = Field(
        default="revise",
        description="Revise earlier periods, or keep their figures as last published.",
    )
    revise_periods: list[PeriodLabel] = Field(
        default=[],
        description="Periods that take the new estimates although `revisions` is `keep`, as "
        "after a correction of their data.",
    )
    unusual_periods: list[PeriodLabel] = Field(
        default=[],
        description="Periods, such as a pandemic's, that seasonal adjustment keeps out of the "
        "seasonal pattern. They are still adjusted.",
    )
    gates: GateSettings = Field(
        default_factory=GateSettings,
        description="The limits at which a release gets a warning, or becomes a draft.",
    )

    @property
    def disclosure(self) -> DisclosureRule:
        return DisclosureRule(**self.model_dump(include=set(DisclosureRule.model_fields)))

    @model_validator(mode="after")
    def _order_the_flags(self) -> Self:
        if self.caution_rse > self.unreliable_rse:
            raise ValueError("caution_rse may not be above unreliable_rse.")
        return self
