from panelsae.artifacts.benchmarking import BENCHMARKED, read_benchmarked
from panelsae.artifacts.estimation import PREDICTIONS, RESIDUALS, FitRecord
from panelsae.artifacts.survey import DirectReport
from panelsae.benchmarking.remainders import (
    benchmarked_remainder,
    remainder_predictions,
    remainder_record,
    remainder_residuals,
)
from panelsae.runner.job import Job


def run(job: Job) -> None:
    is_within = bool(job.inputs("outer_report"))
    outer = read_benchmarked(lambda role: job.input(f"outer_{role}")) if is_within else None
    found = benchmarked_remainder(read_benchmarked(lambda role: job.input(f"inner_{role}")), outer)
    predictions = remainder_predictions(
        found.estimates,
        job.read_table("inner_predictions", PREDICTIONS),
        job.read_optional_table("outer_predictions", PREDICTIONS),
    )
    for role, artifact in BENCHMARKED.items():
        job.write_table(role, artifact, getattr(found, role))
    job.write_record("report", found.record)
    job.write_table("predictions", PREDICTIONS, predictions)
    job.write_table("residuals", RESIDUALS, remainder_residuals(found.estimates))
    job.write_record("fit", remainder_record(job.read_record("inner_fit", FitRecord)))
    direct = job.read_record("inner_direct", DirectReport)
    job.write_record("direct", direct.model_copy(update={"notes": []}))
