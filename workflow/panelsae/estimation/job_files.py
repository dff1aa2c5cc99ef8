"""What the jobs that fit a model read and write."""

from typing import Literal

from panelsae.config.model import ModelSettings
from panelsae.estimation.artifacts import ERROR_COVARIANCE, PREDICTIONS, RESIDUALS
from panelsae.estimation.fitting import IndicatorFit
from panelsae.estimation.task import Task
from panelsae.geography.artifacts import NEIGHBOURS
from panelsae.pipeline.job import Job
from panelsae.reading.artifacts import AREAS, AUXILIARY
from panelsae.survey.artifacts import COVARIANCE, DIRECT, UNITS


def read_task(job: Job) -> Task:
    return Task(
        indicator=job.wildcards["indicator"],
        kind=job.setting("kind", Literal["rate", "mean"]),
        covariates=job.setting("covariates", list[str]),
        model=job.setting("model", ModelSettings),
        areas=job.read_table("areas", AREAS),
        direct=job.read_table("direct", DIRECT),
        covariance=job.read_table("covariance", COVARIANCE),
        units=job.read_optional_table("units", UNITS),
        auxiliary=job.read_optional_table("auxiliary", AUXILIARY),
        neighbours=job.read_optional_table("neighbours", NEIGHBOURS),
    )


def write_fit(job: Job, fit: IndicatorFit) -> None:
    job.write_table("predictions", PREDICTIONS, fit.predictions)
    job.write_table("error_covariance", ERROR_COVARIANCE, fit.error_covariance)
    job.write_table("residuals", RESIDUALS, fit.residuals)
    job.write_record("report", fit.record)
