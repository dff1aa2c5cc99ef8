from panelsae.artifacts.cleaning import RECORDS
from panelsae.artifacts.reading import AREAS
from panelsae.cleaning.concordance import Geography, read_concordance
from panelsae.cleaning.period import clean_period
from panelsae.config.areas import SplitRule
from panelsae.config.microdata import RawFile, RecordNeeds
from panelsae.config.tables import TableFile
from panelsae.periods import Frequency
from panelsae.runner.job import Job


def run(job: Job) -> None:
    known = job.read_table("areas", AREAS)["area"].tolist()
    table = job.setting("concordance", TableFile | None)
    frequency = job.setting("frequency", Frequency | None)
    concordance = read_concordance(table, known, frequency) if table else None
    records, report = clean_period(
        job.wildcards["period"],
        job.setting("files", list[RawFile]),
        Geography(known, concordance, job.setting("splits", SplitRule)),
        frequency,
        job.setting("needs", RecordNeeds),
    )
    job.write_table("records", RECORDS, records)
    job.write_record("report", report)
