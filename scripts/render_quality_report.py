from panelsae.pipeline.job import Job
from panelsae.release.publication import read_publication
from panelsae.release.quality_report import render_quality_report


def run(job: Job) -> None:
    job.output("report").write_bytes(render_quality_report(read_publication(job)))
