from panelsae.artifacts.reading import AREAS
from panelsae.config.survey import DirectSettings, Kind
from panelsae.periods import Frequency
from panelsae.runner.job import Job
from panelsae.survey.direct import write_direct
from panelsae.survey.direct_table import read_direct


def run(job: Job) -> None:
    estimates = read_direct(
        job.setting("direct", DirectSettings),
        job.setting("kind", Kind),
        job.read_table("areas", AREAS),
        job.setting("periods", list[str]),
        job.setting("frequency", Frequency | None),
    )
    write_direct(job, estimates)
