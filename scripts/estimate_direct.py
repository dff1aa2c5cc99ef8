from panelsae.artifacts.reading import AREAS
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.periods import Frequency
from panelsae.runner.job import Job
from panelsae.survey.direct import estimate_direct, write_direct
from panelsae.survey.poverty_lines import measured_records
from panelsae.survey.totals import read_totals


def run(job: Job) -> None:
    areas, direct = job.read_table("areas", AREAS), job.setting("direct", DirectSettings)
    measure = job.setting("measure", Measure)
    estimates = estimate_direct(
        measured_records(job, measure),
        areas,
        measure,
        job.setting("rotation", str),
        job.setting("design", DesignSettings),
        direct,
        read_totals(direct, areas, job.setting("frequency", Frequency | None)),
    )
    write_direct(job, estimates)
