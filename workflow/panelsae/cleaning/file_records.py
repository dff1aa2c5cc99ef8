"""One file's records of one period: selected, derived, checked and placed in today's areas."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import FileReport, Reason
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.conditions import with_conditions, with_variables_first
from panelsae.cleaning.emptied import design_of_left_out
from panelsae.cleaning.joining import JoinedTable, check_matches
from panelsae.cleaning.keys import ORIGIN
from panelsae.cleaning.placement import load_period
from panelsae.cleaning.pooling import Rounds, rounds_of
from panelsae.cleaning.replicates import ReplicateColumns, find_replicates
from panelsae.cleaning.variables import KEEP, Variables, definitions
from panelsae.config.microdata import IDENTIFIERS, PLACING, RawFile, RecordNeeds
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.periods import Frequency
from panelsae.reading.codes import match_codes
from panelsae.reading.validation import Bounds, value_problems

_BOUNDS = {
    "fpc": Bounds(nullable=False, minimum=0),
    "wave": Bounds(nullable=False, minimum=1, maximum=1000, whole=True),
    **dict.fromkeys(("area", *IDENTIFIERS), Bounds(nullable=False)),
}
_REMEDY = "Correct these rows, or leave them out with `keep` in the config."
_NEGATIVE_REMEDY = (
    "Correct these rows. If calibration made them negative, set `design: {negative_weights: true}`."
)


@dataclass(frozen=True)
class FileRecords:
    """The tables are indexed by row number. Identifiers are still text.

    `records` has ORIGIN, the file's own area code; `left_out` has `reason` and `area`.
    `rounds` has each kept record's round, and `design` the place in the design of those left out.
    """

    records: pd.DataFrame
    left_out: pd.DataFrame
    rounds: Rounds
    design: pd.DataFrame
    report: FileReport
    replicates: ReplicateColumns | None


def read_file_records(
    source: RawFile,
    period: str,
    frequency: Frequency | None,
    geography: Geography,
    needs: RecordNeeds,
) -> FileRecords:
    source = with_conditions(source, needs.conditions)
    raw = load_period(source, period, frequency)
    texts = with_variables_first(definitions(source.layout), needs.conditions, raw)
    everybody = Variables(raw, texts)
    reasons, in_scope = _reasons_to_leave_out(everybody, raw)
    used = reasons.isna().to_numpy()
    variables = everybody if used.all() else Variables(raw.rows(used), texts)
    records = _derive(variables, list(source.layout.variables), period, geography, needs)
    reasons.loc[records.index[records["area"].isna()]] = "split_area"
    left_out = reasons.dropna().to_frame("reason")
    unused = Variables(raw.rows(reasons.notna().to_numpy()), texts)
    left_out["area"] = _areas_of_left_out(unused, geography)
    design = design_of_left_out(unused, period, geography) if len(left_out) else records[[]][:0]
    report = FileReport(
        file=source.file,
        format=raw.format,
        rows=len(raw.cells),
        skipped_rows=raw.skipped_rows,
        ends_abruptly=raw.ends_abruptly,
        joins=[match.report(in_scope) for match in raw.matches],
    )
    records = records.dropna(subset="area")
    rounds = rounds_of(raw, source, period)
    rounds = replace(rounds, labels=rounds.labels.loc[records.index])
    replicates = find_replicates(source, raw, variables, records["weight"])
    return FileRecords(records, left_out, rounds, design, report, replicates)


def _reasons_to_leave_out(variables: Variables, raw: JoinedTable) -> tuple[pd.Series, pd.Index]:
    """Also the rows that `keep` does not rule out: only those need a match in a joined file."""
    reasons = pd.Series(index=raw.cells.index, dtype="str")
    if KEEP in variables.texts:
        keep = variables.condition(KEEP)
        found: dict[Reason, np.ndarray] = {"not_kept": keep == 0, "keep_unknown": np.isnan(keep)}
        for reason, rows in found.items():
            reasons[rows] = reason
    in_scope = reasons.index[reasons != "not_kept"]
    reasons.loc[check_matches(raw, in_scope)] = "unmatched"
    if reasons.notna().any():
        variables = Variables(raw.rows(reasons.isna().to_numpy()), variables.texts)
    try:
        weightless = variables.numbers("weight") == 0
    except InputError:  # reported with the file's other problems, when the weight is derived
        return reasons, in_scope
    reasons.loc[variables.raw.cells.index[weightless]] = "zero_weight"
    return reasons, in_scope


def _derive(
    variables: Variables, names: list[str], period: str, geography: Geography, needs: RecordNeeds
) -> pd.DataFrame:
    problems: list[Problem] = []
    records = pd.DataFrame(index=variables.raw.cells.index)
    for name, derive in _derivations(variables, names, needs).items():
        try:
            records[name] = derive()
        except InputError as error:
            problems += error.problems
    bounds = {name: each for name, each in _BOUNDS.items() if name in records}
    places = {name: variables.place(name) for name in [*bounds, "weight"]}
    if "weight" in records:
        weight = Bounds(nullable=False, minimum=None if needs.negative_weights else 0)
        is_barred = not weight.admit(records["weight"])
        remedy = _NEGATIVE_REMEDY if is_barred else _REMEDY
        problems += value_problems(records, {"weight": weight}, places, remedy)
    problems += value_problems(records, bounds, places, _REMEDY)
    subareas = records.pop("subarea") if "subarea" in records else None
    if "area" in records:
        try:
            placed = geography.place(records["area"].dropna(), subareas, period, places["area"])
            records = records.assign(area=placed["area"], **{ORIGIN: placed["origin"]})
        except InputError as error:
            problems += error.problems
    raise_problems(dict.fromkeys(problems))
    return records


def _derivations(
    variables: Variables, names: list[str], needs: RecordNeeds
) -> dict[str, Callable[[], pd.Series | np.ndarray]]:
    derivations: dict[str, Callable[[], pd.Series | np.ndarray]] = {"area": variables.area_codes}
    for name in names:
        if name in (*IDENTIFIERS, "subarea"):
            derivations[name] = partial(variables.identifier, name)
        elif name in needs.conditions:
            derivations[name] = partial(variables.condition, name)
        elif name not in ("area", *PLACING):
            derivations[name] = partial(variables.numbers, name)
    return derivations


def _areas_of_left_out(variables: Variables, geography: Geography) -> pd.Series:
    """Only for the report: what is wrong with a record that is not used stops nothing."""
    if (rows := variables.raw.cells.index).empty:
        return pd.Series(dtype="str")
    try:
        codes = variables.area_codes()
    except InputError:
        return pd.Series(index=rows, dtype="str")
    return match_codes(codes, geography.known or [])
