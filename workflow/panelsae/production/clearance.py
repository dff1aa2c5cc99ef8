"""What a release must pass before it is published. The working directory is the project's."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel

from panelsae.audit.manifest import MANIFEST, Manifest, read_manifest
from panelsae.audit.paths import leaves, with_relative_paths
from panelsae.audit.verification import compare_hashes, require_intact, verify_release
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.quality.previous import PreviousFiles, find_previous_release
from panelsae.runner.outcomes import GateError
from panelsae.runner.plan import Plan
from panelsae.runner.stage import project_files

_RUN_AGAIN = "Build the release again with `panelsae run`, then publish."


class _Gate(BaseModel):
    code: str
    indicator: str | None
    status: str
    reason: str


class _Verdict(BaseModel):
    draft: bool
    gates: list[_Gate]


def clear_for_publishing(release: Path, plan: Plan) -> Manifest:
    """The manifest of a release that is whole, follows from today's files and passed its gates."""
    if not (release / MANIFEST).is_file():
        remedy = "Build it with `panelsae run`, or name another period with --period."
        raise InputError(Problem(str(release), "there is no release here.", remedy))
    manifest = read_manifest(release)
    require_whole(release, manifest)
    previous = find_previous_release(plan.config.production.published, plan.period)
    raise_problems(_outdated(manifest, plan, previous))
    if previous:  # revisions were measured against its figures, and some may be repeated
        tables = [Path(file) for file in previous.tables.values()]
        earlier = tables[0].parent
        require_intact(earlier, read_manifest(earlier), *(file.name for file in tables))
    verdict = _Verdict.model_validate_json((release / "quality.json").read_bytes())
    if verdict.draft:
        remedy = "See quality.pdf. Correct the input, the model or the gate's limit, and run again."
        raise GateError(
            *(
                Problem(f"gate {gate.code}, {gate.indicator or 'input'}", gate.reason, remedy)
                for gate in verdict.gates
                if gate.status == "fail"
            )
        )
    return manifest


def require_whole(release: Path, manifest: Manifest) -> None:
    remedy = f"Delete the folder {release}. {_RUN_AGAIN}"
    raise_problems(
        Problem(str(release / finding.file), f"is {finding.state}.", remedy)
        for finding in verify_release(release, manifest)
    )


def _outdated(manifest: Manifest, plan: Plan, previous: PreviousFiles | None) -> Iterator[Problem]:
    """Every input is read whole, as a file can change and keep its size and its date."""
    causes = {"changed": "has changed", "missing": "has gone"}
    for finding in compare_hashes(Path(), manifest.inputs):
        yield Problem(finding.file, f"{causes[finding.state]} since the build.", _RUN_AGAIN)
    wanted = project_files([plan.raw_files if plan.from_records else {}, previous])
    for file in with_relative_paths(list(dict.fromkeys(wanted))):
        if file not in manifest.inputs:
            yield Problem(file, "has arrived since the build.", _RUN_AGAIN)
    built = dict(leaves(manifest.config))
    today = dict(leaves(with_relative_paths(plan.resolved_config.model_dump(mode="json"))))
    keys = [key for key in built | today if built.get(key) != today.get(key)]
    if keys:
        yield Problem("config", f"the release was built with another {listing(keys)}.", _RUN_AGAIN)
