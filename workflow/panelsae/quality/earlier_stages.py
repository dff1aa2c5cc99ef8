"""What the stages before benchmarking found, as summaries, warnings and gate measurements."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from panelsae.artifacts.cleaning import CleaningReport, Departure
from panelsae.artifacts.estimation import FitRecord
from panelsae.artifacts.geography import NeighbourReport
from panelsae.artifacts.quality import CleaningSummary, GateStage, Notice, RotationSummary
from panelsae.artifacts.survey import RotationReport, UnitsReport
from panelsae.errors import listing
from panelsae.quality.diagnostics import IndicatorResults
from panelsae.quality.gates import Measurement

# These warn of the config, and are no sign that a period is unlike the others.
_OF_THE_SETUP = ("pooled_rounds", "missing_rounds", "unused_variable", "outside_design")
# Chance alone gives many less certain breaks in a large country.
_CERTAIN_BREAK = 0.99


@dataclass(frozen=True)
class InputReports:
    """The reports that hold for all indicators. Without person records there are few."""

    cleaning: Sequence[CleaningReport] = ()
    departures: Sequence[Departure] = ()
    rotation: RotationReport | None = None
    neighbours: NeighbourReport | None = None


def summarise_cleaning(reports: InputReports) -> list[CleaningSummary]:
    return [
        CleaningSummary(
            period=report.period,
            read=report.rows_read,
            kept=report.kept,
            dropped={str(reason): count for reason, count in report.left_out.items()},
        )
        for report in reports.cleaning
    ]


def summarise_rotation(report: RotationReport | None) -> RotationSummary | None:
    if report is None:
        return None
    return RotationSummary(
        scheme=report.scheme, source=report.source, overlaps=report.overlap_by_period
    )


def persons_left_out(units: UnitsReport | None) -> dict[str, int]:
    total: Counter[str] = Counter()
    for persons in units.persons if units else []:
        total.update({str(reason): count for reason, count in persons.left_out.items()})
    return dict(total)


def measure_inputs(reports: InputReports) -> Iterator[Measurement]:
    if len(reports.cleaning) > 1:
        yield Measurement(
            "input_departures", sum(each.kind not in _OF_THE_SETUP for each in reports.departures)
        )
    if reports.rotation and (overlaps := reports.rotation.overlap_by_period):
        gap = median(abs(overlap.found - overlap.expected) for overlap in overlaps)
        yield Measurement("rotation_overlap", gap)


def input_warnings(reports: InputReports) -> Iterator[Notice]:
    for departure in reports.departures:
        yield Notice(
            stage="cleaning",
            code=departure.kind,
            period=departure.period,
            variable=departure.variable,
            numbers=departure.model_dump(include={"found", "expected"}, exclude_none=True),
            places=departure.areas,
            reason=departure.message,
        )
    yield from _notes("survey", reports.rotation.warnings if reports.rotation else [], None)
    yield from _notes("neighbours", reports.neighbours.notes if reports.neighbours else [], None)


def indicator_warnings(name: str, results: IndicatorResults) -> Iterator[Notice]:
    for report in (results.units, results.direct):
        yield from _notes("survey", report.notes if report else [], name)
    yield from _notes("fit", results.fit.notes, name)
    # Many provinces' or periods' fits can share a note; it is given once, with them all.
    places: dict[str, list[str]] = {}
    for fit in results.fit.fits:
        for note in fit.notes:
            place = " ".join(filter(None, (fit.province, fit.period)))
            places.setdefault(note, []).extend(filter(None, [place]))
    for note, where in places.items():
        yield Notice(stage="fit", code="note", indicator=name, places=where, reason=note)
    for benchmark_note in results.benchmarked.record.notes:
        yield Notice(stage="benchmarking", indicator=name, **benchmark_note.model_dump())


def surprise_warnings(name: str, shown: FitRecord, period: str) -> Iterator[Notice]:
    """The model follows a break, be it an error in the records, so no gate would notice it."""
    cells = {(e.area, e.period) for e in shown.breaks if e.probability >= _CERTAIN_BREAK}
    cells |= {(each.area, each.period) for each in shown.contradictions}
    if areas := sorted(area for area, when in cells if when == period):
        note = (
            f"The samples of these areas in {period} are far from what the model expected: "
            f"{listing(areas)}. Look for a local event, or for an error in the records."
        )
        yield Notice(stage="fit", code="note", indicator=name, period=period, reason=note)


def _notes(stage: GateStage, notes: Iterable[str], indicator: str | None) -> Iterator[Notice]:
    return (Notice(stage=stage, code="note", indicator=indicator, reason=note) for note in notes)
