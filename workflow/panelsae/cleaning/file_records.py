"""One file's records of one period: selected, derived, checked and placed in today's areas."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import FileReport, Reason
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.keys import ORIGIN
from panelsae.cleaning.placement import load_period
from panelsae.cleaning.variables import KEEP, Variables, definitions
from panelsae.config.microdata import IDENTIFIERS, PLACING, RawFile
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.periods import Frequency
from panelsae.reading.codes import match_codes
from panelsae.reading.validation import Bounds, value_problems

_BOUNDS = {
    "weight": Bounds(nullable=False, minimum=0),
    "wave": Bounds(nullable=False, minimum=1, maximum=1000, whole=True),
    **dict.fromkeys(("area", *IDENTIFIERS), Bounds(nullable=False)),
}
_REMEDY = "Correct these rows, or leave them out with `keep` in the config."


@dataclass(frozen=True)
class FileRecords:
    """Both tables are indexed by row number. Identifiers are still text.

    `records` has ORIGIN, the file's own area code; `left_out` has `reason` and `area`.
    """

    records: pd.DataFrame
    left_out: pd.DataFrame
    report: FileReport


def read_file_records(
    source: RawFile, period: str, frequency: Frequency | None, geography: Geography
) -> FileRecords:
    raw = load_period(source, period, frequency)
    texts = definitions(source.layout)
    everybody = Variables(raw, texts)
    reasons = _reasons_to_leave_out(everybody)
    used = reasons.isna().to_numpy()
    variables = everybody if used.all() else Variables(raw.rows(used), texts)
    records = _derive(variables, period, geography)
    reasons.loc[records.index[records["area"].isna()]] = "split_area"
    left_out = reasons.dropna().to_frame("reason")
    left_out["area"] = _areas_of_left_out(everybody, left_out.index, geography)
    report = FileReport(
        file=source.file,
        format=raw.format,
        rows=len(raw.cells),
        skipped_rows=raw.skipped_rows,
        ends_abruptly=raw.ends_abruptly,
    )
    return FileRecords(records.dropna(subset="area"), left_out, report)


def _reasons_to_leave_out(variables: Variables) -> pd.Series:
    reasons = pd.Series(index=variables.raw.cells.index, dtype="str")
    if KEEP in variables.texts:
        keep = variables.condition(KEEP)
        found: dict[Reason, np.ndarray] = {"not_kept": keep == 0, "keep_unknown": np.isnan(keep)}
        for reason, rows in found.items():
            reasons[rows] = reason
        variables = Variables(variables.raw.rows(keep == 1), variables.texts)
    try:
        weightless = variables.numbers("weight") == 0
    except InputError:  # reported with the file's other problems, when the weight is derived
        return reasons
    reasons.loc[variables.raw.cells.index[weightless]] = "zero_weight"
    return reasons


def _derive(variables: Variables, period: str, geography: Geography) -> pd.DataFrame:
    problems: list[Problem] = []
    records = pd.DataFrame(index=variables.raw.cells.index)
    for name, derive in _derivations(variables).items():
        try:
            records[name] = derive()
        except InputError as error:
            problems += error.problems
    bounds = {name: each for name, each in _BOUNDS.items() if name in records}
    places = {name: variables.place(name) for name in bounds}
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


def _derivations(variables: Variables) -> dict[str, Callable[[], pd.Series | np.ndarray]]:
    derivations: dict[str, Callable[[], pd.Series | np.ndarray]] = {"area": variables.area_codes}
    for name in variables.texts:
        if name in (*IDENTIFIERS, "subarea"):
            derivations[name] = partial(variables.identifier, name)
        elif name not in ("area", KEEP, *PLACING):
            derivations[name] = partial(variables.numbers, name)
    return derivations


def _areas_of_left_out(variables: Variables, rows: pd.Index, geography: Geography) -> pd.Series:
    """Only for the report: what is wrong with a record that is not used stops nothing."""
    if rows.empty:
        return pd.Series(dtype="str")
    raw = variables.raw.rows(variables.raw.cells.index.isin(rows))
    try:
        codes = Variables(raw, variables.texts).area_codes()
    except InputError:
        return pd.Series(index=rows, dtype="str")
    return match_codes(codes, geography.known or [])
