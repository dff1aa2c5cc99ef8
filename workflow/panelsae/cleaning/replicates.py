"""Read replicate weights, a few columns at a time, and add them to the records last.

There may be hundreds. As text, or copied along with the records, they would take gigabytes.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.artifacts.cleaning import ReplicateDesign, ReplicateReport, with_replicates
from panelsae.cleaning.joining import JoinedTable
from panelsae.cleaning.variables import Variables
from panelsae.config.microdata import RawFile
from panelsae.config.replicates import ReplicateSettings
from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError, Problem, listing
from panelsae.reading.any_format import load_table
from panelsae.reading.names import name_key
from panelsae.reading.numbers import NumberReader
from panelsae.reading.raw import RawTable
from panelsae.reading.validation import in_rows

_CELLS_AT_ONCE = 12_000_000
# A person's replicate weights average about the weight. Beyond this factor they are something else.
_ALIKE = 1.5
# No replicate's total strays this far, even in a small sample.
_FAR = 10


@dataclass(frozen=True)
class ReplicateColumns:
    """One file's. `bases` has, for each kept record, what its replicate weights may vary around."""

    file: str
    settings: ReplicateSettings
    names: Sequence[str]
    load: Callable[[Sequence[str]], RawTable]
    file_rows: int
    bases: Sequence[pd.Series]


def find_replicates(
    source: RawFile, table: JoinedTable, variables: Variables, weight: pd.Series
) -> ReplicateColumns | None:
    if not (settings := source.layout.replicates):
        return None
    read, used = (
        source.layout.read,
        [c for name in variables.texts for c in variables.columns(name)],
    )
    holders: list[tuple[str, Sequence[str], ReadSettings, Callable[[Sequence[str]], RawTable]]] = [
        (source.file, table.own_header, read, partial(load_table, source.file, read))
    ]
    holders += [(listing(m.files), m.header, m.join.read, m.load) for m in table.matches]
    found = [
        (file, names, load)
        for file, header, its_read, load in holders
        if (names := _matching(settings.patterns, header, [*used, *its_read.skip]))
    ]
    file, names, load = _only(found, source, settings)
    # The weight may be an expression such as WEIGHT / 100, and the replicates mere multipliers.
    columns = variables.columns("weight")
    stored = [np.asarray(variables.column_numbers(each, True), float) for each in columns[:1]]
    bases = [pd.Series(each, variables.raw.cells.index).loc[weight.index] for each in stored]
    rows = max([table.file_rows, *(match.count for match in table.matches)])
    return ReplicateColumns(file, settings, names, load, rows, [weight, *bases, weight**0])


def add_replicates(
    records: pd.DataFrame, origins: pd.Index, files: Sequence[ReplicateColumns | None], period: str
) -> tuple[pd.DataFrame, ReplicateReport | None]:
    """`origins` has the file's number and the row of each person. Emptied clusters follow those."""
    if not (given := [each for each in files if each]):
        return records, None
    first = given[0]
    kinds = {
        (each.settings.model_dump_json(), *sorted(map(name_key, each.names))) for each in given
    }
    if len(given) < len(files) or len(kinds) > 1:
        cause = f"the files of {period} differ in their replicate weights."
        remedy = "Give them all the same `replicates`, and the same columns."
        raise InputError(Problem(listing(each.file for each in given), cause, remedy))
    scales = first.settings.scales(len(first.names))
    factors = np.ones((len(first.names), len(records)))
    for number, each in enumerate(given):
        at = np.flatnonzero(origins.get_level_values(0) == number)
        _read(each, first.names, origins.get_level_values(1)[at], factors, at)
    _check_totals(factors, records["weight"].to_numpy(), first)
    squares = sum(scale * (row - 1) ** 2 for scale, row in zip(scales, factors, strict=True))
    spread = round(float(np.median(np.asarray(squares)[: len(origins)])), 3)
    design = ReplicateDesign(scales=scales, about_mean=first.settings.about_mean)
    report = ReplicateReport(method=first.settings.method, count=len(scales), spread=spread)
    return with_replicates(records, factors, design), report


