import logging

from panelsae.artifacts.benchmarking import read_benchmarked
from panelsae.artifacts.group_files import (
    GROUP_FIGURES,
    GROUP_PREDICTIONS,
    as_finest,
    as_fitted,
    write_results,
)
from panelsae.artifacts.groups import GROUP_DIRECT, GroupModel, GroupSample
from panelsae.artifacts.reading import AREAS
from panelsae.benchmarking.groups.inputs import GroupInputs
from panelsae.benchmarking.groups.tables import benchmark_groups
from panelsae.benchmarking.groups.user_tables import read_group_tables
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule
from panelsae.runner.job import Job


def run(job: Job) -> None:
    areas, sample = job.read_table("areas", AREAS), job.read_record("sample", GroupSample)
    predictions = job.read_table("predictions", GROUP_PREDICTIONS)
    fit = as_fitted(predictions, job.read_record("model", GroupModel))
    ungrouped = read_benchmarked(lambda role: job.input(f"own_{role}"))
    denominators, official = read_group_tables(
        job.setting("benchmark", BenchmarkSettings),
        ungrouped.record.kind,
        areas,
        list(fit.prediction.grid.axes["period"]),
        sample.crossing,
    )
    outer = job.read_optional_table("outer", GROUP_FIGURES)
    inputs = GroupInputs(
        areas=areas,
        ungrouped=ungrouped,
        fit=fit,
        direct=job.read_table("direct", GROUP_DIRECT),
        sample=sample,
        denominators=denominators,
        official=official,
        outer=None if outer is None else as_finest(outer),
        whole_persons=job.setting("whole_persons", bool),
        disclosure=job.setting("disclosure", DisclosureRule),
    )
    results, finest = benchmark_groups(inputs)
    for note in results.record.notes:
        logging.getLogger("panelsae").warning(note.reason)
    write_results(job.output, results, finest)
