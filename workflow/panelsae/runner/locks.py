"""One run at a time in a project, by locks that the system drops when their holder dies.

Snakemake's own lock is a file that outlives a killed run, so the profile switches it off.
"""

import fcntl
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from panelsae.errors import PanelsaeError, Problem
from panelsae.runner.outcomes import BusyError, outcome_of

LOCKS = Path(".snakemake/panelsae")
_RUN, _JOBS = LOCKS / "run.lock", LOCKS / "jobs.lock"


@contextmanager
def locked(file: Path) -> Iterator[None]:
    """Hold `file` alone for the block; raise BusyError if another process has it."""
    descriptor = _take(file)
    try:
        yield
    finally:
        os.close(descriptor)


@contextmanager
def project_locked() -> Iterator[None]:
    """Keep runs out of the working directory for the block."""
    with locked(_RUN):
        yield


def claim_project() -> None:
    """Make the working directory this process's until it ends, or exit saying why not."""
    try:
        _take(_RUN)
        if not _JOBS.exists():
            _outdate_results()
        _wait_for_jobs()
    except PanelsaeError as error:
        print(error, file=sys.stderr)
        sys.exit(int(outcome_of(type(error).__name__)))
    for folder in (Path("results"), LOCKS):
        for scratch in folder.rglob(".partial-*"):
            with suppress(OSError):
                scratch.unlink()


def announce_job() -> None:
    """Show, until this process ends, that a job is writing: it can outlive a killed Snakemake."""
    fcntl.flock(_open(_JOBS), fcntl.LOCK_SH)


def _outdate_results() -> None:
    """Without .snakemake/, Snakemake would take results of other settings or code as current.

    Every stage follows from the areas, so dating them back makes it all again.
    """
    with suppress(FileNotFoundError):
        os.utime("results/areas/areas.parquet", (1, 1))


def _wait_for_jobs() -> None:
    try:
        descriptor = _take(_JOBS)
    except BusyError:
        print("Waiting for the jobs that an interrupted run left behind.", file=sys.stderr)
        descriptor = _open(_JOBS)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    os.close(descriptor)


def _take(file: Path) -> int:
    try:
        descriptor = _open(file)
    except OSError as error:
        raise _unlockable(file, error) from None
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if not isinstance(error, BlockingIOError):
            raise _unlockable(file, error) from None
        remedy = "Wait for it to end. The lock goes when that run does, however it ends."
        raise BusyError(Problem(str(Path.cwd()), "another run is at work here.", remedy)) from None
    return descriptor


def _open(file: Path) -> int:
    file.parent.mkdir(parents=True, exist_ok=True)
    return os.open(file, os.O_RDWR | os.O_CREAT, 0o666)


def _unlockable(file: Path, error: OSError) -> PanelsaeError:
    remedy = "Keep the project on a writable file system that has free space and supports flock."
    return PanelsaeError(Problem(str(file), f"cannot be locked: {error.strerror}.", remedy))
