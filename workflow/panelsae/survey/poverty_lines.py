"""Person records with each one's poverty line, where the lines come from a table."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelsae.artifacts.reading import AREAS
from panelsae.cells import positions
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.reading.poverty_lines import read_lines
from panelsae.runner.job import Job
from panelsae.survey.persons import LINE, RecordFiles, Records


class WithLines(Mapping[str, pd.DataFrame]):
    """`lines` has area, period and line."""

    def __init__(self, records: Records, lines: pd.DataFrame) -> None:
        self._records, self._lines = records, lines

    def __getitem__(self, period: str) -> pd.DataFrame:
        records, lines = self._records[period], self._lines[self._lines["period"] == period]
        row = positions(pd.Index(lines["area"]), records["area"])
        return records.assign(**{LINE: lines["line"].reset_index(drop=True).reindex(row).array})

    def __iter__(self) -> Iterator[str]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)


def measured_records(job: Job, measure: Measure) -> Records:
    """A job's records, ready for `measure`."""
    records = RecordFiles(job.setting("periods", list[str]), job.inputs("records"))
    if not isinstance(measure.line, TableFile):
        return records
    areas = job.read_table("areas", AREAS)
    return WithLines(records, read_lines(measure.line, areas, list(records)))
