"""An indicator's model, and what the pipeline adds to it."""

from pydantic import ConfigDict, Field

from panelsae.config.base import Settings


class ModelSettings(Settings):
    """A model's name, or a mapping with `name`, these switches and the model's own options."""

    model_config = ConfigDict(extra="allow")

    name: str = Field("unit_ar1_panel", description="Which model.")
