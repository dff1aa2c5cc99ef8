"""What the unit-level models with a link share. The Snakefile imports this: no numpy."""

from typing import ClassVar, Literal

from pydantic import Field

from panelsae.models.specification import ModelSpecification, StationaryRho


class LinkedUnitSpecification(ModelSpecification):
    """link: the scale on which x'b + v + u lies."""

    level = "unit"
    over_time = True
    link: ClassVar[Literal["log", "logit"]]

    rho: StationaryRho | None = Field(
        default=None,
        description="The autocorrelation: estimated with the variances unless it is given. Two "
        "periods cannot identify it, and take 0.",
    )
    panel_effect: bool = Field(
        default=False, description="An effect for each panel in each area, for errors that persist."
    )
    lasting_share: float = Field(
        default=0.0,
        ge=0,
        lt=1,
        description="The correlation of the sampling errors between periods that share no panel. "
        "The pipeline estimates it.",
    )
