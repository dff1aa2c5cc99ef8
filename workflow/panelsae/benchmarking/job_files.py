"""An indicator's benchmarked tables as a job's files. A role is named as its field."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from panelsae.benchmarking import artifacts
from panelsae.benchmarking.benchmark import Benchmarked
from panelsae.benchmarking.records import BenchmarkRecord
from panelsae.pipeline.artifact import TableArtifact

if TYPE_CHECKING:
    from panelsae.pipeline.job import Job

TABLES: Mapping[str, TableArtifact] = {
    "estimates": artifacts.ESTIMATES,
    "provinces": artifacts.PROVINCES,
    "totals": artifacts.TOTALS,
    "changes": artifacts.CHANGES,
    "province_changes": artifacts.PROVINCE_CHANGES,
    "total_changes": artifacts.TOTAL_CHANGES,
}


def write_benchmarked(job: "Job", benchmarked: Benchmarked) -> None:
    for role, artifact in TABLES.items():
        job.write_table(role, artifact, getattr(benchmarked, role))
    job.write_record("report", benchmarked.record)


def read_benchmarked(job: "Job") -> list[Benchmarked]:
    """One for each indicator, in the order of the inputs."""
    return [
        Benchmarked(
            **{role: artifact.read(job.inputs(role)[at]) for role, artifact in TABLES.items()},
            record=record,
        )
        for at, record in enumerate(job.read_records("benchmark", BenchmarkRecord))
    ]
