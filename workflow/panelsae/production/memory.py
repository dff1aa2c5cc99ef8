"""What the project remembers of its published folder, so that a loss there cannot pass for a start.

The working directory is the project folder.
"""

import sys
from pathlib import Path

from pydantic import BaseModel, ValidationError

from panelsae.audit.manifest import MANIFEST
from panelsae.audit.publication import in_order_of_publishing, published_versions
from panelsae.audit.verification import compare_hashes
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.files import replacing, sha256_of

MEMORY = Path("last_published.json")


class _Memory(BaseModel):
    """By published folder, as a project can have several configs: versions' manifests' hashes."""

    format: int = 1
    folders: dict[str, dict[str, str]]


def remember(published: Path) -> None:
    """The version published last, and the last of the latest period. Older ones may be archived."""
    try:
        last = [*in_order_of_publishing(published)[-1:], *published_versions(published)[-1:]]
        memory = _read()
        memory.folders[published.as_posix()] = {
            (each / MANIFEST).relative_to(published).as_posix(): sha256_of(each / MANIFEST)
            for each in last
        }
        with replacing(MEMORY) as scratch:
            scratch.write_text(memory.model_dump_json(indent=1) + "\n", encoding="utf-8")
    except (OSError, InputError) as error:  # the outcome must still say that a release went out
        print(f"The release is published, but {MEMORY} is not updated: {error}", file=sys.stderr)


def require_remembered(published: Path) -> None:
    causes = {"missing": "it is not there", "changed": "another is in its place"}
    remedy = (
        "Mount the published folder, or put that version back from a good copy. If the office "
        f"really goes on without it, or starts afresh, delete {MEMORY} in the project's folder."
    )
    raise_problems(
        Problem(
            (published / finding.file).parent.as_posix(),
            f"this project published this version, but {causes[finding.state]}.",
            remedy,
        )
        for finding in compare_hashes(published, _read().folders.get(published.as_posix(), {}))
    )


def _read() -> _Memory:
    try:
        return _Memory.model_validate_json(MEMORY.read_bytes())
    except FileNotFoundError:
        return _Memory(folders={})
    except ValidationError:
        remedy = "See that the published folder has its last version, then delete this file."
        raise InputError(Problem(str(MEMORY), "is damaged.", remedy)) from None
