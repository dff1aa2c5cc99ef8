"""Simulated input, for the demo and the examples."""

from pydantic import Field

from panelsae.config.base import Settings


class SimulationSettings(Settings):
    """Write simulated input files before the run. Never set this in a real project."""

    scenario: str = Field(description="Which survey to simulate, such as demo or national.")
    seed: int = Field(default=0, ge=0, description="The same seed gives the same files.")
    folder: str = Field(default="results/simulated", description="Where the files go.")
    periods: int | None = Field(
        default=None, ge=1, le=400, description="How many periods. Default: the scenario's own."
    )
    area_scale: float = Field(
        default=1, gt=0, le=100, description="Multiplies the number of areas."
    )
    sample_scale: float = Field(
        default=1, gt=0, le=100, description="Multiplies each area's sample."
    )
