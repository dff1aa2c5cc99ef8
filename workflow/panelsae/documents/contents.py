"""All that the documents may draw on. The figures are the published ones, so what is withheld
from the CSV files is withheld everywhere.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from panelsae.artifacts.fingerprint import fingerprint
from panelsae.artifacts.geography import BOUNDARIES
from panelsae.artifacts.published import ALL_TABLES
from panelsae.artifacts.quality import QualityReport
from panelsae.artifacts.reading import AREAS
from panelsae.config.groups import Group
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.crossing import JOIN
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
    breakdowns: Mapping[str, Mapping[str, Group]] = field(default_factory=dict)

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

    def group_name(self, breakdown: str, group: str) -> str:
        """As it stands within a sentence."""
        words, names = self.edition.words, []
        for key, name in zip(breakdown.split(JOIN), group.split(JOIN), strict=True):
            given = self.breakdowns.get(key, {}).get(name)
            usual = words(f"group.{name}") if f"group.{name}" in words else name.replace("_", " ")
            names.append(words.text(given.title if given else None) or usual)
        return ", ".join(names)

    def rows(self, table: str, indicator: str) -> pd.DataFrame:
        return self.tables[table].loc[self.tables[table]["indicator"] == indicator]


def read_contents(job: Job) -> ReleaseContents:
    files = {table: job.input(table.name) for table in ALL_TABLES if job.inputs(table.name)}
    edition = Edition(
        job.setting("release", ReleaseSettings),
        job.read_record("quality", QualityReport),
        fingerprint(files.values()),
    )
    return ReleaseContents(
        edition,
        job.setting("wordings", dict[str, Wording]),
        {table.name: table.read(file) for table, file in files.items()},
        job.read_table("areas", AREAS),
        job.read_optional_table("boundaries", BOUNDARIES),
        job.setting("breakdowns", dict[str, dict[str, Group]]),
    )
