"""Check a release's folder against its own manifest, and a version against its neighbours."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from panelsae.artifacts.fingerprint import fingerprint_of
from panelsae.audit.manifest import MANIFEST, RELEASES, Manifest
from panelsae.audit.publication import (
    PUBLICATION,
    Link,
    is_version,
    published_versions,
    read_publication,
)
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.files import sha256_of

State = Literal["changed", "missing", "extra"]
_RESTORE = "Restore it from a good copy; `panelsae verify` names all that differs."
_DATA_PACKAGE = "datapackage.json"


class Finding(BaseModel):
    file: str
    state: State
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.state:<8} {self.file}" + (f"  ({self.detail})" if self.detail else "")

    def problem(self, folder: Path, remedy: str) -> Problem:
        detail = f" ({self.detail})" if self.detail else ""
        return Problem(str(folder / self.file), f"is {self.state}{detail}.", remedy)


def verify_release(folder: Path, manifest: Manifest) -> list[Finding]:
    """Every changed, missing or extra file; none where the release is as it was made."""
    present = {
        file.relative_to(folder).as_posix()
        for file in folder.rglob("*")
        if file.is_symlink() or not file.is_dir()
    }
    extra = present - {*manifest.outputs, MANIFEST, PUBLICATION}
    altered = list(compare_hashes(folder, manifest.outputs))
    return [
        *altered,
        *_unlike_data_package(folder, manifest, {finding.file for finding in altered}),
        *(Finding(file=name, state="extra") for name in sorted(extra)),
        *_contradictions(manifest),
        *_publication_findings(folder.resolve()),
    ]


def compare_hashes(folder: Path, hashes: Mapping[str, str]) -> Iterator[Finding]:
    for name, recorded in hashes.items():
        if not (folder / name).is_file():
            yield Finding(file=name, state="missing")
        elif sha256_of(folder / name) != recorded:
            yield Finding(file=name, state="changed")


def require_whole(folder: Path, manifest: Manifest, remedy: str = _RESTORE) -> None:
    """Refuse to rely on a release in which `verify` finds anything."""
    raise_problems(finding.problem(folder, remedy) for finding in verify_release(folder, manifest))


def require_intact(folder: Path, manifest: Manifest, *names: str) -> None:
    """Refuse to rely on files of a release that are not the ones it was made with."""
    raise_problems(
        finding.problem(folder, _RESTORE)
        for finding in compare_hashes(folder, {n: manifest.outputs.get(n, "") for n in names})
    )


def missing_predecessor(folder: Path) -> str | None:
    """The version that this one follows, if it is not there to be checked. A copy may lack it."""
    try:
        before = read_publication(folder).previous
    except InputError:
        return None
    folder = folder.resolve()
    if before is None or (is_version(folder) and before.folder(folder.parents[1]).is_dir()):
        return None
    return f"{before.period}/v{before.version}"


def _unlike_data_package(folder: Path, manifest: Manifest, named: set[str]) -> Iterator[Finding]:
    """It holds the tables' hashes a second time. Files that are `named` already are passed over."""
    if _DATA_PACKAGE in named or _DATA_PACKAGE not in manifest.outputs:
        return
    try:
        resources = json.loads((folder / _DATA_PACKAGE).read_bytes())["resources"]
        hashes = {each["path"]: each["hash"].removeprefix("sha256:") for each in resources}
    except (ValueError, KeyError, TypeError, AttributeError):
        yield Finding(file=_DATA_PACKAGE, state="changed", detail="it is no data package")
        return
    for name, recorded in hashes.items():
        if name not in named and manifest.outputs.get(name) != recorded:
            state: State = "changed" if name in manifest.outputs else "missing"
            yield Finding(file=name, state=state, detail=f"since {_DATA_PACKAGE} recorded its hash")


def _contradictions(manifest: Manifest) -> Iterator[Finding]:
    """A manifest cannot hold its own hash, but one that was edited tends to contradict itself."""
    hashes = {
        **manifest.inputs,
        **manifest.artifacts,
        **{f"{RELEASES}/{manifest.period}/{name}": sha for name, sha in manifest.outputs.items()},
    }
    recorded = {pair for step in manifest.jobs for pair in (step.read | step.written).items()}
    for file in sorted({file for file, sha in recorded if hashes.get(file) != sha}):
        yield Finding(file=MANIFEST, state="changed", detail=f"its jobs contradict it on {file}")
    if fingerprint_of(manifest.outputs) != manifest.fingerprint:
        yield Finding(file=MANIFEST, state="changed", detail="its tables have another fingerprint")


def _publication_findings(folder: Path) -> Iterator[Finding]:
    if not (folder / PUBLICATION).exists():
        if is_version(folder):
            yield Finding(file=PUBLICATION, state="missing")
        return
    try:
        publication = read_publication(folder)
    except InputError as error:
        yield Finding(file=PUBLICATION, state="changed", detail=error.problems[0].cause)
        return
    if sha256_of(folder / MANIFEST) != publication.manifest_sha256:
        yield Finding(file=MANIFEST, state="changed", detail="since it was published")
    if not is_version(folder):
        return
    published, own = folder.parents[1], f"{publication.period}/v{publication.version}"
    if folder != published / own:
        yield Finding(file=PUBLICATION, state="changed", detail=f"it belongs to {own}")
    # A copy may have come without its neighbours.
    if (before := publication.previous) and before.folder(published).is_dir():
        yield from _broken(before, published, "../../" + _name(before.folder(published)), own)
    for other in published_versions(published):
        with suppress(InputError):  # a damaged neighbour is for its own verification to name
            link = read_publication(other).previous
            if link and link.folder(published) == folder:
                yield from _broken(link, published, ".", _name(other))


def _broken(link: Link, published: Path, shown_as: str, witness: str) -> Iterator[Finding]:
    hashes = {MANIFEST: link.manifest_sha256, PUBLICATION: link.publication_sha256}
    for finding in compare_hashes(link.folder(published), hashes):
        file = Path(shown_as, finding.file).as_posix()
        yield Finding(file=file, state=finding.state, detail=f"since {witness} recorded its hash")


def _name(version: Path) -> str:
    return f"{version.parent.name}/{version.name}"
