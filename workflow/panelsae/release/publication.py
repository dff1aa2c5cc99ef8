"""All that the documents may draw on. The figures are the published ones, so what is withheld
from the CSV files is withheld everywhere.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from panelsae.audit.fingerprint import FINGERPRINTED, fingerprint
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.geography.artifacts import BOUNDARIES
from panelsae.pipeline.job import Job
from panelsae.quality.published import PUBLISHED_TABLES
from panelsae.quality.records import QualityReport
from panelsae.reading.artifacts import AREAS
from panelsae.release.amounts import Amounts
from panelsae.release.edition import Edition


@dataclass(frozen=True)
class Publication:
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
            )
            for key, wording in self.wordings.items()
        }

    def rows(self, table: str, indicator: str) -> pd.DataFrame:
        return self.tables[table].loc[self.tables[table]["indicator"] == indicator]


def read_publication(job: Job) -> Publication:
    files = {table: job.input(table.name) for table in PUBLISHED_TABLES}
    edition = Edition(
        job.setting("release", ReleaseSettings),
        job.read_record("quality", QualityReport),
        fingerprint(file for file in files.values() if file.name in FINGERPRINTED),
    )
    return Publication(
        edition,
        job.setting("wordings", dict[str, Wording]),
        {table.name: table.read(file) for table, file in files.items()},
        job.read_table("areas", AREAS),
        job.read_optional_table("boundaries", BOUNDARIES),
    )
