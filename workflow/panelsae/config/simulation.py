"""Simulated input, for the demo and the examples."""

from pydantic import Field

from panelsae.config.base import Settings


class SimulationSettings(Settings):
    """Write simulated input files before the run. Never set this in a real project."""

    scenario: str = Field(description="Which survey to simulate.")
    seed: int = Field(0, ge=0, description="The same seed gives the same files.")
