"""The simulated scenarios and their files. The Snakefile reads this, so it imports no numpy."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from panelsae.config.simulation import SimulationSettings
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.pipeline.files import replacing
from panelsae.simulation.design import DEMO, NATIONAL, SurveyDesign
from panelsae.simulation.susenas_rounds import susenas_names

Contents = Iterator[tuple[str, bytes]]


@dataclass(frozen=True)
class Scenario:
    """`names` lists the files that `contents` yields. Only `contents` may import numpy."""

    names: Callable[[SimulationSettings], list[str]]
    contents: Callable[[SimulationSettings], Contents]


def _labour_force_survey(design: SurveyDesign) -> Scenario:
    def names(settings: SimulationSettings) -> list[str]:
        persons = [f"sakernas_{period}.csv" for period in design.adjusted(settings).periods]
        return ["areas.csv", "areas.geojson", "auxiliary.csv", "truth.csv", *persons]

    def contents(settings: SimulationSettings) -> Contents:
        from panelsae.simulation.sakernas import survey_files

        return survey_files(design.adjusted(settings), settings.seed)

    return Scenario(names, contents)


def _subdistricts(settings: SimulationSettings) -> Contents:
    from panelsae.simulation.subdistricts import subdistrict_files

    return subdistrict_files(settings)


def _susenas(settings: SimulationSettings) -> Contents:
    from panelsae.simulation.susenas import susenas_files

    return susenas_files(settings)


_SUBDISTRICT_FILES = ["areas.csv", "areas.geojson", "auxiliary.csv", "direct.csv", "truth.csv"]

SCENARIOS = {
    "demo": _labour_force_survey(DEMO),
    "national": _labour_force_survey(NATIONAL),
    "subdistricts": Scenario(lambda settings: _SUBDISTRICT_FILES, _subdistricts),
    "susenas": Scenario(susenas_names, _susenas),
}


def scenario_files(settings: SimulationSettings) -> list[str]:
    """The paths of a scenario's files, relative to the project folder."""
    names = _scenario(settings).names(settings)
    return [str(PurePosixPath(settings.folder, name)) for name in names]


def scenario_contents(settings: SimulationSettings) -> Contents:
    """Each file's name and bytes, one file at a time."""
    return _scenario(settings).contents(settings)


def write_scenario(settings: SimulationSettings, folder: Path) -> None:
    """Write a scenario's files straight into `folder`, whatever `settings.folder` says."""
    for name, content in scenario_contents(settings):
        with replacing(folder / name) as scratch:
            scratch.write_bytes(content)


def _scenario(settings: SimulationSettings) -> Scenario:
    if settings.scenario not in SCENARIOS:
        cause = f"there is no scenario '{settings.scenario}'."
        remedy = f"Choose from {listing(SCENARIOS)}.{suggestion(settings.scenario, SCENARIOS)}"
        raise InputError(Problem("config, simulate.scenario", cause, remedy))
    return SCENARIOS[settings.scenario]
