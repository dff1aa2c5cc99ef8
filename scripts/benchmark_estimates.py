import logging

from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.job_files import write_benchmarked
from panelsae.benchmarking.tables import read_denominators, read_official
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.survey import Kind
from panelsae.errors import raise_problems
from panelsae.estimation.artifacts import ERROR_COVARIANCE, PREDICTIONS
from panelsae.periods import sorted_periods
from panelsae.pipeline.job import Job
from panelsae.reading.artifacts import AREAS
from panelsae.reading.populations import oversized_samples
from panelsae.survey.artifacts import COVARIANCE, COVARIANCE_PROVINCES, DIRECT, DIRECT_PROVINCES


def run(job: Job) -> None:
    kind, settings = job.setting("kind", Kind), job.setting("benchmark", BenchmarkSettings)
    areas, predictions = job.read_table("areas", AREAS), job.read_table("predictions", PREDICTIONS)
    periods = sorted_periods(predictions["period"])
    official, denominators = settings.official, settings.denominators
    inputs = BenchmarkInputs(
        areas=areas,
        predictions=predictions,
        direct=job.read_table("direct", DIRECT),
        error_covariance=job.read_table("error_covariance", ERROR_COVARIANCE),
        direct_provinces=job.read_table("provinces", DIRECT_PROVINCES),
        province_covariance=job.read_table("province_covariance", COVARIANCE_PROVINCES),
        covariance=job.read_table("covariance", COVARIANCE),
        official=read_official(official, areas, periods, kind) if official else None,
        denominators=read_denominators(denominators, areas, periods) if denominators else None,
    )
    if denominators and inputs.denominators is not None:
        raise_problems(
            oversized_samples(inputs.denominators, inputs.direct, areas, denominators.file)
        )
    benchmarked = benchmark(
        inputs, kind, settings, minimum_respondents=job.setting("minimum_respondents", int)
    )
    for note in benchmarked.record.notes:
        logging.getLogger("panelsae").warning(note.reason)
    write_benchmarked(job, benchmarked)
