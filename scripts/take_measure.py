from panelsae.artifacts.estimation import (
    RESIDUALS,
    SHARED_COVARIANCE,
    SHARED_PREDICTIONS,
    FitRecord,
    IndicatorFit,
)
from panelsae.artifacts.reading import AREAS
from panelsae.artifacts.survey import DIRECT
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Kind
from panelsae.estimation.jobs import write_fit
from panelsae.estimation.poverty import with_notes_of
from panelsae.estimation.surprises import with_contradictions
from panelsae.estimation.task import Task
from panelsae.runner.job import Job


def run(job: Job) -> None:
    name, kind = job.wildcards["indicator"], job.setting("kind", Kind)
    predictions = job.read_table("predictions", SHARED_PREDICTIONS)
    pairs = job.read_table("error_covariance", SHARED_COVARIANCE)
    fit = IndicatorFit.from_tables(
        predictions[predictions["indicator"] == name],
        pairs[pairs["indicator"] == name],
        job.read_table("residuals", RESIDUALS),
        with_notes_of(kind, job.read_record("report", FitRecord)),
    )
    areas, direct = job.read_table("areas", AREAS), job.read_table("direct", DIRECT)
    task = Task(name, kind, [], ModelSettings(), areas, direct)
    write_fit(job, with_contradictions(task, fit))
