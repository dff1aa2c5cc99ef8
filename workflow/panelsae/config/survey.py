"""The survey's design, and what an indicator measures in it."""

from typing import Literal

from pydantic import Field

from panelsae.config.base import Settings
from panelsae.config.tables import TableFile

RotationScheme = str


class DesignSettings(Settings):
    """Rules for variance estimation."""


class DirectSettings(Settings):
    """How the direct estimates are made, or the table that already holds them."""

    table: TableFile | None = Field(
        None, description="Direct estimates and their variances, in place of person records."
    )


class Measure(Settings):
    """The part of an indicator that says what is measured, and on whom."""

    kind: Literal["rate", "mean"] = Field("rate", description="A rate is published in percent.")
    variable: str | None = Field(None, description="The variable to average; 0 or 1 for a rate.")
    among: str | None = Field(None, description="A condition: who is in the denominator.")
    weight: str = Field("weight", description="The variable that holds this indicator's weight.")
