from urllib.parse import unquote

from panelsae.estimation.fitting import fit_province
from panelsae.estimation.jobs import read_task, write_fit
from panelsae.runner.job import Job


def run(job: Job) -> None:
    write_fit(job, fit_province(read_task(job), unquote(job.wildcards["province"])))
