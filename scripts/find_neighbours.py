import logging

from panelsae.config.boundaries import NeighbourSettings
from panelsae.geography.artifacts import BOUNDARIES, NEIGHBOURS
from panelsae.geography.neighbours import find_neighbours
from panelsae.pipeline.job import Job
from panelsae.reading.artifacts import AREAS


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
