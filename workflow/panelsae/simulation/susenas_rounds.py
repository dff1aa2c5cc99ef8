"""The rounds of the simulated consumption survey. The Snakefile reads this: no numpy."""

from panelsae.config.simulation import SimulationSettings
from panelsae.periods import parse_period

_FIRST, _ROUNDS = "2015H1", 2
_MONTHS = {1: "03", 2: "09"}


def round_files(settings: SimulationSettings) -> dict[str, str]:
    """Each period's file: March, then September."""
    periods = (parse_period(_FIRST).shifted(step) for step in range(settings.periods or _ROUNDS))
    return {str(period): f"susenas_{period.year}-{_MONTHS[period.part]}.csv" for period in periods}


def susenas_names(settings: SimulationSettings) -> list[str]:
    tables = ["areas.csv", "areas.geojson", "subdistricts.csv"]
    return [*tables, *round_files(settings).values(), "truth.csv"]
