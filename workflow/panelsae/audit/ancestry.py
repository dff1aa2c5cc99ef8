"""Walk the jobs' records back from a release's files to the raw ones."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from panelsae.audit.manifest import Step
from panelsae.audit.paths import differing_keys
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.files import sha256_of
from panelsae.runner.job import lineage_file
from panelsae.runner.planned_jobs import PlannedJob

_RERUN_ALL = "Run again with --forceall."


class _Stale(NamedTuple):
    """`rule` is the one to run again."""

    place: str
    cause: str
    rule: str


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


def check_current(steps: list[Step], planned: Mapping[str, PlannedJob]) -> None:
    """Refuse unless each job ran as is planned now, on files that are still as it read them.

    Every problem has the same remedy, so that one further run is enough.
    """
    stale = [*_unlike_plan(steps, planned), *_changed_files(steps)]
    rules = " ".join(dict.fromkeys(each.rule for each in stale))
    remedy = f"Run again with --forcerun {rules}, and without --touch or --rerun-triggers."
    raise_problems(dict.fromkeys(Problem(each.place, each.cause, remedy) for each in stale))


def _unlike_plan(steps: list[Step], planned: Mapping[str, PlannedJob]) -> Iterator[_Stale]:
    for step in steps:
        # A job that is not planned at all shows in the inputs of the job that read from it.
        job = next((planned[file] for file in step.written if file in planned), None)
        if job and (differences := list(_differences(step, job))):
            cause = f"its results are stale: they were made with {' and '.join(differences)}."
            yield _Stale(step.name, cause, job.rule)


def _differences(step: Step, job: PlannedJob) -> Iterator[str]:
    if keys := differing_keys(step.settings, job.settings):
        yield f"other settings ({listing(keys, 5)})"
    if files := sorted(step.read.keys() ^ set(job.inputs)):
        yield f"other inputs ({listing(files, 5)})"
    if (step.rule, step.code_digest) != (job.rule, job.code_digest):
        yield "other code or libraries"


def _changed_files(steps: list[Step]) -> Iterator[_Stale]:
    makers = {file: step for step in steps for file in step.written}
    now = {file: _hash_if_present(file) for file in {file for step in steps for file in step.read}}
    for step in steps:
        for file, recorded in step.read.items():
            maker = makers.get(file)
            if maker and maker.written[file] != now[file]:
                yield _changed(file, "wrote", maker)
            elif recorded != now[file]:
                yield _changed(file, "read", step)


def _changed(file: str, verb: str, step: Step) -> _Stale:
    since = f"{step.rule} {verb} it"
    cause = f"has changed or gone since {since}, so the release would not follow from it."
    return _Stale(file, cause, step.rule)


def _hash_if_present(file: str) -> str | None:
    return sha256_of(Path(file)) if Path(file).is_file() else None


def _maker(file: str) -> Step:
    try:
        return Step.model_validate_json(lineage_file(file).read_bytes())
    except (FileNotFoundError, ValueError):
        raise InputError(
            Problem(file, "has no record of the job that made it.", _RERUN_ALL)
        ) from None
