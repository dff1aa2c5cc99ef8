"""Find the raw files of each period.

Names alone usually tell. A file that must be opened is scanned once: the result is kept under
the hash of its content, so that planning the next run needs no pandas.
"""

import hashlib
import json
import logging
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from panelsae.config.base import ProjectFile
from panelsae.config.microdata import Layout, RawFile
from panelsae.config.project import Config
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.files import replacing
from panelsae.periods import PER_YEAR, Frequency, Period, parse_period, period_as_written
from panelsae.runner.bundle import load_script
from panelsae.runner.code_digest import code_of
from panelsae.runner.joined_files import JoinedFiles
from panelsae.runner.patterns import matching_files, named_round
from panelsae.runner.stage import project_files, source_hash

logger = logging.getLogger("panelsae")

SCANS = Path(".snakemake/panelsae/scans")


def find_raw_files(config: Config, generated: frozenset[str]) -> dict[str, list[RawFile]]:
    """Each period's files. `generated` are files that a rule will write, and may not exist yet."""
    found, problems = search_raw_files(config, generated)
    raise_problems(problems)
    return found


def search_raw_files(
    config: Config, generated: frozenset[str]
) -> tuple[dict[str, list[RawFile]], list[Problem]]:
    """As `find_raw_files`, but goes on past each problem."""
    found: dict[Period, list[RawFile]] = defaultdict(list)
    problems: list[Problem] = []
    outside: set[tuple[Period, str]] = set()
    for layout in config.microdata:
        try:
            for period, source in _layout_files(layout, config, generated, problems):
                if period.is_between(layout.first, layout.last):
                    found[period].append(source)
                else:
                    outside.add((period, source.file))
        except InputError as error:
            problems += error.problems
    for period, file in sorted(outside):
        if _is_used(period, config) and not any(map(period.overlaps, found)):
            logger.warning("%s is not used: no layout's `first` and `last` cover %s.", file, period)
    found = dict(sorted(found.items()))
    used = {period: files for period, files in found.items() if _is_used(period, config)}
    problems += _repeated_files(used, generated)
    return {str(period): files for period, files in found.items()}, problems


def find_table_periods(config: Config, generated: frozenset[str]) -> list[str]:
    """The periods in the indicators' tables of direct estimates; none where they name none."""
    tables = [each.direct.table for each in config.indicators.values() if each.direct.table]
    return [
        period
        for table in tables
        if table.file not in generated
        for period in _scanned(table, config.frequency)
    ]


def _layout_files(
    layout: Layout, config: Config, generated: frozenset[str], problems: list[Problem]
) -> Iterator[tuple[Period, RawFile]]:
    if layout.first and not _is_used(parse_period(layout.first), config):
        return
    joined = JoinedFiles(layout, generated, config.frequency)
    files = matching_files(layout.files, generated, config.frequency, joined)
    if not files:
        raise InputError(_no_files(layout))
    for file, named in files.items():
        if named is None and layout.period:
            named = period_as_written(layout.period, config.frequency)
        source = RawFile(
            file=ProjectFile(file),
            layout=layout,
            named=str(named) if named else None,
            round=named_round(layout.files, file, config.frequency),
        )
        if named and not named.is_between(layout.first, layout.last):
            yield named, source
            continue
        try:
            periods, shared = _periods_of(joined.added_to(source, named), config, file in generated)
        except InputError as error:
            problems += error.problems
            continue
        source = source.model_copy(update={"shared": shared})
        yield from ((period, joined.added_to(source, period)) for period in periods)


def _periods_of(source: RawFile, config: Config, is_generated: bool) -> tuple[list[Period], bool]:
    """A file's periods, and whether its columns deal its records out among them."""
    named = parse_period(source.named) if source.named else None
    per_year = PER_YEAR[config.frequency] if config.frequency else None
    if named and (named.per_year > 1 or per_year == 1) and per_year in (None, named.per_year):
        return [named], False
    if named and not _is_used(named, config):
        return named.divided(per_year or named.per_year)[:1], False
    held = [] if is_generated else _scanned(source, config.frequency)
    periods = [parse_period(label) for label in held]
    # A year's file is one annual survey, unless something says that it holds several periods.
    if named and per_year is None and len(periods) <= 1 and not source.layout.gives_periods:
        return [named], False
    if not periods and (stated := source.named or config.release.period):
        periods = [period_as_written(stated, config.frequency)]
    if not periods or any(per_year not in (None, period.per_year) for period in periods):
        cause = f"nothing says which {config.frequency or 'survey'} period its records belong to."
        remedy = (
            "Put {period} in `files`, give `period`, or `year` with `quarter` or `month`, among "
            "the variables, or set the layout's `period`."
        )
        raise InputError(Problem(source.file, cause, remedy))
    return periods, bool(held)


def _is_used(period: Period, config: Config) -> bool:
    return period.is_between(None, config.release.period)


def _no_files(layout: Layout) -> Problem:
    folder = Path(layout.files).parent
    names = sorted(file.name for file in folder.glob("[!.]*")) if folder.is_dir() else []
    there = f" The folder holds {listing(names)}." if names else ""
    remedy = "Put the files there, or correct `files`, which is relative to the project folder."
    return Problem(layout.files, f"no file matches this name.{there}", remedy)


def _repeated_files(found: dict[Period, list[RawFile]], generated: frozenset[str]) -> list[Problem]:
    problems = []
    first: dict[tuple[str, Period | None], tuple[Period, RawFile]] = {}
    for period, source in ((period, each) for period, files in found.items() for each in files):
        try:
            content = source.file if source.file in generated else source_hash(source.file)
        except OSError as error:
            cause = f"cannot be read: {error.strerror}."
            problems.append(Problem(source.file, cause, "Check its permissions."))
            continue
        # Sheets of one workbook, or members of one archive, are not the same records.
        content += repr((source.layout.read.sheet, source.layout.read.member, source.layout.keep))
        key = (content, period if source.shared else None)
        if key in first:
            problems.append(_repeated(source, period, *first[key]))
        first.setdefault(key, (period, source))
    return problems


def _repeated(source: RawFile, period: Period, earlier: Period, original: RawFile) -> Problem:
    if source.file == original.file:
        cause = f"is read by two layouts, for {earlier} and for {period}."
        return Problem(source.file, cause, "Limit each layout with `first` and `last`.")
    cause = f"is given for {period}, but is the same file as {original.file}, given for {earlier}."
    return Problem(source.file, cause, "Remove the copy, or replace it with the right file.")


def _scanned(source: RawFile | TableFile, frequency: Frequency | None) -> list[str]:
    def scan() -> list[str]:
        return list(load_script("find_periods")(source, frequency))

    try:
        content = [
            source_hash(each) for file in project_files(source) for each in (file, *file.side_files)
        ]
    except OSError:
        return scan()
    key = repr((content, source.model_dump_json(), frequency, code_of("find_periods").digest))
    kept = SCANS / f"{hashlib.sha256(key.encode()).hexdigest()}.json"
    with suppress(OSError, ValueError):
        return list(json.loads(kept.read_bytes()))
    periods = scan()
    with suppress(OSError), replacing(kept) as scratch:
        scratch.write_text(json.dumps(periods), encoding="utf-8")
    return periods
