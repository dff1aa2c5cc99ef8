"""Copy a release to published/<period>/v<n>: whole or not at all, and never over another.

Paths are relative to the working directory, which is the project folder.
"""

import os
import shutil
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from panelsae.audit.manifest import MANIFEST, RELEASES, Manifest, read_manifest
from panelsae.audit.publication import (
    PUBLICATION,
    Publication,
    link_to,
    published_versions,
    read_publication,
    version_of,
)
from panelsae.errors import Problem
from panelsae.files import sha256_of
from panelsae.production.clearance import clear_for_publishing, require_whole
from panelsae.runner.locks import project_locked
from panelsae.runner.outcomes import CorrectionError
from panelsae.runner.plan import Plan


@dataclass(frozen=True)
class PublishedVersion:
    """`is_new` is false where the release was there already."""

    folder: Path
    fingerprint: str
    is_new: bool


def publish(plan: Plan, reason: str | None = None) -> PublishedVersion:
    release, published = RELEASES / plan.period, Path(plan.config.production.published)
    with project_locked():
        manifest = clear_for_publishing(release, plan)
        return add_version(release, manifest, published, reason)


def add_version(
    release: Path, manifest: Manifest, published: Path, reason: str | None
) -> PublishedVersion:
    reason = (reason or "").strip() or None
    before = next(reversed(published_versions(published, until=manifest.period)), None)
    corrected = before if before and before.parent.name == manifest.period else None
    if corrected and _repeats(corrected, manifest, reason):
        return PublishedVersion(corrected, manifest.fingerprint, is_new=False)
    if corrected and not reason:
        cause = "is published already, and the release differs from it."
        remedy = f'See `panelsae diff {corrected} {release}`, then publish with --reason "...".'
        raise CorrectionError(Problem(str(corrected), cause, remedy))
    publication = Publication(
        period=manifest.period,
        version=version_of(corrected) + 1 if corrected else 1,
        published_at=datetime.now(UTC).replace(microsecond=0),
        reason=reason,
        manifest_sha256=sha256_of(release / MANIFEST),
        previous=link_to(before) if before else None,
    )
    target = published / publication.period / f"v{publication.version}"
    _place(release, manifest, publication, target)
    return PublishedVersion(target, manifest.fingerprint, is_new=True)


def _repeats(version: Path, manifest: Manifest, reason: str | None) -> bool:
    """So that repeating a command that was interrupted after its last step does no harm."""
    same_files = read_manifest(version).outputs == manifest.outputs
    return same_files and reason in (None, read_publication(version).reason)


def _place(release: Path, manifest: Manifest, publication: Publication, target: Path) -> None:
    published = target.parents[1]
    scratch = published / f".partial-{os.getpid()}"
    _remove_leftovers(published, scratch)
    try:
        for name in [*manifest.outputs, MANIFEST]:
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(release / name, scratch / name)
        (scratch / PUBLICATION).write_text(publication.as_text(), encoding="utf-8")
        for path in [*scratch.rglob("*"), scratch]:
            if path.is_file():
                path.chmod(path.stat().st_mode & ~0o222)
            _flush(path)
        require_whole(scratch, manifest)
        target.parent.mkdir(exist_ok=True)
        # One step, which fails if a version has appeared there meanwhile.
        scratch.rename(target)
        _flush(target.parent)
        _flush(published)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _remove_leftovers(published: Path, scratch: Path) -> None:
    """Each is renamed first: if another project is publishing here, it fails and places nothing."""
    shutil.rmtree(scratch, ignore_errors=True)
    for leftover in list(published.glob(".partial-*")):
        shutil.rmtree(leftover.rename(scratch))


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
