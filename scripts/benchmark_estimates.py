import logging

from panelsae.artifacts.benchmarking import BENCHMARKED, read_benchmarked
from panelsae.artifacts.estimation import ERROR_COVARIANCE, PREDICTIONS, as_prediction
from panelsae.artifacts.reading import AREAS
from panelsae.artifacts.survey import (
    COVARIANCE,
    COVARIANCE_PROVINCES,
    COVARIANCE_TOTAL,
    DENOMINATOR_COVARIANCE,
    DIRECT,
    DIRECT_PROVINCES,
    DIRECT_TOTAL,
)
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.groups.user_tables import area_sizes, official_figures
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.populations import read_populations
from panelsae.benchmarking.user_tables import read_denominators
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule
from panelsae.config.survey import IncomeStatistic, Kind
from panelsae.periods import sorted_periods
from panelsae.runner.job import Job


def run(job: Job) -> None:
    kind, settings = job.setting("kind", Kind), job.setting("benchmark", BenchmarkSettings)
    areas, predictions = job.read_table("areas", AREAS), job.read_table("predictions", PREDICTIONS)
    periods = sorted_periods(predictions["period"])
    official, by_group = settings.official, job.setting("by_group", bool)
    denominators, populations = (
        area_sizes(read, file, areas, periods, by_group) if file else None
        for read, file in (
            (read_denominators, settings.denominators),
            (read_populations, settings.populations),
        )
    )
    is_within = bool(job.inputs("outer_report"))
    inputs = BenchmarkInputs(
        areas=areas,
        prediction=as_prediction(predictions, job.read_table("error_covariance", ERROR_COVARIANCE)),
        direct=job.read_table("direct", DIRECT),
        direct_provinces=job.read_table("provinces", DIRECT_PROVINCES),
        province_covariance=job.read_table("province_covariance", COVARIANCE_PROVINCES),
        covariance=job.read_table("covariance", COVARIANCE),
        direct_total=job.read_table("total", DIRECT_TOTAL),
        total_covariance=job.read_table("total_covariance", COVARIANCE_TOTAL),
        official=official_figures(official, areas, periods, kind, by_group) if official else None,
        denominators=denominators,
        populations=populations,
        outer=read_benchmarked(lambda role: job.input(f"outer_{role}")) if is_within else None,
        whole_persons=job.setting("whole_persons", bool),
        denominator_covariance=job.read_table("denominator_covariance", DENOMINATOR_COVARIANCE),
    )
    benchmarked = benchmark(
        inputs,
        kind,
        settings,
        disclosure=job.setting("disclosure", DisclosureRule),
        statistic=job.setting("statistic", IncomeStatistic | None),
    )
    for note in benchmarked.record.notes:
        logging.getLogger("panelsae").warning(note.reason)
    for role, artifact in BENCHMARKED.items():
        job.write_table(role, artifact, getattr(benchmarked, role))
    job.write_record("report", benchmarked.record)
