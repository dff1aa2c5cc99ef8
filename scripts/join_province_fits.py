from panelsae.estimation.artifacts import ERROR_COVARIANCE, PREDICTIONS, RESIDUALS
from panelsae.estimation.fitting import IndicatorFit, joined
from panelsae.estimation.job_files import write_fit
from panelsae.estimation.records import FitRecord
from panelsae.pipeline.job import Job


def run(job: Job) -> None:
    parts = map(
        IndicatorFit,
        map(PREDICTIONS.read, job.inputs("predictions")),
        map(ERROR_COVARIANCE.read, job.inputs("error_covariance")),
        map(RESIDUALS.read, job.inputs("residuals")),
        job.read_records("report", FitRecord),
    )
    write_fit(job, joined(list(parts)))
