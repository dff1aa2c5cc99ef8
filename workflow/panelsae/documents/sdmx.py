"""The estimates as an SDMX-CSV 2.0 data message."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from panelsae.artifacts.groups import GROUP
from panelsae.artifacts.published import BY_GROUP
from panelsae.artifacts.quality import QualityReport
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.sdmx_structure import (
    ADJUSTED,
    COMPONENTS,
    FREQUENCIES,
    TOTAL,
    code_id,
    dataflow_id,
    group_code,
)
from panelsae.periods import parse_period
from panelsae.quality.annual import ANNUAL
from panelsae.quality.flags import flag_aggregates, reliability

_LEVELS = {"totals": "TOTAL", "provinces": "PROVINCE", "estimates": "AREA"}
_CODES = {"provinces": "province", "estimates": "area"}


def write_sdmx(contents: ReleaseContents, file: Path) -> None:
    """A figure that is now withheld must leave the receiver's database.

    So each row replaces the whole observation, and a number that is not there is NaN. Under the
    actions I and A, an empty field tells the receiver to keep the value that it has.
    """
    parts = [_observations(contents, table, contents.tables[table]) for table in _LEVELS]
    parts += _of_regions(contents)
    _write(contents, pd.concat([*parts, *_adjusted(contents)]), file)


def write_sdmx_groups(contents: ReleaseContents, file: Path) -> None:
    """Periods and years, under indicators of their own in the same structure."""
    parts = []
    years = {periods: name for periods, name, _ in ANNUAL.values()}
    for table, name in ((each, name) for each in _LEVELS for name in (each, years[each])):
        rows = contents.tables[BY_GROUP[name].name].rename(columns={"year": "period"})
        series = list(zip(*(rows[each].tolist() for each in ("indicator", *GROUP)), strict=True))
        codes = {each: code_id(group_code(*each)) for each in set(series)}
        found = _observations(contents, table, rows.assign(flag=rows["flag"].fillna("")))
        parts.append(found.assign(INDICATOR=[codes[each] for each in series]))
    _write(contents, pd.concat(parts), file)


def _write(contents: ReleaseContents, observations: pd.DataFrame, file: Path) -> None:
    head = {"STRUCTURE": "dataflow", "STRUCTURE_ID": dataflow_id(contents), "ACTION": "R"}
    observations.assign(**head)[[*head, *(each.id for each in COMPONENTS)]].to_csv(
        file,
        index=False,
        lineterminator="\r\n",
        encoding="utf-8",
        na_rep="NaN",
        float_format=partial(np.format_float_positional, trim="-"),
    )


def write_sdmx_annual(contents: ReleaseContents, file: Path) -> None:
    """The same message, with years for periods."""
    years = {
        periods: rows.assign(period=rows["year"], flag=rows["flag"].fillna(""))
        for periods, name, _ in ANNUAL.values()
        if (rows := contents.tables.get(name)) is not None
    }
    write_sdmx(replace(contents, tables=years), file)


def time_period(label: str) -> str:
    period = parse_period(label)
    if period.per_year == 1:
        return str(period.year)
    if period.per_year == 12:
        return f"{period.year}-{period.part:02}"
    return f"{period.year}-{FREQUENCIES[period.per_year]}{period.part}"


def _adjusted(contents: ReleaseContents) -> Iterator[pd.DataFrame]:
    """Under indicators of their own, so that the structure is the same with and without them."""
    if (rows := contents.tables.get("seasonal")) is None:
        return
    rows = rows.assign(area=rows["code"], province=rows["code"])
    for table, level in _LEVELS.items():
        found = _observations(contents, table, rows[rows["level"] == level.lower()])
        yield found.assign(INDICATOR=found["INDICATOR"] + code_id(ADJUSTED))


def _of_regions(contents: ReleaseContents) -> Iterator[pd.DataFrame]:
    if (rows := contents.tables.get("regions")) is not None:
        rows = rows.assign(area=rows["code"], flag=rows["flag"].fillna(""))
        yield _observations(contents, "estimates", rows).assign(
            AREA_LEVEL=rows["level"].str.upper()
        )


def _observations(contents: ReleaseContents, table: str, rows: pd.DataFrame) -> pd.DataFrame:
    edition, periods = contents.edition, rows["period"].unique()
    flags = rows["flag"] if "flag" in rows else flag_aggregates(rows, edition.quality)
    units = {
        key: "PT" if amounts.is_rate else amounts.unit for key, amounts in contents.amounts.items()
    }
    return pd.DataFrame(
        {
            "FREQ": rows["period"].map({p: FREQUENCIES[parse_period(p).per_year] for p in periods}),
            "INDICATOR": _code_ids(rows["indicator"]),
            "AREA_LEVEL": _LEVELS[table],
            "REF_AREA": _code_ids(rows[_CODES[table]]) if table in _CODES else TOTAL,
            "TIME_PERIOD": rows["period"].map({p: time_period(p) for p in periods}),
            "OBS_VALUE": rows["estimate"],
            "OBS_STATUS": _status(rows, flags, edition.quality),
            "UNIT_MEASURE": rows["indicator"].map(units),
            "STD_ERROR": rows["se"],
            "LOWER_BOUND": rows["lower"],
            "UPPER_BOUND": rows["upper"],
            "RELIABILITY": flags,
            "COMMENT_OBS": " ".join(edition.notices),
        }
    )


def _code_ids(codes: "pd.Series[str]") -> "pd.Series[str]":
    return codes.map({code: code_id(code) for code in codes.unique().tolist()})


def _status(rows: pd.DataFrame, flags: "pd.Series[str]", report: QualityReport) -> "pd.Series[str]":
    """From SDMX's CL_OBS_STATUS, whose I is for a receiver's own imputations: ours are E.

    An observation has one status, the first here that applies.
    """
    # The flag of a place without sample says nothing of its precision.
    precision = flags.copy()
    for key, unsampled in rows[flags == "no_sample"].groupby("indicator"):
        kind = report.indicators[str(key)].kind
        precision[unsampled.index] = reliability(unsampled, kind, report.rules)
    source = rows.get("source", pd.Series("model", rows.index))
    statuses = {
        "B": rows["series_break"].fillna(False).astype(bool),
        "Q": flags == "suppressed",
        "O": rows["estimate"].isna(),
        "U": precision != "reliable",
        "A": source.isin(["survey", "official"]),
    }
    return pd.Series(np.select(list(statuses.values()), list(statuses), "E"), rows.index)
