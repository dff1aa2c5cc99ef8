"""`panelsae check`: all that is wrong with a project's input, at once and without fitting."""

import logging
from contextlib import chdir
from logging.handlers import BufferingHandler
from pathlib import Path
from sys import maxsize
from typing import Annotated

import typer

from panelsae.errors import raise_problems


def check(project: Annotated[Path, typer.Argument(help="The project folder.")]) -> None:
    """Print what was read and any warnings; then raise the problems, if there are any."""
    from panelsae.checking.inspection import inspect_project

    logger, logged = logging.getLogger("panelsae"), BufferingHandler(maxsize)
    logged.setLevel(logging.WARNING)
    logger.addHandler(logged)
    try:
        with chdir(project):
            findings = inspect_project()
    finally:
        logger.removeHandler(logged)
    for fact in findings.facts:
        typer.echo(fact)
    for warning in dict.fromkeys(
        [*(each.getMessage() for each in logged.buffer), *findings.warnings]
    ):
        typer.echo(f"Warning: {warning}")
    count = len(findings.problems)
    typer.echo(f"{count or 'No'} problem{'' if count == 1 else 's'} found.")
    raise_problems(findings.problems)
