"""Add to each person's record the columns of the household, weight and other joined files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TypeVar

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import JoinReport
from panelsae.config.microdata import Join, RawFile
from panelsae.errors import InputError, Problem, listing
from panelsae.reading.any_format import load_table
from panelsae.reading.codes import check_digits, identifiers
from panelsae.reading.names import name_key
from panelsae.reading.numbers import NumberReader
from panelsae.reading.raw import RawTable, as_text
from panelsae.reading.validation import in_rows

Value = TypeVar("Value")


@dataclass(frozen=True)
class Match:
    """One join. Its files' rows are numbered on from 0, file after file.

    `rows` has each person's, or -1, by the person's row number. `repeated` has, by file, the
    rows whose keys an earlier row has.
    """

    join: Join
    files: Sequence[str]
    header: Sequence[str]
    count: int
    rows: pd.Series
    repeated: Mapping[str, pd.Index]

    def load(self, names: Sequence[str]) -> RawTable:
        """Further columns, in the persons' rows."""
        parts = [load_table(file, self.join.read, [*self.join.keys, *names]) for file in self.files]
        return _for_persons(_stacked(parts), self.rows)

    def report(self, persons: pd.Index) -> JoinReport:
        repeated = sum(map(len, self.repeated.values()))
        return JoinReport(
            files=list(self.files),
            rows=self.count,
            unmatched=int((self.rows.loc[persons] < 0).sum()),
            repeated=repeated,
            unused=self.count - repeated - self.rows[self.rows >= 0].nunique(),
        )


@dataclass(frozen=True)
class JoinedTable(RawTable):
    """The persons' table. `origins` has, for each added column, its own table and name there.

    `own_header` and `file_rows` are those of the persons' whole file.
    """

    own_header: Sequence[str] = ()
    file_rows: int = 0
    origins: Mapping[str, tuple[RawTable, str]] = field(default_factory=dict)
    matches: Sequence[Match] = ()

    def origin(self, name: str) -> RawTable:
        return self.origins[name][0] if name in self.origins else self

    def missing_codes(self, name: str, *, general: bool) -> list[str]:
        if name not in self.origins:
            return super().missing_codes(name, general=general)
        table, column = self.origins[name]
        return table.missing_codes(column, general=general)

    def place(self, *columns: str) -> str:
        files = dict.fromkeys(self.origin(name).file for name in columns if name in self.origins)
        return super().place(*columns) + (
            f" (joined to these rows from {listing(files)})" if files else ""
        )


def load_joined(source: RawFile, names: Sequence[str]) -> JoinedTable:
    """Every person's record, matched or not. `check_matches` says whether that may be so."""
    layout = source.layout
    names = [*names, *(key for join in layout.join for key in join.keys)]
    persons = load_table(source.file, layout.read, names)
    given = {each.name: getattr(persons, each.name) for each in fields(persons)}
    table = JoinedTable(**given, own_header=persons.header, file_rows=len(persons.cells))
    names = list(dict.fromkeys(layout.read.columns.get(name, name) for name in names))
    for at, join in enumerate(layout.join):
        if not (files := source.joined[at] if source.joined else []):
            cause = f"no file of this name goes with {source.file}."
            remedy = "Put that period's file there, or correct this join's `files`."
            raise InputError(Problem(join.files, cause, remedy))
        table = _joined(table, join, files, names)
    return table


def check_matches(table: JoinedTable, needed: pd.Index) -> pd.Index:
    """Returns those of the `needed` persons who are to be left out, for want of a match."""
    problems, left_out = [], needed[:0]
    for match in table.matches:
        keys = listing(match.join.keys)
        problems += [
            Problem(
                file,
                f"{len(rows):,} of its rows repeat the keys ({keys}) of an earlier one: "
                f"{in_rows(rows).removeprefix('in ')}.",
                "Remove them, or give all the columns that identify a row in `keys`. To take the "
                "first row of each key, set `repeated: first` in this join.",
            )
            for file, rows in match.repeated.items()
            if len(rows) and match.join.repeated == "stop"
        ]
        lacking = needed[match.rows.loc[needed] < 0]
        is_hopeless = len(lacking) == len(needed)
        if len(lacking) and (match.join.unmatched == "stop" or is_hopeless):
            cause = (
                f"{len(lacking):,} of {len(needed):,} persons have no match in "
                f"{listing(match.files)} by {keys}: {in_rows(lacking).removeprefix('in ')}."
            )
            remedy = "Check `keys`, and that the files are whole and of one period."
            if not is_hopeless:
                remedy += " If so, set `unmatched` in this join to leave_out or keep."
            problems.append(Problem(table.file, cause, remedy))
        if match.join.unmatched == "leave_out":
            left_out, needed = left_out.union(lacking), needed.difference(lacking)
    if problems:
        raise InputError(*problems)
    return left_out


