"""What every release must pass before it is published. The working directory is the project's."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from panelsae.audit.assembly import rules_of_other_code
from panelsae.audit.manifest import MANIFEST, RELEASES, Manifest, read_manifest
from panelsae.audit.paths import differing_keys, with_relative_paths
from panelsae.audit.publication import published_versions, read_publication
from panelsae.audit.verification import compare_hashes, require_whole
from panelsae.config.release import in_language
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.production.dated_tables import hashes_by_period
from panelsae.production.history import Basis, Departure, departures, routine_changes
from panelsae.production.kept_figures import require_sound_keeping
from panelsae.production.memory import require_remembered
from panelsae.quality.previous import find_previous_release
from panelsae.runner.outcomes import CorrectionError, GateError
from panelsae.runner.plan import Plan
from panelsae.runner.stage import project_files

_RUN_AGAIN = (
    "Build the release again with `panelsae run DIR`, then publish. If that finds nothing to do, "
    "as after --touch, add --forceall."
)
_CORRECTION = "release.correction"


@dataclass(frozen=True)
class Consent:
    """What a person has said: why history changes, and which periods or indicators may go."""

    reason: str | None = None
    drop: Collection[str] = ()


@dataclass(frozen=True)
class Clearance:
    """`before` is the version that the release follows, or is already if it `repeats` it.

    `correction` is the `release.correction` that it must have been built with.
    """

    release: Basis
    before: Path | None
    repeats: bool = False
    reason: str | None = None
    correction: Any = None
    changes: tuple[str, ...] = ()

    @property
    def needs_rebuild(self) -> bool:
        return not self.repeats and _correction_in(self.release.manifest) != self.correction


class _Gate(BaseModel):
    code: str
    indicator: str | None
    status: str
    reason: str


class _Warning(BaseModel):
    stage: str
    indicator: str | None = None
    reason: str


class _Verdict(BaseModel):
    draft: bool
    gates: list[_Gate]
    warnings: list[_Warning]


def _verdict_on(release: Path) -> _Verdict:
    return _Verdict.model_validate_json((release / "quality.json").read_bytes())


def clear_for_publishing(plan: Plan, consent: Consent) -> Clearance:
    """The release must be whole, follow from today's project, pass its gates, and say why it
    changes whatever is published."""
    folder = RELEASES / plan.period
    if not (folder / MANIFEST).is_file():
        remedy = "Build it with `panelsae run`, or name another period with --period."
        raise InputError(Problem(str(folder), "there is no release here.", remedy))
    manifest = read_manifest(folder)
    require_whole(folder, manifest, f"Delete the folder {folder}. {_RUN_AGAIN}")
    before = verified_predecessor(plan.config.production.published, plan.period)
    raise_problems(_outdated(manifest, plan))
    _require_gates_passed(folder)
    now, published = (
        Basis(folder, manifest, hashes_by_period(plan.config)),
        plan.config.production.published,
    )
    cleared = _clear_history(now, before, plan, consent)
    # A correction is built again on the version that it replaces, and only then has its figures.
    if not (cleared.repeats or cleared.needs_rebuild):
        previous = find_previous_release(
            published, plan.period, is_correction=bool(cleared.correction)
        )
        raise_problems(_arrived(previous, manifest))
        require_sound_keeping(now, _basis_of(before), Path(published))
    return cleared


def _basis_of(version: Path | None) -> Basis | None:
    if version is None:
        return None
    return Basis(version, read_manifest(version), read_publication(version).dated_tables)


def verified_predecessor(published: str, period: str) -> Path | None:
    """The version that a release of this period follows. It must verify whole, and so must the
    one whose figures the release is compared with and may repeat."""
    before = published_versions(Path(published), until=period)[-1:]
    previous = find_previous_release(published, period)
    compared = [Path(previous.tables["estimates"]).parent] if previous else []
    remedy = (
        "Put that version back as it was published, from a good copy. Then build the release "
        "again: it must not take figures that were altered."
    )
    for version in dict.fromkeys([*compared, *before]):
        require_whole(version, read_manifest(version), remedy)
    require_remembered(Path(published))
    return next(iter(before), None)


def _outdated(manifest: Manifest, plan: Plan) -> Iterator[Problem]:
    """Every input is read whole, as a file can change and keep its size and its date."""
    causes = {"changed": "has changed", "missing": "has gone"}
    for finding in compare_hashes(Path(), manifest.inputs):
        yield Problem(finding.file, f"{causes[finding.state]} since the build.", _RUN_AGAIN)
    yield from _arrived(plan.raw_files if plan.from_records else {}, manifest)
    today = with_relative_paths(plan.resolved_config.model_dump(mode="json"))
    if keys := _differing_settings(manifest.config, today):
        yield Problem("config", f"the release was built with another {listing(keys)}.", _RUN_AGAIN)
    if rules := rules_of_other_code(manifest):
        cause = f"the code or the libraries of {listing(rules, 5)} have changed since the build."
        yield Problem("panelsae", cause, _RUN_AGAIN)


def _arrived(wanted: object, manifest: Manifest) -> Iterator[Problem]:
    for file in with_relative_paths(list(dict.fromkeys(project_files(wanted)))):
        if file not in manifest.inputs:
            yield Problem(file, "has arrived since the build.", _RUN_AGAIN)


def _differing_settings(first: dict[str, Any], second: dict[str, Any]) -> list[str]:
    return [key for key in differing_keys(first, second) if not key.startswith(_CORRECTION)]


def _require_gates_passed(release: Path) -> None:
    verdict = _verdict_on(release)
    if verdict.draft:
        remedy = "See quality.pdf. Correct the input, the model or the gate's limit, and run again."
        raise GateError(
            *(
                Problem(f"gate {gate.code}, {gate.indicator or 'input'}", gate.reason, remedy)
                for gate in verdict.gates
                if gate.status == "fail"
            )
        )


def _clear_history(now: Basis, before: Path | None, plan: Plan, consent: Consent) -> Clearance:
    given = " ".join((consent.reason or "").split()) or None
    settings = plan.config.release
    earlier = _basis_of(before)
    if earlier and _repeats(earlier, now, given, settings.correction):
        return Clearance(now, before, repeats=True)
    found = [
        *_already_published(now, Path(plan.config.production.published)),
        *(departures(earlier, now) if earlier else ()),
    ]
    # A reason for a release that changes nothing is recorded, but makes no correction of it.
    correction = given if given and found else settings.correction
    if earlier and correction and not (given and found):
        _refuse_used_reason(correction, earlier)
    reason = given or in_language(settings.correction, settings.language).strip() or None
    _require_consent(found, reason, consent.drop, f"{before} {now.folder}" if before else None)
    changes = (
        *map(str, found),
        *(routine_changes(earlier, now) if earlier else ()),
        *_warnings_on_revisions(now.folder),
    )
    return Clearance(now, before, reason=reason, correction=correction, changes=changes)


def _warnings_on_revisions(release: Path) -> Iterator[str]:
    """Such as that a corrected period is kept as it was."""
    for warning in _verdict_on(release).warnings:
        if warning.stage == "revisions":
            yield f"{warning.indicator or 'all indicators'}: {warning.reason}"


def _repeats(earlier: Basis, now: Basis, reason: str | None, configured: Any) -> bool:
    """So that repeating a command does no harm, even after a run without the correction's text."""
    old, manifest = earlier.manifest, now.manifest
    # No later build is compared with the version that a published correction replaced.
    has_replaced = earlier.compared.get("period") == manifest.period
    same_inputs = (
        earlier.own_inputs == now.own_inputs if has_replaced else old.inputs == manifest.inputs
    )
    is_same = old.outputs == manifest.outputs or (
        same_inputs
        and old.code_digest == manifest.code_digest
        and not _differing_settings(old.config, manifest.config)
    )
    if reason:
        return is_same and reason == " ".join(
            (read_publication(earlier.folder).reason or "").split()
        )
    return is_same and configured in (None, _correction_in(old))


