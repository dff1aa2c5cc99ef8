from panelsae.choice.comparison import assess
from panelsae.estimation.job_files import read_task
from panelsae.pipeline.job import Job


def run(job: Job) -> None:
    job.write_record("assessment", assess(read_task(job), job.setting("label", str)))