def _joined(table: JoinedTable, join: Join, files: Sequence[str], names: list[str]) -> JoinedTable:
    parts = [load_table(file, join.read, [*names, *join.keys]) for file in files]
    by_file = [_keys(part, join) for part in parts]
    keys = pd.concat(by_file, keys=files)
    is_repeated = keys.duplicated() & keys.notna()
    is_usable = (keys.notna() & ~is_repeated).to_numpy()
    found = pd.Index(keys[is_usable]).get_indexer(pd.Index(_keys(table, join)))
    rows = pd.Series(np.append(np.flatnonzero(is_usable), -1)[found], table.cells.index)
    repeated = {file: is_repeated[file].index[is_repeated[file]] for file in files}
    other = _for_persons(_stacked(parts), rows)
    match = Match(join, files, other.safe_names, len(keys), rows, repeated)
    added = {}
    for name, column in _offered(other, join, names).items():
        if own := table.find(name):
            _require_agreement(table, own, other, column)
        else:
            added[name] = column
    shell = replace(other, cells=other.cells[:0])
    return replace(
        table,
        header=list(dict.fromkeys([*table.header, *added, *other.safe_names])),
        cells=table.cells.assign(**{name: other.cells[column] for name, column in added.items()}),
        labels={**table.labels, **_renamed(other.labels, added)},
        short_floats={**table.short_floats, **_renamed(other.short_floats, added)},
        origins={**table.origins, **{name: (shell, column) for name, column in added.items()}},
        matches=[*table.matches, match],
    )


def _keys(table: RawTable, join: Join) -> pd.Series:
    """One text for each row, however its file stores codes; missing where any part is."""
    parts = []
    for key in join.keys:
        if not (column := table.find(key)):
            remedy = (
                "Correct `keys` in this join. If the joined file has another name for it, "
                f"set the join's `read: {{columns: {{{key}: ITS_NAME}}}}`."
            )
            raise InputError(table.missing_column(key, remedy))
        check_digits(table, column)
        parts.append(identifiers(table.present(column), table.place(column)).astype("str"))
    whole = parts[0]
    for part in parts[1:]:
        whole = whole + "\x1f" + part
    return whole


def _stacked(parts: Sequence[RawTable]) -> RawTable:
    """The files of one join, such as one for each province, as one table."""
    first = parts[0]
    cells = []
    for part in parts:
        ours = {column: first.find(column) for column in part.cells.columns}
        if part is not first and set(ours.values()) != set(first.cells):
            cause = f"does not have the same columns in use as {first.file}."
            raise InputError(Problem(part.file, cause, "Give each its own `join`."))
        cells.append(part.cells if part is first else part.cells.rename(columns=ours))
    short = {name: limit for part in parts for name, limit in part.short_floats.items()}
    together = pd.concat(cells, ignore_index=True)
    labels = {name: _shared_labels(parts, name) for name in map(str, first.cells)}
    file = listing((p.file for p in parts), 3)
    return replace(first, file=file, cells=together, labels=labels, short_floats=short)


def _shared_labels(parts: Sequence[RawTable], name: str) -> dict[object, str]:
    """None where the files label one code differently, as a label would then pick wrong rows."""
    labels: dict[object, str] = {}
    for part in parts:
        for code, label in part.labels.get(part.find(name) or name, {}).items():
            if labels.setdefault(code, label).casefold() != label.casefold():
                return {}
    return labels


def _for_persons(table: RawTable, rows: pd.Series) -> RawTable:
    return replace(table, cells=table.cells.reindex(rows.to_numpy()).set_axis(rows.index))


def _offered(other: RawTable, join: Join, names: list[str]) -> dict[str, str]:
    """Our name: the joined file's. A column that `read.columns` renames has only its new name."""
    renamed = {name: other.find(name) for name in names if name in join.read.columns}
    offered = {str(name): str(name) for name in other.cells if name not in renamed.values()}
    offered |= {name: column for name, column in renamed.items() if column}
    keys = {*map(name_key, join.keys)}
    return {name: column for name, column in offered.items() if name_key(name) not in keys}


def _renamed(given: Mapping[str, Value], added: Mapping[str, str]) -> dict[str, Value]:
    return {name: given[column] for name, column in added.items() if column in given}


def _require_agreement(table: RawTable, own: str, other: RawTable, theirs: str) -> None:
    """Both files may have the area. If both have a `weight`, only the user knows which is meant."""
    left, right = table.present(own), other.present(theirs)
    differs = right.notna() & (as_text(left) != as_text(right))
    if differs.any():
        differs &= identifiers(left, table.place(own)) != identifiers(right, other.place(theirs))
    if differs.any():
        try:
            numbers = NumberReader(table, []).numbers(own), NumberReader(other, []).numbers(theirs)
            differs &= ~np.isclose(*numbers, rtol=1e-9, atol=0)
        except InputError:
            pass
    if len(rows := left.index[differs]):
        cause = f"{other.file} has this column too, with other values {in_rows(rows)}."
        remedy = (
            "Check that the files are of one period. If so, list the column under `read.skip` "
            "for one of them, or rename it by the join's `read.columns`."
        )
        raise InputError(Problem(table.place(own), cause, remedy))
