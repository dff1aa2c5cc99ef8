"""Gather one indicator's evidence from the artifacts of its stages."""

from collections import defaultdict
from dataclasses import dataclass
from math import isnan
from typing import Any

import pandas as pd

from panelsae.artifacts.cleaning import CleaningReport
from panelsae.artifacts.quality import IndicatorQuality
from panelsae.artifacts.survey import UnitsReport
from panelsae.audit.decomposition import showable_units
from panelsae.audit.evidence import Cell, IndicatorEvidence, Persons, Unit
from panelsae.cells import CELL


@dataclass(frozen=True)
class SampleReports:
    """What lies behind an indicator that is estimated from person records."""

    cleaning: list[CleaningReport]
    units: pd.DataFrame
    report: UnitsReport


def indicator_evidence(
    parts: pd.DataFrame,
    published: pd.DataFrame,
    quality: IndicatorQuality,
    sample: SampleReports | None,
    minimum: int,
) -> IndicatorEvidence:
    """`parts` are the `figure_parts` of the indicator's `published` rows."""
    behind = _behind_cells(sample, published, minimum) if sample else {}
    return IndicatorEvidence(
        **quality.fit.model_dump(include={"model", "method", "mse_method", "covariates"}),
        kind=quality.kind,
        benchmark=quality.benchmark.method,
        benchmark_target=quality.benchmark.target,
        unit=sample.report.unit if sample else None,
        persons=_persons(sample) if sample else {},
        cells=[
            Cell(
                area=area,
                period=period,
                # Adding zero clears a minus zero, whose sign can differ between machines.
                parts={str(name): part + 0.0 for name, part in row.items() if not isnan(part)},
                **behind.get((area, period), {}),
            )
            for (area, period), row in zip(parts.index, parts.to_dict("records"), strict=True)
        ],
    )


def _behind_cells(sample: SampleReports, published: pd.DataFrame, minimum: int) -> dict[Any, Any]:
    behind: dict[Any, dict[str, Any]] = defaultdict(dict)
    for report in sample.cleaning:
        for area, count in report.areas.items():
            dropped = {reason: number for reason, number in count.left_out.items() if number}
            behind[area, report.period].update(kept=count.kept, dropped=dropped)
    for cell, number in sample.units.groupby(CELL).size().items():
        behind[cell]["unit_count"] = number
    # Any other unit is a person, a household, or a place that may be small enough to point at one.
    if sample.report.unit == "panel":
        for row in showable_units(sample.units, published, minimum).to_dict("records"):
            behind[row["area"], row["period"]].setdefault("units", []).append(
                Unit(
                    panel=row["panel"],
                    wave=None if pd.isna(row["wave"]) else row["wave"],
                    n=row["n"],
                    weight=round(row["weight"], 2),
                    size=round(row["size"], 2),
                    value=round(row["y"], 4),
                )
            )
    return behind


def _persons(sample: SampleReports) -> dict[str, Persons]:
    cleaned = {report.period: report for report in sample.cleaning}
    return {
        count.period: Persons(
            read=cleaned[count.period].rows_read,
            dropped=dict(cleaned[count.period].left_out.items()),
            kept=cleaned[count.period].kept,
            left_out=dict(count.left_out.items()),
            used=count.used,
        )
        for count in sample.report.persons
    }
