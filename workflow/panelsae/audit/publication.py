"""publication.json, which makes a copy of a release a version and chains it to the one before."""

import re
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, Field

from panelsae.audit.formats import Versioned, read_versioned
from panelsae.audit.manifest import MANIFEST
from panelsae.files import sha256_of
from panelsae.periods import parse_period

PUBLICATION = "publication.json"


class Link(BaseModel):
    """An earlier version. Its manifest holds the hashes of all its other files."""

    period: str
    version: int
    manifest_sha256: str
    publication_sha256: str

    def folder(self, published: Path) -> Path:
        return published / self.period / f"v{self.version}"


class Publication(Versioned):
    """`previous` is the period's last version; for a first version, the last earlier period's.

    `reason` is a person's, and `changes` say what was found to differ from `previous`.
    `dated_tables` hash each period's rows of the user's tables, for the next version's clearance.
    """

    format: int = 1
    period: str
    version: int
    published_at: datetime
    reason: str | None
    manifest_sha256: str
    previous: Link | None
    changes: list[str] = Field(default_factory=list)
    dated_tables: dict[str, dict[str, str]] = Field(default_factory=dict)


def read_publication(folder: Path) -> Publication:
    return read_versioned(folder / PUBLICATION, Publication)


def link_to(folder: Path) -> Link:
    return Link(
        period=folder.parent.name,
        version=version_of(folder),
        manifest_sha256=sha256_of(folder / MANIFEST),
        publication_sha256=sha256_of(folder / PUBLICATION),
    )


def version_of(folder: Path) -> int:
    return int(folder.name.removeprefix("v"))


def is_version(folder: Path) -> bool:
    """Whether a folder lies as <period>/v<n>."""
    try:
        label = str(parse_period(folder.parent.name))
    except ValueError:
        return False
    return label == folder.parent.name and re.fullmatch(r"v[1-9]\d*", folder.name) is not None


def published_versions(published: Path, until: str | None = None) -> list[Path]:
    """The versions' folders, by period and then by number, up to and with the period `until`."""
    folders = [folder for folder in published.glob("*/v*/") if is_version(folder)]
    if until is not None:
        folders = [each for each in folders if _end(each.parent.name) <= _end(until)]
    return sorted(folders, key=lambda folder: (_end(folder.parent.name), version_of(folder)))


def in_order_of_publishing(published: Path) -> list[Path]:
    """A correction of an earlier period can be the last."""
    return sorted(published_versions(published), key=_published_at)


def _published_at(folder: Path) -> datetime:
    return read_publication(folder).published_at


def _end(label: str) -> float:
    """Orders periods even where the survey's frequency has changed."""
    period = parse_period(label)
    return period.year + period.part / period.per_year
