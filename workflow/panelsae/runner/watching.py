"""What a run and its jobs tell the one who watches them. Jobs speak through their logs alone."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

# `full` leaves the output to Snakemake; `progress` leaves the last word to the calling command.
OUTPUT = "PANELSAE_OUTPUT"
# Set for the jobs of a watched run, which then print nothing themselves.
WATCHED = "PANELSAE_WATCHED"

_WARNING = re.compile(r"^WARNING (.*(?:\n[ \t].*)*)", re.MULTILINE)
_ADVANCE = re.compile(r"^INFO (.+): (\d+) of (\d+)$", re.MULTILINE)


@dataclass(frozen=True)
class WatchedJob:
    """`stage` is the stem of the rule's file. A job that is not `due` has current results."""

    id: int
    rule: str
    stage: str
    logs: tuple[str, ...]
    outputs: tuple[str, ...]
    due: bool
    is_target: bool


@dataclass(frozen=True)
class Advance:
    work: str
    done: int
    total: int


class Watcher(Protocol):
    def begun(self) -> None: ...
    def planned(self, jobs: Sequence[WatchedJob]) -> None: ...
    def started(self, job: int) -> None: ...
    def finished(self, job: int) -> None: ...
    def warned(self, message: str) -> None: ...
    def failed(self, message: str) -> None: ...
    def interrupted(self) -> None: ...


def warnings_of(jobs: Iterable[WatchedJob]) -> list[str]:
    found = (each for job in jobs for each in _WARNING.findall(_log_of(job)))
    return list(dict.fromkeys(found))


def advance_of(job: WatchedJob) -> Advance | None:
    """Long work logs `<work>: <done> of <total>` as it goes."""
    if not (found := _ADVANCE.findall(_log_of(job))):
        return None
    work, done, total = found[-1]
    return Advance(work, int(done), int(total))


def _log_of(job: WatchedJob) -> str:
    try:
        return "".join(Path(log).read_text("utf-8", errors="replace") for log in job.logs)
    except OSError:
        return ""
