from panelsae.artifacts.benchmarking import ESTIMATES
from panelsae.artifacts.cleaning import CleaningReport
from panelsae.artifacts.estimation import PREDICTIONS
from panelsae.artifacts.published import ESTIMATES_CSV, REVISIONS_CSV
from panelsae.artifacts.quality import QualityReport
from panelsae.artifacts.survey import UNITS, UnitsReport
from panelsae.audit.decomposition import figure_parts
from panelsae.audit.evidence import Evidence
from panelsae.audit.gathering import SampleReports, indicator_evidence
from panelsae.runner.job import Job


def run(job: Job) -> None:
    quality = job.read_record("quality", QualityReport)
    published = ESTIMATES_CSV.read(job.input("published"))
    revisions = REVISIONS_CSV.read(job.input("revisions"))
    minimum = quality.rules.minimum_respondents
    indicators = {}
    for position, name in enumerate(job.setting("indicators", list[str])):
        parts = figure_parts(
            published[published["indicator"] == name],
            revisions[revisions["indicator"] == name],
            PREDICTIONS.read(job.inputs("predictions")[position]),
            ESTIMATES.read(job.inputs("benchmarked")[position]),
            quality.period,
        )
        sample = _sample(job, name)
        indicators[name] = indicator_evidence(parts, quality.indicators[name], sample)
    evidence = Evidence(minimum_respondents=minimum, indicators=indicators)
    job.output("evidence").write_text(evidence.model_dump_json() + "\n", encoding="utf-8")


def _sample(job: Job, indicator: str) -> SampleReports | None:
    from_records = job.setting("from_records", list[str])
    if indicator not in from_records:
        return None
    position = from_records.index(indicator)
    return SampleReports(
        job.read_records("cleaning", CleaningReport),
        UNITS.read(job.inputs("units")[position]),
        job.read_records("unit_reports", UnitsReport)[position],
    )
