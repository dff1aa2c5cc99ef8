"""Release and publish the newest complete period, with nobody at the keyboard.

The working directory is the project folder.
"""

import json
import subprocess
import sys
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel, Field

from panelsae.audit.manifest import read_manifest
from panelsae.audit.paths import with_relative_paths
from panelsae.audit.publication import published_versions
from panelsae.audit.verification import compare_hashes
from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.errors import PanelsaeError, Problem
from panelsae.periods import ordinal
from panelsae.production.arrival import first_incomplete
from panelsae.production.publishing import publish
from panelsae.runner.command import snakemake_command
from panelsae.runner.failures import read_failures
from panelsae.runner.locks import LOCKS, locked
from panelsae.runner.outcomes import CorrectionError, Outcome, as_failure, outcome_of
from panelsae.runner.plan import Plan, make_plan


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


def run_unattended(options: Sequence[str] = ()) -> Status:
    """`options` go to Snakemake."""
    try:
        with locked(LOCKS / "unattended.lock"):
            return _release_newest(options)
    except (PanelsaeError, OSError) as error:
        return failed(error)


def failed(error: PanelsaeError | OSError, period: str | None = None) -> Status:
    failure = as_failure(error)
    return _status(outcome_of(type(failure).__name__), period, failure.problems)


def _release_newest(options: Sequence[str]) -> Status:
    config = load_config(CONFIG_FILE)
    plan = make_plan(config)
    last = next(reversed(published_versions(Path(config.production.published), plan.period)), None)
    files = _raw_files(plan)
    new = _new_files(files, last)
    period = plan.period
    waiting: list[Problem] = []
    if incomplete := first_incomplete(files, new, config.production):
        late, waiting = incomplete
        # A period that is not the newest would be left out of a series that goes past it.
        if late != plan.period or config.release.period or len(files) < 2:
            return _status(Outcome.NOT_READY, late, waiting)
        period = list(files)[-2]
    if last and ordinal(last.parent.name) >= ordinal(period):
        if waiting:
            return _status(Outcome.NOT_READY, plan.period, waiting)
        return _nothing_newer(last, new)
    try:
        return _build_and_publish(period, options, waiting)
    except (PanelsaeError, OSError) as error:
        return failed(error, period)


def _raw_files(plan: Plan) -> dict[str, list[Path]]:
    """A table of direct estimates counts as the latest period's."""
    files = {
        period: [raw.file for raw in plan.raw_files[period]]
        for period in plan.periods
        if period in plan.raw_files
    }
    tables = (plan.config.indicators[name].direct.table for name in plan.from_tables)
    files.setdefault(plan.period, []).extend(table.file for table in tables if table)
    return {
        period: [Path(name) for name in dict.fromkeys(names) if name not in plan.generated]
        for period, names in files.items()
    }


def _new_files(files: dict[str, list[Path]], last: Path | None) -> list[Path]:
    """Those that the last published release did not read as they are now."""
    read = read_manifest(last).inputs if last else {}
    names = {with_relative_paths(str(file)): file for own in files.values() for file in own}
    known = {name: read[name] for name in names if name in read}
    changed = {finding.file for finding in compare_hashes(Path(), known)}
    return [file for name, file in names.items() if name not in known or name in changed]


def _nothing_newer(last: Path, new: list[Path]) -> Status:
    if not new:
        return _status(Outcome.NOTHING_NEW, last.parent.name, release=last)
    remedy = 'A correction needs a person: `panelsae run`, then `panelsae publish --reason "..."`.'
    problems = (Problem(str(file), f"is not as {last} read it.", remedy) for file in new)
    return failed(CorrectionError(*problems), last.parent.name)


def _build_and_publish(period: str, options: Sequence[str], waiting: Sequence[Problem]) -> Status:
    """The period is pinned, so that a file that arrives meanwhile is not taken unchecked."""
    release = {"period": period}
    pinned = ["--config", f"release={json.dumps(release)}"]
    # Standard output is kept for the status.
    code = subprocess.run(snakemake_command([*options, *pinned]), stdout=sys.stderr).returncode
    if code:
        return _failed_build(code, period)
    done = publish(make_plan(load_config(CONFIG_FILE, {"release": release})))
    return _status(Outcome.PUBLISHED, period, waiting, done.folder)


def _failed_build(code: int, period: str) -> Status:
    if code == Outcome.BUSY:
        problem = Problem(str(Path.cwd()), "another run is at work here.", "Try again later.")
        return _status(Outcome.BUSY, period, [problem])
    failures = read_failures()
    problems = list(dict.fromkeys(each for failure in failures for each in failure.problems))
    remedy = "See its messages, and check the free disk space and memory."
    return _status(
        min((outcome_of(failure.kind) for failure in failures), default=Outcome.FAILED),
        period,
        problems or [Problem("Snakemake", f"stopped with code {code}.", remedy)],
    )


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
