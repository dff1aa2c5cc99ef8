"""Publishing and unattended runs."""

from pydantic import Field

from panelsae.config.base import Settings


class ProductionSettings(Settings):
    """Publishing and unattended runs."""

    published: str = Field(
        default="published", min_length=1, description="The folder of published releases."
    )
    settle_seconds: float = Field(
        default=30,
        ge=0,
        description="An unattended run takes a new file once it lies unchanged this long.",
    )
    minimum_size: float = Field(
        default=0.75,
        ge=0,
        le=1,
        description="It takes a period as cut short if its files have less than this share of the "
        "bytes of the smallest of the four periods before, unless checksums vouch for them.",
    )
    require_checksums: bool = Field(
        default=False,
        description="It waits for FILE.sha256 beside each new file. Any there is checked.",
    )
