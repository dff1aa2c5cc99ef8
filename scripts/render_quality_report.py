from panelsae.documents.contents import read_contents
from panelsae.documents.pdf import import_typesetter
from panelsae.documents.quality_report import render_quality_report
from panelsae.runner.job import Job

import_typesetter()


def run(job: Job) -> None:
    job.output("report").write_bytes(render_quality_report(read_contents(job)))
