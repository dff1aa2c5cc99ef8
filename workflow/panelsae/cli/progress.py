"""A run's progress by stage: bars on a terminal, and a line a stage in a log."""

import threading
from collections.abc import Sequence
from time import monotonic

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn

from panelsae.runner.watching import WatchedJob, advance_of

_TITLES = {
    "simulate": "Simulating the survey",
    "clean": "Reading and cleaning",
    "provinces": "Listing the provinces",
    "geography": "Finding neighbours",
    "survey": "Direct estimates",
    "choice": "Choosing models",
    "fit": "Fitting",
    "benchmark": "Benchmarking",
    "quality": "Flags and gates",
    "documents": "Documents",
    "release": "Trace and manifest",
}
_LOOK_SECONDS = 0.5
_LOG_SECONDS = 30.0


class StageProgress:
    """A stage has a bar while it runs, and leaves one line when it is done."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._bars = Progress(
            TextColumn("{task.description:<24}", markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            console=console,
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._jobs: dict[int, WatchedJob] = {}
        self._running: set[int] = set()
        self._done: set[int] = set()
        self._stages: dict[str, tuple[TaskID, float]] = {}
        self._long_work: dict[int, TaskID] = {}
        self._lock = threading.Lock()
        self._ended = threading.Event()
        self._looker = threading.Thread(target=self._look_at_logs, daemon=True)

    @property
    def is_complete(self) -> bool:
        return self._jobs.keys() <= self._done

    def plan(self, jobs: Sequence[WatchedJob]) -> None:
        """Again after each job, since a checkpoint can add more."""
        self._jobs = {job.id: job for job in jobs if job.due and job.logs}

    def start(self, id: int) -> None:
        if not (job := self._jobs.get(id)):
            return
        with self._lock:
            if self._looker.ident is None:
                self._looker.start()
                if self._console.is_interactive:
                    self._bars.start()
            self._running.add(id)
            if job.stage not in self._stages:
                self._stages[job.stage] = self._bars.add_task(_title(job.stage)), monotonic()
            self._count(job.stage)

    def finish(self, id: int) -> None:
        with self._lock:
            self._running.discard(id)
            self._done.add(id)
            if id in self._long_work:
                self._bars.remove_task(self._long_work.pop(id))
            if (job := self._jobs.get(id)) and job.stage in self._stages:
                self._count(job.stage)

    def end(self) -> None:
        self._ended.set()
        with self._lock:
            if self._bars.live.is_started:
                self._bars.stop()

    def _count(self, stage: str) -> None:
        bar, since = self._stages[stage]
        jobs = {id for id, job in self._jobs.items() if job.stage == stage}
        self._bars.update(bar, total=len(jobs), completed=len(jobs & self._done))
        if jobs <= self._done:
            self._bars.remove_task(bar)
            del self._stages[stage]
            self._bars.refresh()
            count = f"{len(jobs)} job{'s' * (len(jobs) > 1)}"
            self._console.print(f"{_title(stage):<24} {count:<8} {monotonic() - since:5.1f} s")

    def _look_at_logs(self) -> None:
        said = monotonic()
        while not self._ended.wait(_LOOK_SECONDS):
            is_due = not self._console.is_interactive and monotonic() > said + _LOG_SECONDS
            with self._lock:
                for id in sorted(self._running & self._jobs.keys()):
                    advance = advance_of(self._jobs[id])
                    if advance is None:
                        continue
                    if id not in self._long_work:
                        self._long_work[id] = self._bars.add_task(
                            f"  {advance.work}", total=advance.total
                        )
                    bar = self._long_work[id]
                    self._bars.update(bar, total=advance.total, completed=advance.done)
                    if is_due:
                        said = monotonic()
                        self._console.print(f"  {advance.work}: {advance.done} of {advance.total}")
                self._bars.refresh()


def _title(stage: str) -> str:
    return _TITLES.get(stage, stage.replace("_", " ").capitalize())
