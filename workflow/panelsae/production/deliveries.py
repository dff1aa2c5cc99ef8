"""The files that a release waits for: persons, joined files, layouts and tables of estimates."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

from panelsae.config.microdata import RawFile
from panelsae.errors import Problem
from panelsae.production.arrival import first_incomplete
from panelsae.runner.plan import Plan
from panelsae.runner.stage import project_files

ByPeriod = dict[str, list[Path]]
_DELIVER = "Put it there; the next run will take it."


def delivered_files(plan: Plan) -> ByPeriod:
    kinds = _by_kind(plan).values()
    return {
        period: list(dict.fromkeys(file for files in kinds for file in files.get(period, ())))
        for period in plan.periods
        if period in plan.raw_files or period == plan.period
    }


def first_unready(plan: Plan, new: Collection[Path]) -> tuple[str, list[Problem]] | None:
    """As `first_incomplete`. Each kind of file is compared with its own, where a cut shows best."""
    found = [
        (period, [Problem(join.files, f"has no file yet that goes with {raw.file}.", _DELIVER)])
        for period, sources in plan.raw_files.items()
        for raw in sources
        for join, files in zip(raw.layout.join, raw.joined, strict=True)
        if not files
    ]
    for files in _by_kind(plan).values():
        arrived = [file for file in new if any(file in own for own in files.values())]
        found += filter(None, [first_incomplete(files, arrived, plan.config.production)])
    late = min((period for period, _ in found), key=plan.periods.index, default=None)
    problems = [problem for period, each in found if period == late for problem in each]
    return (late, list(dict.fromkeys(problems))) if late else None


def _by_kind(plan: Plan) -> dict[str, ByPeriod]:
    """A table of direct estimates counts among the latest period's persons' files."""
    named = [
        (kind, period, file)
        for period, sources in plan.raw_files.items()
        for raw in sources
        for kind, file in _files_of(raw)
    ]
    tables = (plan.config.indicators[name].direct.table for name in plan.from_tables)
    named += [("persons", plan.period, table.file) for table in tables if table]
    kinds: dict[str, ByPeriod] = defaultdict(dict)
    for kind, period, file in dict.fromkeys(named):
        if file not in plan.generated:
            kinds[kind].setdefault(period, []).append(Path(file))
    return kinds


def _files_of(raw: RawFile) -> Iterator[tuple[str, str]]:
    yield "persons", raw.file
    # A layout is its own kind: that of a shorter questionnaire is not cut short.
    yield from ((f"layout {file}", file) for file in project_files(raw.layout))
    yield from ((f"join {at}", file) for at, files in enumerate(raw.joined) for file in files)
