"""What the trace of a group's figure has beyond that of its area."""

import csv
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from panelsae.crossing import JOIN
from panelsae.errors import InputError, Problem, listing, suggestion


class GroupPart(BaseModel):
    group: str
    denominator: float | None
    estimate: float | None
    count: int | None


class GroupTrace(BaseModel):
    """`cells` are the finest groups that the figure is the weighted mean of."""

    breakdown: str
    group: str
    area_estimate: float | None
    cells: list[GroupPart]


def group_row(
    release: Path, area_row: dict[str, Any], wanted: str
) -> tuple[dict[str, Any], GroupTrace]:
    rows = []
    if (release / "groups.csv").is_file():
        with (release / "groups.csv").open(encoding="utf-8", newline="") as stream:
            keys = ("indicator", "area", "period")
            rows = [
                r for r in csv.DictReader(stream) if all(r[key] == area_row[key] for key in keys)
            ]
    if not rows:
        cause = f"the release has no groups for {area_row['indicator']} in {area_row['period']}."
        raise InputError(Problem("--group", cause, "Leave it out."))
    row = named_group(rows, wanted)
    finest = max((each["breakdown"] for each in rows), key=lambda name: name.count(JOIN))
    cells = [
        GroupPart.model_validate({key: each[key] or None for key in GroupPart.model_fields})
        for each in rows
        if each["breakdown"] == finest and _pairs(row) <= _pairs(each)
    ]
    named = {key: row[key] for key in ("breakdown", "group")}
    return row, GroupTrace(**named, area_estimate=area_row["estimate"] or None, cells=cells)


def named_group(rows: list[dict[Any, Any]], wanted: str) -> dict[str, Any]:
    """`wanted` is a group, or breakdown=group where two breakdowns share its name."""
    found = [row for row in rows if wanted in (row["group"], _in_full(row))]
    if len(found) != 1:
        known = [_in_full(row) for row in found] or [row["group"] for row in rows]
        cause = f"the release has {'more than one' if found else 'no'} group '{wanted}'."
        remedy = f"Choose from {listing(known, 24)}.{suggestion(wanted, known) * (not found)}"
        raise InputError(Problem("--group", cause, remedy))
    return found[0]


def group_parts(row: dict[str, Any]) -> dict[str, float]:
    """From the published row alone, so that the trace tells no more than the table."""
    if not row["estimate"]:
        return {}
    model = float(row["model"])
    return {"joint": model, "reconciling": round(float(row["estimate"]) - model, 10), "rounding": 0}


def _in_full(row: dict[str, Any]) -> str:
    return f"{row['breakdown']}={row['group']}"


def _pairs(row: dict[str, Any]) -> set[tuple[str, str]]:
    return set(zip(row["breakdown"].split(JOIN), row["group"].split(JOIN), strict=True))
