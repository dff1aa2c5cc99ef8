"""Walk the jobs' records back from a release's files to the raw ones."""

from collections.abc import Collection, Iterable
from pathlib import Path

from panelsae.audit.manifest import Step
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.files import sha256_of
from panelsae.runner.job import lineage_file

_RERUN_ALL = "Run again with --forceall."


def steps_behind(files: Iterable[str], generated: Collection[str]) -> list[Step]:
    """The jobs that made the files, each after those that it reads from.

    `generated` are the sources that a rule wrote.
    """
    steps: dict[str, Step] = {}
    seen: set[str] = set()

    def visit(file: str) -> None:
        if file in seen:
            return
        seen.add(file)
        step = _maker(file)
        sources = step.inputs.get("sources", {})
        for earlier in sorted(step.read):
            if earlier in generated or (earlier.startswith("results/") and earlier not in sources):
                visit(earlier)
        # Every output has its own copy of the record, and a killed job can leave them unlike.
        if steps.setdefault(step.name, step) != step:
            cause = f"is from another run than the other outputs of {step.rule}."
            raise InputError(Problem(file, cause, f"Run again with --forcerun {step.rule}."))

    for file in sorted(files):
        visit(file)
    return list(steps.values())


def check_unchanged(steps: list[Step]) -> None:
    """Refuse unless each file that a job read is still as that job, and its maker, recorded it."""
    makers = {file: step for step in steps for file in step.written}
    now = {file: _hash_if_present(file) for file in {file for step in steps for file in step.read}}
    problems: dict[str, Problem] = {}
    for step in steps:
        for file, recorded in step.read.items():
            maker = makers.get(file)
            if maker and maker.written[file] != now[file]:
                problem = _changed(file, f"{maker.rule} wrote it", maker)
            elif recorded != now[file]:
                problem = _changed(file, f"{step.rule} read it", step)
            else:
                continue
            problems.setdefault(file, problem)
    raise_problems(problems.values())


def _changed(file: str, since: str, step: Step) -> Problem:
    cause = f"has changed or gone since {since}, so the release would not follow from it."
    return Problem(file, cause, f"Run again with --forcerun {step.rule}.")


def _hash_if_present(file: str) -> str | None:
    return sha256_of(Path(file)) if Path(file).is_file() else None


def _maker(file: str) -> Step:
    try:
        return Step.model_validate_json(lineage_file(file).read_bytes())
    except (FileNotFoundError, ValueError):
        raise InputError(
            Problem(file, "has no record of the job that made it.", _RERUN_ALL)
        ) from None
