"""How an indicator's areas are made to agree with their provinces."""

from typing import Literal, Self

from pydantic import Field, model_validator

from panelsae.config.base import Settings
from panelsae.config.tables import TableFile

BenchmarkMethod = Literal["ratio", "difference", "optimal", "none"]
IntervalShape = Literal["symmetric", "logit", "log"]
BenchmarkLevel = Literal["province", "total"]
Span = Literal["period", "year"]


class BenchmarkSettings(Settings):
    """A method's name, or a mapping with `method`."""

    shorthand = "method"

    method: BenchmarkMethod | None = Field(
        default=None,
        description="Scale, shift, or spread the gap by the errors' covariance. Default: ratio, "
        "or optimal at `level: total`; with a warning, difference for figures of both signs and "
        "none without denominators.",
    )
    level: BenchmarkLevel = Field(
        default="province",
        description="What the areas must agree with. At `total`, a province is its areas' mean.",
    )
    span: Span = Field(
        default="period",
        description="Agree in each period; or over each calendar year and the last twelve months, "
        "by an adjustment that moves smoothly.",
    )
    official: TableFile | None = Field(
        default=None,
        description="Provincial figures in place of the survey's: columns province, period, "
        "estimate (a rate in percent), and optionally se and denominator.",
    )
    official_gaps: Literal["stop", "survey"] = Field(
        default="stop",
        description="What a sampled province and period does if `official` lacks it.",
    )
    official_source: Literal["survey", "independent"] = Field(
        default="survey",
        description="Whether `official` rests on the model's own survey. An independent figure "
        "with an `se`, as from a register, can make the areas' errors smaller than the model's.",
    )
    denominators: TableFile | None = Field(
        default=None,
        description="The indicator's denominators in place of the survey's weights: columns "
        "area, denominator, and period unless one value serves every period. They are scaled to "
        "their province's.",
    )
    populations: TableFile | None = Field(
        default=None,
        description="Projections of those in `among`, which are published as the denominators and "
        "taken as exact: columns area, population, and period unless one value serves all. Years "
        "are interpolated.",
    )
    smooth_denominators: bool = Field(
        default=False,
        description="Average each area's share of its province's weights over nearby periods.",
    )
    covers: Literal["all", "sampled"] = Field(
        default="all", description="The areas that a provincial figure stands for."
    )
    interval: IntervalShape = Field(
        default="symmetric",
        description="The scale on which a level's interval is symmetric; by default its own.",
    )

    @property
    def is_loose(self) -> bool:
        """Whether a province's figure for a period is left to its areas."""
        return (self.level, self.span) != ("province", "period")

    @model_validator(mode="after")
    def _keys_belong_together(self) -> Self:
        if self.method == "none" and self.is_loose:
            raise ValueError("`level` and `span` need a `method` other than none")
        if self.official_source == "independent" and not self.official:
            raise ValueError("`official_source` describes `official`, and none is given")
        if sum(map(bool, (self.denominators, self.populations, self.smooth_denominators))) > 1:
            raise ValueError(
                "give only one of `denominators`, `populations` and `smooth_denominators`"
            )
        return self
