"""All that the rules need of Snakemake beyond its documented interface.

A test holds each of these to the locked version, and pyproject.toml admits no later major one.
"""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from panelsae.runner.watching import WatchedJob, Watcher


def given_config_files(workflow: Any) -> list[Path]:
    """Each `--configfile`, to be read again: Snakemake's own reading turns 077 into 63."""
    return list(map(Path, workflow.config_settings.configfiles))


def given_config_values(workflow: Any) -> dict[str, Any]:
    """What `--config` sets, without the files' content."""
    return dict(workflow.config_settings.config)


def will_run_jobs(workflow: Any) -> bool:
    """False in a dry run, and where a cluster's job reads the Snakefile again."""
    return bool(workflow.is_main_process and not workflow.output_settings.dryrun)


def runs_jobs_here(workflow: Any) -> bool:
    """Known from `onstart` on. False where jobs go to a cluster, or are only touched."""
    return bool(workflow.local_exec and not workflow.touch)


def due_rules(workflow: Any) -> list[str]:
    """Known from `onstart` on: the rules with a job to run, in the order of the Snakefile."""
    due = {job.rule.name for job in workflow.dag.needrun_jobs()}
    return [rule.name for rule in workflow.rules if rule.name in due]


def watch_run(workflow: Any, watcher: Watcher) -> bool:
    """Send a run's messages to the watcher, and no longer to the terminal. The log file keeps all.

    It does nothing, and says so, where one of Snakemake's own options asks for other output.
    What does not run jobs, such as --summary, prints as it always does.
    """
    settings = workflow.output_settings
    handlers = workflow.logger_manager.logger.handlers
    terminal = next((each for each in handlers if each.name == "DefaultStreamHandler"), None)
    asked = settings.quiet or settings.verbose or settings.printshellcmds or settings.debug_dag
    if terminal is None or asked or settings.show_failed_logs or settings.stdout:
        return False
    terminal.addFilter(_Diversion(workflow, watcher, terminal))
    return True


class _Diversion(logging.Filter):
    def __init__(self, workflow: Any, watcher: Watcher, terminal: logging.Handler) -> None:
        super().__init__()
        self._workflow, self._watcher, self._terminal = workflow, watcher, terminal
        self._header: logging.LogRecord | None = None
        self._has_begun = False

    def filter(self, record: logging.LogRecord) -> bool:
        event = getattr(getattr(record, "event", None), "name", None)
        if event == "WORKFLOW_STARTED":
            self._header = record  # whether jobs are only touched is known from the next on
            return False
        if header := self._header:
            self._header, self._has_begun = None, not self._workflow.touch
            if self._has_begun:
                self._watcher.begun()
            else:
                self._terminal.emit(header)
        if not self._has_begun:
            return True
        if event in ("RUN_INFO", "JOB_STARTED") or str(record.msg).startswith("Nothing to be done"):
            self._watcher.planned(_watched_jobs(self._workflow.dag))
        if event == "JOB_STARTED":
            for job in record.__dict__["jobs"]:
                self._watcher.started(job)
        elif event == "JOB_FINISHED":
            self._watcher.finished(record.__dict__["job_id"])
        elif str(record.msg).startswith("Terminating processes on user request"):
            self._watcher.interrupted()
        elif record.levelno >= logging.ERROR:
            self._watcher.failed(self._terminal.format(record))
        elif record.levelno == logging.WARNING:
            self._watcher.warned(self._terminal.format(record))
        return False


def _watched_jobs(dag: Any) -> list[WatchedJob]:
    # A target such as `all` has no output of its own, and stands for its inputs.
    asked = {file for job in dag.targetjobs for file in job.output or job.input}
    return [
        WatchedJob(
            id=dag.jobid(job),
            rule=job.rule.name,
            stage=Path(str(job.rule.snakefile)).stem,
            logs=tuple(map(str, job.log)),
            outputs=tuple(map(str, job.output)),
            due=dag.needrun(job) or dag.finished(job),
            is_target=not asked.isdisjoint(job.output),
        )
        for job in sorted(dag.jobs, key=lambda job: (job.rule.name, *map(str, job.output)))
    ]


class Wildcards(dict[str, str]):
    """As Snakemake gives them to a function: as items, and as attributes."""

    def __getattr__(self, name: str) -> str:
        if name not in self:
            raise AttributeError(name)
        return self[name]


@dataclass(frozen=True)
class RuleJob:
    """A rule with its wildcards. `made` is one of its outputs."""

    rule: Any
    wildcards: Wildcards
    inputs: frozenset[str]
    made: str

    def parameter(self, name: str) -> Any:
        """One that the rule gives as a function of the wildcards alone."""
        return self.rule.params.get(name)(self.wildcards)


def jobs_behind(
    workflow: Any, targets: Iterable[str], await_checkpoint: Callable[[], object]
) -> list[RuleJob]:
    """For each target, and each input in turn, the job that makes it, whether it is due or not.

    `await_checkpoint` must raise as an input function does, so that Snakemake asks again later.
    """
    jobs, waiting = [], sorted(map(str, targets))
    seen = set(waiting)
    makers: dict[str, RuleJob] = {}
    while waiting:
        file = waiting.pop()
        if file not in makers:
            rule = next((each for each in workflow.rules if each.is_producer(file)), None)
            if rule is None:
                continue
            wildcards = rule.get_wildcards(file)
            inputs, _, _, is_incomplete = rule.expand_input(wildcards)
            if is_incomplete:
                await_checkpoint()
            job = RuleJob(rule, Wildcards(wildcards), frozenset(map(str, inputs)), file)
            makers |= dict.fromkeys([file, *map(str, rule.expand_output(wildcards)[0])], job)
        jobs.append(replace(makers[file], made=file))
        waiting += sorted(jobs[-1].inputs - seen)
        seen.update(waiting)
    return jobs


def files_behind(
    workflow: Any, targets: Iterable[str], await_checkpoint: Callable[[], object]
) -> set[str]:
    """The inputs of the targets' rules, and their inputs in turn."""
    return {file for job in jobs_behind(workflow, targets, await_checkpoint) for file in job.inputs}
