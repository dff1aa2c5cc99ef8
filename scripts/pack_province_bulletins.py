from panelsae.pipeline.job import Job
from panelsae.release.archive import write_archive


def run(job: Job) -> None:
    write_archive(job.inputs("bulletins"), job.output("archive"))
