"""Which files each simulated scenario writes. The Snakefile reads this, so it imports no numpy."""

from panelsae.config.simulation import SimulationSettings


def scenario_files(settings: SimulationSettings) -> list[str]:
    raise NotImplementedError
