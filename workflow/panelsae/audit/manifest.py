"""manifest.json: every file of a release, and all that made it."""

from pathlib import Path
from typing import Any

from panelsae.audit.formats import Versioned, read_versioned
from panelsae.runner.job import JobRecord

MANIFEST = "manifest.json"
RELEASES = Path("results/releases")


class Step(JobRecord):
    """One job. Releases store its fields, so a change in them is a new format."""

    @property
    def name(self) -> str:
        return "/".join([self.rule, *self.wildcards.values()])

    @property
    def read(self) -> dict[str, str]:
        return {file: sha for files in self.inputs.values() for file, sha in files.items()}

    @property
    def written(self) -> dict[str, str]:
        return {file: sha for files in self.outputs.values() for file, sha in files.items()}


class Manifest(Versioned):
    """`outputs` are named from the release's folder, all other files from the project's.

    `config` stays a plain mapping: today's config models need not accept an old release's.
    """

    format: int = 1
    period: str
    fingerprint: str
    software: dict[str, str]
    code_digest: str
    libraries: dict[str, str]
    seeds: dict[str, int]
    config: dict[str, Any]
    inputs: dict[str, str]
    artifacts: dict[str, str]
    outputs: dict[str, str]
    jobs: list[Step]

    @property
    def supplied(self) -> dict[str, str]:
        """The inputs that came from the user, which is all but the simulated ones."""
        made = {file for step in self.jobs for file in step.written}
        return {file: sha for file, sha in self.inputs.items() if file not in made}


def read_manifest(release: Path) -> Manifest:
    return read_versioned(release / MANIFEST, Manifest)
