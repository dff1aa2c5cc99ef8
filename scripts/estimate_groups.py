from panelsae.artifacts.groups import GROUP_DIRECT, GroupSample
from panelsae.artifacts.reading import AREAS
from panelsae.config.groups import Conditions
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.periods import Frequency
from panelsae.runner.job import Job
from panelsae.survey.groups import estimate_groups
from panelsae.survey.persons import RecordFiles
from panelsae.survey.totals import read_totals


def run(job: Job) -> None:
    areas, direct = job.read_table("areas", AREAS), job.setting("direct", DirectSettings)
    table, sample = estimate_groups(
        RecordFiles(job.setting("periods", list[str]), job.inputs("records")),
        areas,
        job.setting("measure", Measure),
        job.setting("conditions", Conditions),
        job.setting("rotation", str),
        design=job.setting("design", DesignSettings),
        direct=direct,
        totals=read_totals(direct, areas, job.setting("frequency", Frequency | None)),
        outer=next((each.crossing for each in job.read_records("outer", GroupSample)), None),
    )
    job.write_table("direct", GROUP_DIRECT, table)
    job.write_record("sample", sample)
