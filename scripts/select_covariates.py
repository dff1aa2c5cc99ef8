from panelsae.choice.selection import select_covariates
from panelsae.config.choice import SelectionSettings
from panelsae.estimation.job_files import read_task
from panelsae.pipeline.job import Job


def run(job: Job) -> None:
    settings = job.setting("selection", SelectionSettings)
    job.write_record("selection", select_covariates(read_task(job), settings))
