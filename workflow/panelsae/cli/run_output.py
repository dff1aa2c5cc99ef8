"""What a run prints in place of Snakemake's own messages, which stay in its log file."""

import atexit
import os
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from panelsae.cli.progress import StageProgress
from panelsae.cli.run_summary import as_typed, release_summary, warning_lines
from panelsae.runner.failures import failure_summary, read_failures
from panelsae.runner.interruption import INTERRUPTED
from panelsae.runner.watching import OUTPUT, WATCHED, WatchedJob, warnings_of


class RunOutput:
    """The `Watcher` of a run. `publish_options` are those that `publish` needs for its release."""

    def __init__(self, logs: str, publish_options: Sequence[str]) -> None:
        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self._progress = StageProgress(self._console)
        self._all_warnings = Path(logs, "warnings.txt")
        self._publish_options = None if os.environ.get(OUTPUT) == "progress" else publish_options
        self._jobs: Sequence[WatchedJob] = ()
        self._finished: set[int] = set()
        self._errors: list[str] = []
        self._is_interrupted = False

    def begun(self) -> None:
        os.environ[WATCHED] = "1"
        # No hook of Snakemake's comes after its last message, nor when there is nothing to do.
        atexit.register(self._end)

    def planned(self, jobs: Sequence[WatchedJob]) -> None:
        self._jobs = jobs
        self._progress.plan(jobs)

    def started(self, job: int) -> None:
        self._progress.start(job)

    def finished(self, job: int) -> None:
        self._finished.add(job)
        self._progress.finish(job)

    def warned(self, message: str) -> None:
        self._say(message)

    def failed(self, message: str) -> None:
        self._errors.append(message)

    def interrupted(self) -> None:
        self._is_interrupted = True

    def _end(self) -> None:
        self._progress.end()
        # Snakemake also reports an error of a job that it then tries again.
        is_made = self._jobs and self._progress.is_complete and (self._finished or not self._errors)
        self._say(*(self._success() if is_made else self._failure()))

    def _success(self) -> list[str]:
        opening = "" if self._finished else "Nothing to be done: all results are up to date.\n"
        warnings = warnings_of(self._jobs)
        for job in self._jobs:
            if job.rule == "assemble_release":
                release = Path(job.outputs[0]).parent
                summary = release_summary(
                    release, warnings, self._all_warnings, self._publish_options
                )
                return [opening, *summary]
        made = (
            f"Made {as_typed(Path(file))}"
            for job in self._jobs
            if job.is_target
            for file in job.outputs
        )
        return [opening, *warning_lines(warnings, self._all_warnings), *made]

    def _failure(self) -> list[str]:
        """Snakemake's errors are shown only where no job has left one of ours, or was stopped."""
        warnings = warnings_of(job for job in self._jobs if job.id in self._finished)
        errors = [] if read_failures() else list(dict.fromkeys(self._errors))
        if self._is_interrupted:
            errors = [INTERRUPTED]
        return [*warning_lines(warnings, self._all_warnings), *errors, failure_summary()]

    def _say(self, *lines: str) -> None:
        self._console.print("\n".join(lines), soft_wrap=True)
