"""All that the rules need of Snakemake beyond its documented interface.

A test holds each of these to the locked version, and pyproject.toml admits no later major one.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any


def given_config_files(workflow: Any) -> list[Path]:
    """Each `--configfile`, to be read again: Snakemake's own reading turns 077 into 63."""
    return list(map(Path, workflow.config_settings.configfiles))


def given_config_values(workflow: Any) -> dict[str, Any]:
    """What `--config` sets, without the files' content."""
    return dict(workflow.config_settings.config)


def will_run_jobs(workflow: Any) -> bool:
    """False in a dry run, and where a cluster's job reads the Snakefile again."""
    return bool(workflow.is_main_process and not workflow.output_settings.dryrun)


@dataclass(frozen=True)
class RuleJob:
    """A rule with its wildcards. `made` is one of its outputs."""

    rule: Any
    wildcards: dict[str, str]
    inputs: frozenset[str]
    made: str

    def parameter(self, name: str) -> Any:
        """One that the rule gives as a function of the wildcards alone."""
        return self.rule.params.get(name)(SimpleNamespace(**self.wildcards))


def jobs_behind(
    workflow: Any, targets: Iterable[str], await_checkpoint: Callable[[], object]
) -> list[RuleJob]:
    """For each target, and each input in turn, the job that makes it, whether it is due or not.

    `await_checkpoint` must raise as an input function does, so that Snakemake asks again later.
    """
    jobs, waiting = [], sorted(map(str, targets))
    seen = set(waiting)
    inputs_of: dict[object, frozenset[str]] = {}
    while waiting:
        file = waiting.pop()
        if maker := next((each for each in workflow.rules if each.is_producer(file)), None):
            wildcards = maker.get_wildcards(file)
            key = (maker.name, *sorted(wildcards.items()))
            if key not in inputs_of:
                inputs, _, _, is_incomplete = maker.expand_input(wildcards)
                if is_incomplete:
                    await_checkpoint()
                inputs_of[key] = frozenset(map(str, inputs))
            jobs.append(RuleJob(maker, dict(wildcards), inputs_of[key], file))
            waiting += sorted(jobs[-1].inputs - seen)
            seen.update(waiting)
    return jobs


def files_behind(
    workflow: Any, targets: Iterable[str], await_checkpoint: Callable[[], object]
) -> set[str]:
    """The inputs of the targets' rules, and their inputs in turn."""
    return {file for job in jobs_behind(workflow, targets, await_checkpoint) for file in job.inputs}
