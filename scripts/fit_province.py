from urllib.parse import unquote

from panelsae.estimation.fitting import fit_province
from panelsae.estimation.job_files import read_task, write_fit
from panelsae.pipeline.job import Job


def run(job: Job) -> None:
    write_fit(job, fit_province(read_task(job), unquote(job.wildcards["province"])))