def _already_published(now: Basis, published: Path) -> Iterator[Departure]:
    period = now.manifest.period
    versions = published_versions(published)
    own = [version for version in versions if version.parent.name == period]
    later = versions[len(published_versions(published, until=period)) :]
    if own:
        yield Departure(own[-1].as_posix(), "is published already, and this release replaces it.")
    elif later:
        yield Departure(later[-1].as_posix(), f"is published already, and comes after {period}.")


def _refuse_used_reason(correction: Any, earlier: Basis) -> None:
    if correction == _correction_in(earlier.manifest):
        cause = f"still holds the reason that {earlier.folder} was corrected for."
        remedy = "Remove it and run again. `panelsae publish --reason` needs no such key."
        raise InputError(Problem(f"config, {_CORRECTION}", cause, remedy))


def _require_consent(
    found: list[Departure], reason: str | None, drop: Collection[str], compared: str | None
) -> None:
    dropped = [each.drops for each in found if each.drops]
    cause = "is not a period or an indicator that this release drops."
    remedy = f"It drops {listing(dropped) or 'nothing'}. Name only those."
    raise_problems(Problem(f"--drop {name}", cause, remedy) for name in drop if name not in dropped)
    options = "".join(f" --drop {name}" for name in dropped)
    look = f"see `panelsae diff {compared}`, then " if compared else ""
    remedy = f'If that is meant, {look}publish with{options} --reason "...". If not, undo it.'
    unasked = [each for each in found if not reason or (each.drops and each.drops not in drop)]
    if unasked:
        raise CorrectionError(*(Problem(each.place, each.cause, remedy) for each in unasked))


def _correction_in(manifest: Manifest) -> Any:
    return manifest.config["release"].get("correction")
