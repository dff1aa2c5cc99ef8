"""Build one period's release, for a command that goes on to publish it."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from panelsae.errors import FitError, InputError, PanelsaeError, Problem
from panelsae.runner.command import snakemake_command
from panelsae.runner.failures import problems_of, read_failures
from panelsae.runner.outcomes import BusyError, Outcome
from panelsae.runner.watching import OUTPUT


def build_release(period: str, options: Sequence[str], correction: str | None = None) -> None:
    """`options` go to Snakemake. The period and the correction hold for this run alone."""
    release = {"period": period} | ({"correction": correction} if correction else {})
    pinned = ["--config", f"release={json.dumps(release, ensure_ascii=False)}"]
    command, environment = (
        snakemake_command([*options, *pinned]),
        {OUTPUT: "progress", **os.environ},
    )
    # Standard output is kept for the command's own result.
    code = subprocess.run(command, stdout=sys.stderr, env=environment).returncode
    if code:
        raise _failure(code)


def _failure(code: int) -> PanelsaeError:
    if code == Outcome.BUSY:
        cause = "another run is at work here."
        return BusyError(Problem(str(Path.cwd()), cause, "Try again later."))
    failures = read_failures()
    if not failures:
        remedy = "See its messages, and check the free disk space and memory."
        return PanelsaeError(Problem("Snakemake", f"stopped with code {code}.", remedy))
    kinds = {failure.kind for failure in failures}
    kind = next(
        (each for each in (PanelsaeError, InputError, FitError) if each.__name__ in kinds),
        PanelsaeError,
    )
    return kind(*problems_of(failures))
