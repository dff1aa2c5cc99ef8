"""Release and publish the newest complete period, with nobody at the keyboard.

The working directory is the project folder.
"""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel, Field

from panelsae.audit.manifest import read_manifest
from panelsae.audit.paths import with_relative_paths
from panelsae.audit.publication import published_versions
from panelsae.audit.verification import compare_hashes
from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.config.project import Config
from panelsae.errors import PanelsaeError, Problem
from panelsae.production.building import build_release
from panelsae.production.clearance import Consent, verified_predecessor
from panelsae.production.deliveries import delivered_files, first_unready
from panelsae.production.history import Basis
from panelsae.production.memory import require_remembered
from panelsae.production.publishing import PublishedVersion, publish
from panelsae.runner.locks import LOCKS, locked
from panelsae.runner.outcomes import CorrectionError, Outcome, as_failure, outcome_of
from panelsae.runner.plan import make_plan


class Status(BaseModel):
    """`period` is the one that the outcome is about, and `release` its published folder.

    `problems` can go with `published`: they are then about a later period that is still arriving.
    """

    format: int = 1
    outcome: str
    exit_code: int
    period: str | None = None
    release: str | None = None
    fingerprint: str | None = None
    problems: list[Problem] = []
    finished_at: datetime = Field(default_factory=lambda: datetime.now(UTC).replace(microsecond=0))


def run_unattended(options: Sequence[str] = (), consent: Consent | None = None) -> Status:
    """`options` go to Snakemake."""
    try:
        with locked(LOCKS / "unattended.lock"):
            return _release_newest(options, consent or Consent())
    except (PanelsaeError, OSError) as error:
        return failed(error)


def failed(error: PanelsaeError | OSError, period: str | None = None) -> Status:
    failure = as_failure(error)
    return _status(outcome_of(type(failure).__name__), period, failure.problems)


def _release_newest(options: Sequence[str], consent: Consent) -> Status:
    config = load_config(CONFIG_FILE)
    plan = make_plan(config)
    published = Path(config.production.published)
    require_remembered(published)
    versions = published_versions(published, plan.period if config.release.period else None)
    last = next(reversed(versions), None)
    files = delivered_files(plan)
    new = _new_files(files, last)
    period = plan.period
    waiting: list[Problem] = []
    if incomplete := first_unready(plan, new):
        late, waiting = incomplete
        # A period that is not the newest would be left out of a series that goes past it.
        if late != plan.period or config.release.period or len(files) < 2:
            return _status(Outcome.NOT_READY, late, waiting)
        period = list(files)[-2]
    is_out = last is not None and last.parent.name == period
    is_passed = last not in published_versions(published, period)
    if last and (is_passed or (is_out and not consent.reason)):
        if waiting:
            return _status(Outcome.NOT_READY, plan.period, waiting)
        return _nothing_newer(last, new, files)
    try:
        done = _build_and_publish(config, period, consent, options)
    except (PanelsaeError, OSError) as error:
        return failed(error, period)
    outcome = Outcome.PUBLISHED if done.is_new else Outcome.NOTHING_NEW
    return _status(outcome, period, waiting, done.folder)


def _new_files(files: dict[str, list[Path]], last: Path | None) -> list[Path]:
    """Those that the last published release did not read as they are now."""
    read = read_manifest(last).inputs if last else {}
    names = {with_relative_paths(str(file)): file for own in files.values() for file in own}
    known = {name: read[name] for name in names if name in read}
    changed = {finding.file for finding in compare_hashes(Path(), known)}
    return [file for name, file in names.items() if name not in known or name in changed]


def _nothing_newer(last: Path, new: list[Path], files: dict[str, list[Path]]) -> Status:
    """No job runs, and nothing goes out; but a person should hear of a file that has moved."""
    read = Basis(last, read_manifest(last), {})
    found = {with_relative_paths(str(file)) for own in files.values() for file in own}
    found |= read.manifest.inputs.keys() - read.manifest.supplied.keys()
    lost = dict.fromkeys(
        f for each in read.cleaning for f in read.raw_files(each) if f not in found
    )
    if not (new or lost):
        return _status(Outcome.NOTHING_NEW, last.parent.name, release=last)
    remedy = 'A correction needs a person: `panelsae run`, then `panelsae publish --reason "..."`.'
    problems = (Problem(str(file), f"is not as {last} read it.", remedy) for file in [*new, *lost])
    return failed(CorrectionError(*problems), last.parent.name)


def _build_and_publish(
    config: Config, period: str, consent: Consent, options: Sequence[str]
) -> PublishedVersion:
    """The period is pinned, so that a file that arrives meanwhile is not taken unchecked."""
    verified_predecessor(config.production.published, period)
    build_release(period, options)
    plan = make_plan(load_config(CONFIG_FILE, {"release": {"period": period}}))
    return publish(plan, consent, options)


def _status(
    outcome: Outcome,
    period: str | None,
    problems: Sequence[Problem] = (),
    release: Path | None = None,
) -> Status:
    return Status(
        outcome=outcome.name.lower(),
        exit_code=outcome.value,
        period=period,
        release=release.as_posix() if release else None,
        fingerprint=read_manifest(release).fingerprint if release else None,
        problems=list(problems),
    )
