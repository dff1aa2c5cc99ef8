from panelsae.artifacts.geography import BOUNDARIES
from panelsae.artifacts.reading import AREAS
from panelsae.config.boundaries import BoundaryFile
from panelsae.geography.boundaries import read_boundaries
from panelsae.runner.job import Job


def run(job: Job) -> None:
    codes = job.read_table("areas", AREAS)["area"]
    boundaries = read_boundaries(job.setting("boundaries", BoundaryFile), codes)
    job.write_table("boundaries", BOUNDARIES, boundaries)
