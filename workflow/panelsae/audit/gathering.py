"""Gather one indicator's evidence from the artifacts of its stages."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import pandas as pd

from panelsae.artifacts.cleaning import CleaningReport
from panelsae.artifacts.estimation import FitRecord
from panelsae.artifacts.quality import IndicatorQuality
from panelsae.artifacts.survey import UnitsReport
from panelsae.audit.decomposition import named_parts
from panelsae.audit.evidence import Cell, IndicatorEvidence, Persons, Surprise
from panelsae.cells import CELL


@dataclass(frozen=True)
class SampleReports:
    """What lies behind an indicator that is estimated from person records."""

    cleaning: list[CleaningReport]
    units: pd.DataFrame
    report: UnitsReport


def indicator_evidence(
    parts: pd.DataFrame, quality: IndicatorQuality, sample: SampleReports | None
) -> IndicatorEvidence:
    """`parts` are the `figure_parts` of the indicator's published rows."""
    behind = _behind_cells(sample) if sample else {}
    return IndicatorEvidence(
        **quality.fit.model_dump(include={"model", "method", "mse_method", "covariates"}),
        clusters=quality.fit.clusters,
        averaged=bool(quality.fit.options.get("averaged")),
        breaks=bool(quality.fit.options.get("breaks")),
        by_size=quality.fit.is_by_size,
        fallback_from=quality.fit.fallback_from,
        surprises=surprises_by_area(quality.fit),
        kind=quality.kind,
        of=quality.of,
        within=quality.within,
        benchmark=quality.benchmark.method,
        benchmark_target=quality.benchmark.target,
        benchmark_level=quality.benchmark.level,
        benchmark_span=quality.benchmark.span,
        unit=sample.report.unit if sample else None,
        persons=_persons(sample) if sample else {},
        cells=[
            Cell(
                area=area,
                period=period,
                parts=named_parts(row),
                **behind.get((area, period), {}),
            )
            for (area, period), row in zip(parts.index, parts.to_dict("records"), strict=True)
        ],
    )


def surprises_by_area(fit: FitRecord) -> dict[str, list[Surprise]]:
    by_area: dict[str, list[Surprise]] = defaultdict(list)
    for found in (fit.breaks, fit.contradictions):
        for each in found:
            by_area[each.area].append(Surprise.model_validate(each, from_attributes=True))
    return by_area


def _behind_cells(sample: SampleReports) -> dict[Any, Any]:
    behind: dict[Any, dict[str, Any]] = defaultdict(dict)
    for report in sample.cleaning:
        for area, count in report.areas.items():
            dropped = {reason: number for reason, number in count.left_out.items() if number}
            behind[area, report.period].update(kept=count.kept, dropped=dropped)
    for cell, number in sample.units.groupby(CELL).size().items():
        behind[cell]["unit_count"] = number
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
