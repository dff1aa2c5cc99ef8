"""Copy a release to published/<period>/v<n>: whole or not at all, and never over another.

Paths are relative to the working directory, which is the project folder.
"""

import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from panelsae.audit.manifest import MANIFEST, Manifest
from panelsae.audit.publication import PUBLICATION, Publication, link_to, version_of
from panelsae.audit.verification import require_whole
from panelsae.errors import InputError, Problem
from panelsae.files import sha256_of
from panelsae.production.building import build_release
from panelsae.production.clearance import Clearance, Consent, clear_for_publishing
from panelsae.production.memory import remember
from panelsae.runner.locks import project_locked
from panelsae.runner.plan import Plan


@dataclass(frozen=True)
class PublishedVersion:
    """`is_new` is false where the release was there already."""

    folder: Path
    fingerprint: str
    is_new: bool
    changes: tuple[str, ...] = ()


def publish(plan: Plan, consent: Consent, options: Sequence[str] = ()) -> PublishedVersion:
    """`options` go to Snakemake, should the release have to be built again as a correction."""
    published = Path(plan.config.production.published)
    with project_locked():
        first = clear_for_publishing(plan, consent)
        if not first.needs_rebuild:
            return _add_version(first, published)
    print("Building the release again, with the correction as it is now.", file=sys.stderr)
    is_configured = first.correction == plan.config.release.correction
    build_release(plan.period, options, None if is_configured else first.correction)
    with project_locked():
        second = clear_for_publishing(plan, consent)
        if second.needs_rebuild or second.release.own_inputs != first.release.own_inputs:
            cause = "changed while it was built again."
            remedy = "Look at it once more, then publish again."
            raise InputError(Problem(str(second.release.folder), cause, remedy))
        return _add_version(second, published)


def _add_version(cleared: Clearance, published: Path) -> PublishedVersion:
    release, manifest, before = cleared.release.folder, cleared.release.manifest, cleared.before
    corrected = before if before and before.parent.name == manifest.period else None
    if corrected and cleared.repeats:
        remember(published)
        return PublishedVersion(corrected, manifest.fingerprint, is_new=False)
    publication = Publication(
        period=manifest.period,
        version=version_of(corrected) + 1 if corrected else 1,
        published_at=datetime.now(UTC),
        reason=cleared.reason,
        manifest_sha256=sha256_of(release / MANIFEST),
        previous=link_to(before) if before else None,
        changes=list(cleared.changes),
        dated_tables=cleared.release.dated_tables,
    )
    target = published / publication.period / f"v{publication.version}"
    _place(release, manifest, publication, target)
    remember(published)
    return PublishedVersion(target, manifest.fingerprint, is_new=True, changes=cleared.changes)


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
        require_whole(scratch, manifest, "Check the disk, then publish again.")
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
