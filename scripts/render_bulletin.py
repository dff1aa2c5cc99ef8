from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.contents import read_contents
from panelsae.documents.pdf import import_typesetter
from panelsae.runner.job import Job

import_typesetter()


def run(job: Job) -> None:
    job.output("bulletin").write_bytes(render_bulletin(read_contents(job)))
