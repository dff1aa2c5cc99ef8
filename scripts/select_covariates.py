from panelsae.config.choice import SelectionSettings
from panelsae.estimation.jobs import read_task
from panelsae.estimation.selection.procedure import select_covariates
from panelsae.runner.job import Job


def run(job: Job) -> None:
    settings = job.setting("selection", SelectionSettings)
    job.write_record("selection", select_covariates(read_task(job), settings))
