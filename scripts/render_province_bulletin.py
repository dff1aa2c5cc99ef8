from urllib.parse import unquote

from panelsae.pipeline.job import Job
from panelsae.release.bulletin import render_bulletin
from panelsae.release.publication import read_publication


def run(job: Job) -> None:
    province = unquote(job.wildcards["province"])
    job.output("bulletin").write_bytes(render_bulletin(read_publication(job), province))
