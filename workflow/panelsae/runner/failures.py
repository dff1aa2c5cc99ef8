"""The problems that stopped the latest run, kept for its last lines and for a scheduler."""

import os
import shutil
from pathlib import Path

from pydantic import BaseModel

from panelsae.errors import PanelsaeError, Problem
from panelsae.files import replacing
from panelsae.runner.repeats import said_once

FAILURES = Path(".snakemake/panelsae/failures")


class Failure(BaseModel):
    """`kind` is the error's class: InputError, FitError, or PanelsaeError for any other."""

    rule: str
    kind: str
    problems: list[Problem]


def report_failure(rule: str, error: PanelsaeError) -> None:
    failure = Failure(rule=rule, kind=type(error).__name__, problems=list(error.problems))
    with replacing(FAILURES / f"{rule}-{os.getpid()}.json") as scratch:
        scratch.write_text(failure.model_dump_json(), encoding="utf-8")


def read_failures(project: Path = Path()) -> list[Failure]:
    files = sorted((project / FAILURES).glob("[!.]*.json"))
    return [Failure.model_validate_json(file.read_bytes()) for file in files]


def forget_failures(project: Path = Path()) -> None:
    shutil.rmtree(project / FAILURES, ignore_errors=True)


def problems_of(failures: list[Failure]) -> list[Problem]:
    return said_once(problem for failure in failures for problem in failure.problems)


def failure_summary() -> str:
    problems = problems_of(read_failures())
    return "\n".join(["", "No release was made.", *map(str, problems)])
