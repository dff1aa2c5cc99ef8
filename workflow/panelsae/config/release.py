"""What a release is called, and how it looks."""

from typing import Literal

from pydantic import Field

from panelsae.config.base import PeriodLabel, Settings


class ReleaseSettings(Settings):
    """What a release is called, and how it looks."""

    title: str = Field("Small-area estimates", description="The title on the cover.")
    period: PeriodLabel | None = Field(
        None, description="The last period used. Default: the latest in the data."
    )
    language: Literal["en", "id"] = Field("en", description="English or Indonesian.")
    synthetic: bool = Field(
        False, description="Say on every page that the data is synthetic. `simulate` implies it."
    )


class Wording(Settings):
    """The part of an indicator that says how its figures are named and shown."""

    title: str | None = Field(None, description="Its name in the documents. Default: its key.")
