from panelsae.artifacts.reading import AREAS
from panelsae.config.tables import TableFile
from panelsae.reading.areas import read_areas
from panelsae.runner.job import Job


def run(job: Job) -> None:
    areas = read_areas(job.setting("table", TableFile), job.setting("levels", list[str]))
    job.write_table("areas", AREAS, areas)
