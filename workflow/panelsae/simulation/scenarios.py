"""The content of each simulated scenario's files."""

from collections.abc import Iterator
from pathlib import Path

from panelsae.config.simulation import SimulationSettings
from panelsae.files import replacing
from panelsae.simulation.design import DEMO, NATIONAL
from panelsae.simulation.sakernas import survey_files
from panelsae.simulation.subdistricts import subdistrict_files
from panelsae.simulation.susenas import susenas_files


def scenario_contents(settings: SimulationSettings) -> Iterator[tuple[str, bytes]]:
    """Each file's name and bytes, one file at a time."""
    if settings.scenario == "subdistricts":
        return subdistrict_files(settings)
    if settings.scenario == "susenas":
        return susenas_files(settings)
    design = {"demo": DEMO, "national": NATIONAL}[settings.scenario]
    return survey_files(design.adjusted(settings), settings.seed)


def write_scenario(settings: SimulationSettings, folder: Path) -> None:
    """Write a scenario's files straight into `folder`, whatever `settings.folder` says."""
    for name, content in scenario_contents(settings):
        with replacing(folder / name) as scratch:
            scratch.write_bytes(content)
