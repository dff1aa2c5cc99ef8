from panelsae.estimation.jobs import read_task
from panelsae.estimation.selection.comparison import assess
from panelsae.runner.job import Job


def run(job: Job) -> None:
    job.write_record("assessment", assess(read_task(job), job.setting("label", str)))
