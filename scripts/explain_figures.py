from panelsae.audit.decomposition import figure_parts
from panelsae.audit.evidence import Evidence
from panelsae.audit.gathering import Sample, indicator_evidence
from panelsae.benchmarking.artifacts import ESTIMATES
from panelsae.cleaning.records import CleaningReport
from panelsae.estimation.artifacts import PREDICTIONS
from panelsae.pipeline.job import Job
from panelsae.quality.published import ESTIMATES_CSV, REVISIONS_CSV
from panelsae.quality.records import QualityReport
from panelsae.survey.artifacts import UNITS
from panelsae.survey.records import UnitsReport


def run(job: Job) -> None:
    quality = job.read_record("quality", QualityReport)
    published = ESTIMATES_CSV.read(job.input("published"))
    revisions = REVISIONS_CSV.read(job.input("revisions"))
    minimum = quality.rules.minimum_respondents
    indicators = {}
    for position, name in enumerate(job.setting("indicators", list[str])):
        own = published[published["indicator"] == name]
        parts = figure_parts(
            own,
            revisions[revisions["indicator"] == name],
            PREDICTIONS.read(job.inputs("predictions")[position]),
            ESTIMATES.read(job.inputs("benchmarked")[position]),
            quality.period,
        )
        sample = _sample(job, name)
        indicators[name] = indicator_evidence(parts, own, quality.indicators[name], sample, minimum)
    evidence = Evidence(minimum_respondents=minimum, indicators=indicators)
    job.output("evidence").write_text(evidence.model_dump_json() + "\n", encoding="utf-8")


def _sample(job: Job, indicator: str) -> Sample | None:
    from_records = job.setting("from_records", list[str])
    if indicator not in from_records:
        return None
    position = from_records.index(indicator)
    return Sample(
        job.read_records("cleaning", CleaningReport),
        UNITS.read(job.inputs("units")[position]),
        job.read_records("unit_reports", UnitsReport)[position],
    )
