from pathlib import Path

from panelsae.config.simulation import SimulationSettings
from panelsae.runner.job import Job
from panelsae.simulation.scenarios import scenario_contents


def run(job: Job) -> None:
    settings = job.setting("simulation", SimulationSettings)
    scratch = job.outputs("files")
    for name, content in scenario_contents(settings):
        scratch[Path(settings.folder, name)].write_bytes(content)
