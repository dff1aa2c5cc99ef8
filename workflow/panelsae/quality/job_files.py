"""Read the many inputs of the job that compiles the figures."""

from pathlib import Path

from panelsae.benchmarking.job_files import read_benchmarked
from panelsae.estimation.artifacts import PREDICTIONS, RESIDUALS
from panelsae.estimation.records import FitRecord
from panelsae.pipeline.job import Job
from panelsae.quality.compilation import Published
from panelsae.quality.diagnostics import IndicatorResults
from panelsae.quality.previous import PreviousFiles
from panelsae.quality.published import PUBLISHED_TABLES
from panelsae.quality.records import PreviousRelease
from panelsae.survey.records import DirectReport, UnitsReport


def read_indicators(job: Job) -> dict[str, IndicatorResults]:
    """Each role lists its files in the order of the indicators."""
    benchmarked = read_benchmarked(job)
    fits, direct = job.read_records("fit", FitRecord), job.read_records("direct", DirectReport)
    from_records = job.setting("from_records", list[str])
    units = dict(zip(from_records, job.read_records("units", UnitsReport), strict=True))
    return {
        name: IndicatorResults(
            benchmarked=benchmarked[at],
            fit=fits[at],
            predictions=PREDICTIONS.read(job.inputs("predictions")[at]),
            residuals=RESIDUALS.read(job.inputs("residuals")[at]),
            direct=direct[at],
            units=units.get(name),
        )
        for at, name in enumerate(job.setting("indicators", list[str]))
    }


def read_previous(job: Job) -> Published | None:
    files: PreviousFiles | None = job.setting("previous", PreviousFiles | None)
    if files is None:
        return None
    return Published(
        PreviousRelease(period=files.period, version=files.version),
        {
            table.name: table.read(Path(files.tables[table.name]))
            for table in PUBLISHED_TABLES
            if table.name in files.tables
        },
    )
