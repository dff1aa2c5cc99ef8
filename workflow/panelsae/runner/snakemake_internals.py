"""All that the rules need of Snakemake beyond its documented interface.

A test holds each of these to the locked version, and pyproject.toml admits no later major one.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any


def given_config_file(workflow: Any) -> Path | None:
    """The first `--configfile`."""
    return next(map(Path, workflow.config_settings.configfiles), None)


def will_run_jobs(workflow: Any) -> bool:
    """False in a dry run, and where a cluster's job reads the Snakefile again."""
    return bool(workflow.is_main_process and not workflow.output_settings.dryrun)


def files_behind(
    workflow: Any, targets: Iterable[str], await_checkpoint: Callable[[], object]
) -> set[str]:
    """The inputs of the targets' rules, and their inputs in turn.

    `await_checkpoint` must raise as an input function does, so that Snakemake asks again later.
    """
    found, waiting = set[str](), list(map(str, targets))
    while waiting:
        file = waiting.pop()
        if maker := next((each for each in workflow.rules if each.is_producer(file)), None):
            inputs, _, _, is_incomplete = maker.expand_input(maker.get_wildcards(file))
            if is_incomplete:
                await_checkpoint()
            waiting += set(map(str, inputs)) - found
            found.update(waiting)
    return found
