from panelsae.config.boundaries import BoundaryFile
from panelsae.geography.artifacts import BOUNDARIES
from panelsae.geography.boundaries import read_boundaries
from panelsae.pipeline.job import Job
from panelsae.reading.artifacts import AREAS


def run(job: Job) -> None:
    codes = job.read_table("areas", AREAS)["area"]
    boundaries = read_boundaries(job.setting("boundaries", BoundaryFile), codes)
    job.write_table("boundaries", BOUNDARIES, boundaries)
