import logging

from panelsae.cleaning.departures import find_departures
from panelsae.cleaning.records import CleaningReport
from panelsae.config.quality import QualitySettings
from panelsae.geography.artifacts import NEIGHBOURS
from panelsae.geography.records import NeighbourReport
from panelsae.pipeline.job import Job
from panelsae.quality.compilation import ReleaseContext, compile_figures
from panelsae.quality.earlier_stages import InputReports
from panelsae.quality.job_files import read_indicators, read_previous
from panelsae.quality.published import PUBLISHED_TABLES
from panelsae.reading.artifacts import AREAS
from panelsae.survey.records import RotationReport


def run(job: Job) -> None:
    context = ReleaseContext(
        period=job.setting("period", str),
        areas=job.read_table("areas", AREAS),
        settings=job.setting("quality", QualitySettings),
        neighbours=job.read_table("neighbours", NEIGHBOURS),
        previous=read_previous(job),
    )
    cleaning = job.read_records("cleaning", CleaningReport)
    reports = InputReports(
        cleaning=cleaning,
        departures=find_departures(cleaning),
        rotation=next(iter(job.read_records("rotation", RotationReport)), None),
        neighbours=job.read_record("neighbour_report", NeighbourReport),
    )
    tables, report = compile_figures(context, read_indicators(job), reports)
    for table in PUBLISHED_TABLES:
        table.write(tables[table.name], job.output(table.name))
    job.write_record("quality", report)
    for gate in report.gates:
        if gate.status != "pass":
            logging.getLogger("panelsae").warning(
                "Gate %s %ss for %s. %s",
                gate.code,
                gate.status,
                gate.indicator or "the input",
                gate.reason,
            )
