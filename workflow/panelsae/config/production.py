"""Publishing and unattended runs."""

from pydantic import Field

from panelsae.config.base import Settings


class ProductionSettings(Settings):
    """Publishing and unattended runs."""

    published: str = Field("published", description="The folder of published releases.")
