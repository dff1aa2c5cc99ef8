from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.job_files import read_task, write_fit
from panelsae.pipeline.job import Job


def run(job: Job) -> None:
    write_fit(job, fit_indicator(read_task(job), workers=job.threads))
