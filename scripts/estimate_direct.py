from panelsae.artifacts.reading import AREAS
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.periods import Frequency
from panelsae.runner.job import Job
from panelsae.survey.direct import estimate_direct, write_direct
from panelsae.survey.persons import RecordFiles
from panelsae.survey.totals import read_totals


def run(job: Job) -> None:
    areas, direct = job.read_table("areas", AREAS), job.setting("direct", DirectSettings)
    estimates = estimate_direct(
        RecordFiles(job.setting("periods", list[str]), job.inputs("records")),
        areas,
        job.setting("measure", Measure),
        job.setting("rotation", str),
        job.setting("design", DesignSettings),
        direct,
        read_totals(direct, areas, job.setting("frequency", Frequency | None)),
    )
    write_direct(job, estimates)
