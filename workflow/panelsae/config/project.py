"""The whole of config.yaml."""

from typing import Annotated, Any, Self

from pydantic import Field, ModelWrapValidatorHandler, StringConstraints, model_validator

from panelsae.config.areas import AreaSettings
from panelsae.config.base import IS_MONTHLY, Settings
from panelsae.config.boundaries import NeighbourSettings
from panelsae.config.groups import Breakdown, Conditions, GroupName
from panelsae.config.indicators import Indicator
from panelsae.config.microdata import Layout
from panelsae.config.production import ProductionSettings
from panelsae.config.quality import QualitySettings
from panelsae.config.release import ReleaseSettings
from panelsae.config.simulation import SimulationSettings
from panelsae.config.survey import DesignSettings, RotationScheme
from panelsae.config.tables import TableFile
from panelsae.config.ties import tie_faults
from panelsae.periods import Frequency, parse_period

# An indicator's key is part of its artifacts' paths.
IndicatorName = Annotated[str, StringConstraints(pattern=r"^\w[\w-]{0,63}$")]


class Config(Settings):
    """A project's settings."""

    release: ReleaseSettings = Field(
        default_factory=ReleaseSettings,
        description="The release's period, title, language and look.",
    )
    areas: AreaSettings = Field(
        description="The table of areas and provinces, and their boundaries."
    )
    auxiliary: TableFile | None = Field(
        default=None,
        description="The table of covariates, with the columns area, optionally period, and one "
        "for each covariate.",
    )
    frequency: Frequency | None = Field(
        default=None,
        description="How often the survey runs. Default: as its periods are written, with months "
        "pooled into quarters.",
    )
    window: int | None = Field(
        default=None,
        ge=2,
        description="Fit only the last so many periods, and repeat earlier figures as they were "
        "published. It must be longer than a year. Default: fit all periods.",
    )
    rotation: RotationScheme = Field(
        default="none",
        description="How long a household stays in the sample: 4 is four periods in a row, and "
        "2-2-2 is two in, two out and two in. `none` means a new sample in each period.",
    )
    design: DesignSettings = Field(
        default_factory=DesignSettings, description="How to treat strata and negative weights."
    )
    microdata: list[Layout] = Field(
        default=[],
        description="The files of person records, with one entry for each questionnaire layout.",
    )
    breakdowns: dict[GroupName, Breakdown] = Field(
        default={},
        description="For an indicator's `by`: each breakdown's groups, as "
        "{sex: {men: sex == 1, women: sex == 2}}. Those in no group form the group `other`.",
    )
    indicators: dict[IndicatorName, Indicator] = Field(
        min_length=1, description="The figures to publish, each under a short name of your choice."
    )
    neighbours: NeighbourSettings = Field(
        default_factory=NeighbourSettings,
        description="Which areas count as neighbours in spatial models and tests.",
    )
    quality: QualitySettings = Field(
        default_factory=QualitySettings,
        description="The limits for flags, confidentiality and gates, and the revision policy.",
    )
    production: ProductionSettings = Field(
        default_factory=ProductionSettings,
        description="Where releases are published, and when a new file counts as complete.",
    )
    simulate: SimulationSettings | None = Field(
        default=None, description="Have the run simulate its input files, as the demo does."
    )

    def window_start(self, period: str) -> str | None:
        """The first period that a release of `period` fits, where a window limits them."""
        return str(parse_period(period).shifted(1 - self.window)) if self.window else None

    @model_validator(mode="after")
    def _design_has_an_effect(self) -> Self:
        strata = self.design.model_dump(include={"single_psu", "strata"}, exclude_defaults=True)
        if strata and self.microdata and all(layout.replicates for layout in self.microdata):
            raise ValueError(f"`design.{min(strata)}` has no effect beside `replicates`")
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _read_months(cls, given: Any, read: ModelWrapValidatorHandler[Self]) -> Self:
        """In a monthly survey 2023-05 is that month, and in any other the period that holds it."""
        before = IS_MONTHLY.set(isinstance(given, dict) and given.get("frequency") == "monthly")
        try:
            return read(given)
        finally:
            IS_MONTHLY.reset(before)

    @model_validator(mode="after")
    def _check_the_ties(self) -> Self:
        if faults := list(tie_faults(self.indicators, self.breakdowns)):
            raise ValueError(" ".join(faults))
        return self

    def conditions(self, indicator: str) -> Conditions:
        """Those of the indicator's own `by`."""
        return {
            name: {key: group.when for key, group in self.breakdowns[name].items()}
            for name in self.indicators[indicator].by
        }

    @property
    def group_conditions(self) -> list[str]:
        """Those that some indicator uses."""
        used = (groups for name in self.indicators for groups in self.conditions(name).values())
        return sorted({when for groups in used for when in groups.values()})
