"""Explain one published figure from the release's folder alone."""

import csv
from collections.abc import Collection
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from panelsae.audit.evidence import EVIDENCE, Evidence, MethodSummary, Persons, Surprise, Unit
from panelsae.audit.formats import read_versioned
from panelsae.audit.group_trace import GroupTrace, group_parts, group_row
from panelsae.audit.manifest import Manifest, Step, read_manifest
from panelsae.audit.verification import require_whole
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.periods import frequency_of, period_as_written

_NUMBERS = ("denominator", "direct", "direct_se", "model", "model_se")
_FIGURES = ("estimate", "se", "lower", "upper", "rse")


class Source(BaseModel):
    """`periods` are those whose person records it holds; none for any other input."""

    file: str
    sha256: str
    periods: list[str]


class Adjusted(BaseModel):
    """A row of seasonal.csv. `season` is the unadjusted figure less `estimate`."""

    estimate: float
    se: float | None
    lower: float | None
    upper: float | None
    season: float
    vintage: str


class Trace(BaseModel):
    """The values of `parts` add up to `estimate`. What the release withholds is None, or absent.

    `vintage` is the release that estimated the figure: this one, unless it was kept.
    `kept` and `dropped` count this area's records in cleaning, and `persons` those of all areas.
    A trace is `confidential` if its parts and units come from the project's private artifacts.
    """

    release: str
    fingerprint: str
    indicator: str
    kind: str
    area: str
    name: str
    province: str
    period: str
    vintage: str
    flag: str
    estimate: float | None
    se: float | None
    lower: float | None
    upper: float | None
    rse: float | None
    parts: dict[str, float]
    n: int | None
    denominator: float | None
    direct: float | None
    direct_se: float | None
    model: float | None
    model_se: float | None
    minimum_respondents: int
    unit_count: int
    units: list[Unit]
    kept: int
    dropped: dict[str, int]
    persons: Persons | None
    method: MethodSummary
    sources: list[Source]
    rules: list[str]
    confidential: bool = False
    surprises: list[Surprise] = []
    group: GroupTrace | None = None
    adjusted: Adjusted | None = None


def trace_figure(
    release: Path,
    indicator: str,
    area: str,
    period: str | None = None,
    project: Path | None = None,
    group: str | None = None,
) -> Trace:
    """`period` is the release's own by default. With its `project`, the trace is confidential."""
    manifest = read_manifest(release)
    require_whole(release, manifest)
    evidence = read_versioned(release / EVIDENCE, Evidence)
    row = _published_row(release, indicator, area, period_label(period, manifest.period))
    found = evidence.indicators[indicator]
    cell = next(c for c in found.cells if (c.area, c.period) == (row["area"], row["period"]))
    of_group = None
    if group is not None:
        if project:
            cause = "the confidential units are those of an area, and not of its groups."
            raise InputError(Problem("--project", cause, "Leave out --project or --group."))
        row, of_group = group_row(release, row, group)
        cell = cell.model_copy(update={"parts": group_parts(row), "unit_count": 0, "units": []})
    if project:
        from panelsae.audit.private_evidence import private_evidence  # it loads pandas

        place = (cell.area, cell.period)
        private = private_evidence(release, manifest, project, indicator, place, found.unit)
        cell = cell.model_copy(update=vars(private))
    steps = _steps_behind(manifest, indicator)
    figures: dict[str, Any] = {key: row[key] or None for key in ("n", *_NUMBERS, *_FIGURES)}
    return Trace(
        release=manifest.period,
        fingerprint=manifest.fingerprint,
        kind=found.kind,
        **{key: row[key] for key in ("indicator", "name", "province", "vintage", "flag")},
        **figures,
        **dict(cell),
        minimum_respondents=evidence.minimum_respondents,
        persons=found.persons.get(cell.period),
        method=MethodSummary.model_validate(found, from_attributes=True),
        sources=_sources(manifest, steps),
        confidential=project is not None,
        surprises=[] if group else found.surprises.get(cell.area, []),
        group=of_group,
        adjusted=_adjusted(release, row),
        rules=list(dict.fromkeys(step.rule for step in steps)),
    )


def _published_row(release: Path, indicator: str, area: str, period: str) -> dict[str, Any]:
    with (release / "estimates.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    named = {row["area"] for row in rows if row["name"].casefold() == area.casefold()}
    if len(named) == 1 and not any(row["area"] == area for row in rows):
        (area,) = named
    for column, wanted in (("indicator", indicator), ("area", area), ("period", period)):
        known = dict.fromkeys(row[column] for row in rows)
        if wanted not in known:
            raise _unknown(column, wanted, known)
        rows = [row for row in rows if row[column] == wanted]
    return rows[0]


def _adjusted(release: Path, figure: dict[str, Any]) -> Adjusted | None:
    if not (file := release / "seasonal.csv").is_file():
        return None
    wanted = [figure["indicator"], "area", figure["area"], figure["period"]]
    with file.open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            if [row[key] for key in ("indicator", "level", "code", "period")] == wanted and row[
                "estimate"
            ]:
                season = float(Decimal(row["unadjusted"]) - Decimal(row["estimate"]))
                return Adjusted.model_validate(
                    {k: v or None for k, v in row.items()} | {"season": season}
                )
    return None


def period_label(period: str | None, release: str) -> str:
    try:
        return str(period_as_written(period or release, frequency_of(release)))
    except ValueError:
        return period or release


def is_year(period: str | None, release: str) -> bool:
    """Whether `period` names an annual average, and not one of the release's periods."""
    return frequency_of(release) != "annual" and len(period or "") == 4 and str(period).isdecimal()


def _unknown(column: str, wanted: str, known: Collection[str]) -> InputError:
    cause = f"the release has no {column} '{wanted}'."
    remedy = f"Choose from {listing(known, 16)}.{suggestion(wanted, known)}"
    return InputError(Problem(f"--{column}", cause, remedy))


def _steps_behind(manifest: Manifest, indicator: str) -> list[Step]:
    """The indicator's own jobs, and all that they read from."""
    needed: set[str] = set()
    steps: list[Step] = []
    for step in reversed(manifest.jobs):
        if step.wildcards.get("indicator") == indicator or needed & step.written.keys():
            needed.update(step.read)
            steps.insert(0, step)
    return steps


def _sources(manifest: Manifest, steps: list[Step]) -> list[Source]:
    return [
        Source(
            file=file,
            sha256=sha,
            periods=[
                step.wildcards["period"]
                for step in steps
                if file in step.read and "period" in step.wildcards
            ],
        )
        for file, sha in manifest.inputs.items()
        if any(file in step.read for step in steps)
    ]
