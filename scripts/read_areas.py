from panelsae.config.tables import TableFile
from panelsae.pipeline.job import Job
from panelsae.reading.areas import read_areas
from panelsae.reading.artifacts import AREAS


def run(job: Job) -> None:
    job.write_table("areas", AREAS, read_areas(job.setting("table", TableFile)))
