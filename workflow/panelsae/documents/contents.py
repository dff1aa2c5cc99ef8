"""All that the documents may draw on. The figures are the published ones, so what is withheld
from the CSV files is withheld everywhere.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from panelsae.artifacts.fingerprint import FINGERPRINTED, fingerprint
from panelsae.artifacts.geography import BOUNDARIES
from panelsae.artifacts.published import ALL_TABLES
from panelsae.artifacts.quality import QualityReport
from panelsae.artifacts.reading import AREAS
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.documents.amounts import Amounts
from panelsae.documents.edition import Edition
from panelsae.runner.job import Job


@dataclass(frozen=True)
class ReleaseContents:
    """`tables` are the published tables by name, and `wordings` the indicators in order."""

    edition: Edition
    wordings: Mapping[str, Wording]
    tables: Mapping[str, pd.DataFrame]
    areas: pd.DataFrame
    boundaries: pd.DataFrame | None

    @cached_property
    def amounts(self) -> dict[str, Amounts]:
        return {
            key: Amounts.of(
                key,
                self.edition.quality.indicators[key].kind,
                wording,
                self.edition.words,
                self.rows("estimates", key)["estimate"],
                self.edition.quality.indicators[key].benchmark.statistic,
            )
            for key, wording in self.wordings.items()
        }

    def rows(self, table: str, indicator: str) -> pd.DataFrame:
        return self.tables[table].loc[self.tables[table]["indicator"] == indicator]


def read_contents(job: Job) -> ReleaseContents:
    files = {table: job.input(table.name) for table in ALL_TABLES if job.inputs(table.name)}
    edition = Edition(
        job.setting("release", ReleaseSettings),
        job.read_record("quality", QualityReport),
        fingerprint(file for file in files.values() if file.name in FINGERPRINTED),
    )
    return ReleaseContents(
        edition,
        job.setting("wordings", dict[str, Wording]),
        {table.name: table.read(file) for table, file in files.items()},
        job.read_table("areas", AREAS),
        job.read_optional_table("boundaries", BOUNDARIES),
    )
