from panelsae.artifacts.estimation import (
    ERROR_COVARIANCE,
    PREDICTIONS,
    RESIDUALS,
    FitRecord,
    IndicatorFit,
)
from panelsae.estimation.fitting import joined
from panelsae.estimation.jobs import write_fit
from panelsae.runner.job import Job


def run(job: Job) -> None:
    parts = map(
        IndicatorFit.from_tables,
        map(PREDICTIONS.read, job.inputs("predictions")),
        map(ERROR_COVARIANCE.read, job.inputs("error_covariance")),
        map(RESIDUALS.read, job.inputs("residuals")),
        job.read_records("report", FitRecord),
    )
    write_fit(job, joined(list(parts)))
