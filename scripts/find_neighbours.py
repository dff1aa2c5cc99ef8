import logging

from panelsae.artifacts.geography import BOUNDARIES, NEIGHBOURS
from panelsae.artifacts.reading import AREAS
from panelsae.config.boundaries import NeighbourSettings
from panelsae.geography.neighbours import find_neighbours
from panelsae.runner.job import Job


def run(job: Job) -> None:
    neighbours, report = find_neighbours(
        job.read_table("areas", AREAS),
        job.read_optional_table("boundaries", BOUNDARIES),
        job.setting("neighbours", NeighbourSettings),
    )
    for note in report.notes:
        logging.getLogger("panelsae").info(note)
    job.write_table("neighbours", NEIGHBOURS, neighbours)
    job.write_record("report", report)
