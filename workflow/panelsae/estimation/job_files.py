"""What the jobs that fit a model read and write."""

from panelsae.choice.records import SelectionRecord
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Kind
from panelsae.estimation.artifacts import ERROR_COVARIANCE, PREDICTIONS, RESIDUALS
from panelsae.estimation.fitting import IndicatorFit
from panelsae.estimation.task import Task
from panelsae.geography.artifacts import NEIGHBOURS
from panelsae.pipeline.job import Job
from panelsae.reading.artifacts import AREAS, AUXILIARY
from panelsae.survey.artifacts import COVARIANCE, DIRECT, UNITS


def read_task(job: Job) -> Task:
    selection = job.read_record("selection", SelectionRecord) if job.inputs("selection") else None
    return Task(
        indicator=job.wildcards["indicator"],
        kind=job.setting("kind", Kind),
        covariates=selection.used if selection else job.setting("covariates", list[str]),
        model=job.setting("model", ModelSettings),
        areas=job.read_table("areas", AREAS),
        direct=job.read_table("direct", DIRECT),
        covariance=job.read_table("covariance", COVARIANCE),
        units=job.read_optional_table("units", UNITS),
        auxiliary=job.read_optional_table("auxiliary", AUXILIARY),
        neighbours=job.read_optional_table("neighbours", NEIGHBOURS),
        selection=selection,
    )


def write_fit(job: Job, fit: IndicatorFit) -> None:
    job.write_table("predictions", PREDICTIONS, fit.predictions)
    job.write_table("error_covariance", ERROR_COVARIANCE, fit.error_covariance)
    job.write_table("residuals", RESIDUALS, fit.residuals)
    job.write_record("report", fit.record)
