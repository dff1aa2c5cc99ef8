from panelsae.artifacts.reading import AREAS, AUXILIARY
from panelsae.config.tables import TableFile
from panelsae.periods import Frequency
from panelsae.reading.areas import read_auxiliary
from panelsae.runner.job import Job


def run(job: Job) -> None:
    auxiliary = read_auxiliary(
        job.setting("table", TableFile),
        job.read_table("areas", AREAS),
        job.setting("frequency", Frequency),
    )
    job.write_table("auxiliary", AUXILIARY, auxiliary)