def _matching(patterns: Sequence[str], header: Sequence[str], taken: Sequence[str]) -> list[str]:
    """In an order that is the same for every file, as `scale` and the other periods need."""
    keys = set(map(name_key, taken))
    free = sorted((name for name in header if name_key(name) not in keys), key=_by_number)
    return list(dict.fromkeys(name for each in patterns for name in free if _fits(name, each)))


def _by_number(name: str) -> str:
    """REP2 comes before REP10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), name_key(name))


def _fits(name: str, pattern: str) -> bool:
    return name_key(name) == name_key(pattern) or fnmatchcase(name.casefold(), pattern.casefold())


def _only(
    found: Sequence[tuple[str, list[str], Callable[[Sequence[str]], RawTable]]],
    source: RawFile,
    settings: ReplicateSettings,
) -> tuple[str, list[str], Callable[[Sequence[str]], RawTable]]:
    names = [name for _, each, _ in found for name in each]
    idle = [each for each in settings.patterns if not any(_fits(name, each) for name in names)]
    if len(found) > 1:
        cause = f"`replicates.columns` fits columns of {listing(file for file, _, _ in found)}."
    elif idle or len(names) < 2:
        count = "no column" if idle else "just one column"
        cause = f"has {count} for the replicate weights {listing(idle or settings.patterns)}."
    elif isinstance(settings.scale, list) and len(settings.scale) != len(names):
        cause = f"has {len(names)} replicate weights, and `scale` lists {len(settings.scale)}."
    else:
        return found[0]
    remedy = "Correct `replicates`: its columns must be in one file, which may be a joined one."
    raise InputError(Problem(source.file, cause, remedy))


def _read(
    columns: ReplicateColumns, names: Sequence[str], rows: pd.Index, factors: Floats, at: np.ndarray
) -> None:
    """Fill the places `at` of `factors`."""
    if rows.empty:
        return
    step, mean = max(_CELLS_AT_ONCE // columns.file_rows, 1), np.zeros(len(rows))
    for start in range(0, len(names), step):
        batch = names[start : start + step]
        raw = columns.load(batch)
        reader = NumberReader(raw, list(raw.cells.columns))
        for number, name in enumerate(batch, start):
            weights = _weights(reader, raw.find(name) or name, rows).to_numpy()
            factors[number, at] = weights
            mean += weights / len(names)
        del raw, reader
    base = _base(columns, rows, mean)
    for row in factors:
        row[at] /= base


def _weights(reader: NumberReader, name: str, rows: pd.Index) -> pd.Series:
    weights = reader.plain_numbers(name).loc[rows]
    if len(broken := weights.index[~np.isfinite(weights)]):
        cause = f"this replicate weight is missing or infinite {in_rows(broken)}."
        remedy = "Write 0 for a record that a replicate drops, or narrow `replicates.columns`."
        raise InputError(Problem(reader.raw.place(name), cause, remedy))
    return weights


def _base(columns: ReplicateColumns, rows: pd.Index, mean: Floats) -> Floats:
    bases = [each.loc[rows].to_numpy() for each in columns.bases]
    bases = [each for each in bases if np.isfinite(each).all() and each.all()]
    base: Floats = min(bases, key=lambda each: float(np.median(np.abs(mean / each - 1))))
    if not 1 / _ALIKE < np.median(mean / base) < _ALIKE:
        cause = (
            f"its replicate weights are typically {np.median(mean / bases[0]):.3g} times the "
            "weight, and not about equal to it."
        )
        remedy = "Check that they belong to this weight, and have the same implied decimals."
        raise InputError(Problem(columns.file, cause, remedy))
    return base


def _check_totals(factors: Floats, weight: Floats, columns: ReplicateColumns) -> None:
    totals = factors @ weight / weight.sum()
    if strays := [
        name
        for name, total in zip(columns.names, totals, strict=True)
        if not 1 / _FAR < total < _FAR
    ]:
        cause = f"the totals of {listing(strays)} are nothing like that of the weight."
        remedy = "If these are no replicate weights, narrow `replicates.columns`."
        raise InputError(Problem(columns.file, cause, remedy))
