from panelsae.artifacts.benchmarking import BenchmarkRecord
from panelsae.artifacts.group_files import GROUP_FIGURES, as_finest, read_results, write_results
from panelsae.artifacts.groups import Finest, GroupResults
from panelsae.benchmarking.groups.tables import remainder_groups
from panelsae.runner.job import Job


def run(job: Job) -> None:
    outer = _read(job, "outer") if job.inputs("outer_report") else None
    record = job.read_record("benchmark", BenchmarkRecord)
    write_results(job.output, *remainder_groups(_read(job, "inner"), outer, record))


def _read(job: Job, which: str) -> tuple[GroupResults, Finest]:
    finest = as_finest(job.read_table(f"{which}_finest", GROUP_FIGURES))
    return read_results(lambda role: job.input(f"{which}_{role}")), finest
