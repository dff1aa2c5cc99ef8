"""Explain the figure of a year or of a region: from the published figures that it is made of."""

import json
from pathlib import Path

import pandas as pd
from pydantic import BaseModel

from panelsae.artifacts.groups import GROUP
from panelsae.artifacts.published import ALL_TABLES, BY_GROUP
from panelsae.audit.group_trace import named_group
from panelsae.audit.manifest import read_manifest
from panelsae.audit.tracing import is_year, period_label
from panelsae.audit.verification import require_whole
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.periods import parse_period
from panelsae.totals import last_known

# A level's tables of periods and of years, and the column of its codes.
_TABLES = {
    "area": ("estimates", "annual", "area"),
    "province": ("provinces", "province_annual", "province"),
    "total": ("totals", "total_annual", None),
}
_OF_REGIONS = ("regions", "region_annual", "code")


class Term(BaseModel):
    """A published figure, of a period or of a member, with its weight."""

    name: str
    estimate: float | None
    weight: float


class DerivedTrace(BaseModel):
    """The `terms`, which stand in `source`, add up to `recomputed`."""

    release: str
    fingerprint: str
    indicator: str
    group: str | None
    level: str
    code: str
    period: str
    estimate: float | None
    se: float | None
    lower: float | None
    upper: float | None
    flag: str | None
    source: str
    terms: list[Term]
    recomputed: float | None


def trace_derived(
    release: Path,
    indicator: str,
    level: str,
    code: str,
    period: str | None,
    group: str | None = None,
) -> DerivedTrace:
    manifest = read_manifest(release)
    require_whole(release, manifest)
    quality = json.loads((release / "quality.json").read_bytes())
    _require("indicator", indicator, list(quality["indicators"]))
    regions = quality.get("regions", [])
    _require("level", level, list(dict.fromkeys([*_TABLES, *(each["level"] for each in regions)])))
    periods, years, key = _TABLES.get(level, _OF_REGIONS)
    kind = quality["indicators"][indicator]["kind"]
    if group:
        _require_groups(indicator, level, quality["indicators"][indicator].get("groups"))
        periods, years = BY_GROUP[periods].name, BY_GROUP[years].name
    rows = _of_place(_read(release, periods, indicator, group), level, key, code)
    if is_year(period, manifest.period):
        label, source = str(parse_period(period or "")), periods
        place = _of_place(_read(release, years, indicator, group), level, key, code)
        _require("period", label, list(place["year"]))
        row = place[place["year"] == label].iloc[0]
        terms = _of_year(rows[rows["period"].str.startswith(label)], kind)
    elif level in _TABLES:
        cause = f"only a year of the level {level} is made from other published figures."
        raise InputError(Problem("--level", cause, "Give a year as --period, or trace its areas."))
    else:
        label = period_label(period, manifest.period)
        _require("period", label, list(rows["period"]))
        row = rows[rows["period"] == label].iloc[0]
        region = next(each for each in regions if (each["level"], each["code"]) == (level, code))
        source, _, column = _TABLES[region["made_of"]]
        members = _read(release, source, indicator)
        terms = _of_members(
            members[members[column].isin(region["members"])], str(column), label, kind
        )
    total = (terms["estimate"] * terms["weight"]).sum(skipna=False)
    figures = row[["estimate", "se", "lower", "upper", "flag"]]
    return DerivedTrace.model_validate(
        {
            "release": manifest.period,
            "fingerprint": manifest.fingerprint,
            "indicator": indicator,
            "group": group,
            "level": level,
            "code": code if key else "",
            "period": label,
            **figures.astype(object).where(figures.notna(), None).to_dict(),
            "source": f"{source}.csv",
            "terms": terms.astype(object).where(terms.notna(), None).to_dict("records"),
            "recomputed": None if pd.isna(total) else total,
        }
    )


def _of_year(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    sizes = rows["denominator"]
    if kind not in ("rate", "mean") or sizes.isna().any():
        sizes = pd.Series(1.0, rows.index)
    return rows[["estimate"]].assign(name=rows["period"], weight=sizes / sizes.sum())


def _of_members(rows: pd.DataFrame, key: str, period: str, kind: str) -> pd.DataFrame:
    sizes = rows.pivot(index=key, columns="period", values="denominator")
    known = pd.Series(last_known(sizes.to_numpy())[:, sizes.columns.get_loc(period)], sizes.index)
    terms = (
        rows[rows["period"] == period].join(known.rename("weight"), on=key).dropna(subset="weight")
    )
    weights = 1.0 if kind == "total" else terms["weight"] / terms["weight"].sum()
    return terms[["estimate"]].assign(name=terms[key], weight=weights)


def _read(release: Path, name: str, indicator: str, group: str | None = None) -> pd.DataFrame:
    table = next(each for each in ALL_TABLES if each.name == name)
    if not (release / table.file_name).is_file():
        remedy = "Trace one of an area's periods instead."
        raise InputError(Problem(str(release), f"has no {table.file_name}.", remedy))
    rows = table.read(release / table.file_name)
    rows = rows[rows["indicator"] == indicator]
    if not group or rows.empty:
        return rows
    found = named_group(rows[GROUP].drop_duplicates().to_dict("records"), group)
    return rows[(rows[GROUP] == [found[key] for key in GROUP]).all(axis=1)]


def _require_groups(indicator: str, level: str, groups: object) -> None:
    if not groups:
        cause = f"the release has no groups for {indicator}."
        raise InputError(Problem("--group", cause, "Leave it out."))
    if level not in _TABLES:
        cause = f"the level {level} is published for all groups together only."
        raise InputError(Problem("--group", cause, "Leave it out, or trace one of its areas."))


def _of_place(rows: pd.DataFrame, level: str, key: str | None, code: str) -> pd.DataFrame:
    rows = rows[rows["level"] == level] if "level" in rows else rows
    if key is None or rows.empty:
        return rows
    _require("area", code, list(rows[key].unique()))
    return rows[rows[key] == code]


def _require(option: str, wanted: str, known: list[str]) -> None:
    if wanted not in known:
        remedy = f"Choose from {listing(known, 16)}.{suggestion(wanted, known)}"
        cause = f"the release has no {option} '{wanted}'."
        raise InputError(
            Problem(f"--{option}", cause, remedy if known else "It has none of these.")
        )
