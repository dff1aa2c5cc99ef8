from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.jobs import read_task, write_fit
from panelsae.runner.job import Job


def run(job: Job) -> None:
    write_fit(job, fit_indicator(read_task(job), workers=job.threads))
