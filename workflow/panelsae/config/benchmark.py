"""How an indicator's areas are made to agree with their provinces."""

from typing import Literal

from pydantic import Field

from panelsae.config.base import Settings
from panelsae.config.tables import TableFile

BenchmarkMethod = Literal["ratio", "difference", "optimal", "none"]
IntervalShape = Literal["symmetric", "logit", "log"]


class BenchmarkSettings(Settings):
    """A method's name, or a mapping with `method`."""

    shorthand = "method"

    method: BenchmarkMethod | None = Field(
        default=None,
        description="Scale, shift, or spread the gap by the errors' covariance. Default: ratio; "
        "with a warning, difference for figures of both signs and none without denominators.",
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
    denominators: TableFile | None = Field(
        default=None,
        description="The indicator's denominators in place of the survey's weights: columns "
        "area, denominator, and period unless one value serves every period.",
    )
    covers: Literal["all", "sampled"] = Field(
        default="all", description="The areas that a provincial figure stands for."
    )
    interval: IntervalShape = Field(
        default="symmetric",
        description="The scale on which a level's interval is symmetric; by default its own.",
    )
