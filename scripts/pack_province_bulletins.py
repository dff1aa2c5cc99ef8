from panelsae.files import write_archive
from panelsae.runner.job import Job


def run(job: Job) -> None:
    write_archive(job.inputs("bulletins"), job.output("archive"))
