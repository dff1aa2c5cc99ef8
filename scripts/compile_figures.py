import logging
from functools import partial
from pathlib import Path

from panelsae.artifacts.benchmarking import BENCHMARKED, Benchmarked, BenchmarkRecord
from panelsae.artifacts.cleaning import CleaningReport
from panelsae.artifacts.estimation import PREDICTIONS, RESIDUALS, FitRecord
from panelsae.artifacts.geography import NEIGHBOURS, NeighbourReport
from panelsae.artifacts.group_files import read_results
from panelsae.artifacts.published import ALL_TABLES
from panelsae.artifacts.quality import PreviousRelease
from panelsae.artifacts.reading import AREAS
from panelsae.artifacts.relations import Relations
from panelsae.artifacts.survey import DirectReport, RotationReport, UnitsReport
from panelsae.cleaning.concordance import read_concordance
from panelsae.cleaning.departures import find_departures
from panelsae.config.quality import QualitySettings
from panelsae.config.tables import TableFile
from panelsae.periods import frequency_of
from panelsae.quality.breaks import find_breaks
from panelsae.quality.compilation import EarlierRelease, ReleaseContext, compile_figures
from panelsae.quality.diagnostics import IndicatorResults
from panelsae.quality.earlier_stages import InputReports
from panelsae.quality.previous import PreviousFiles
from panelsae.runner.job import Job

logger = logging.getLogger("panelsae")


def run(job: Job) -> None:
    areas, cleaning = job.read_table("areas", AREAS), job.read_records("cleaning", CleaningReport)
    table = job.setting("concordance", TableFile | None)
    frequency = frequency_of(job.setting("period", str))
    concordance = read_concordance(table, areas["area"].tolist(), frequency) if table else None
    context = ReleaseContext(
        period=job.setting("period", str),
        areas=areas,
        settings=job.setting("quality", QualitySettings),
        neighbours=job.read_table("neighbours", NEIGHBOURS),
        previous=_previous(job),
        relations=[x for each in job.read_records("relations", Relations) for x in each.found],
        breaks=find_breaks(concordance, cleaning, areas),
        seasonal=job.setting("seasonal", list[str]),
        window_start=job.setting("window_start", str | None),
    )
    reports = InputReports(
        cleaning=cleaning,
        departures=find_departures(cleaning, job.setting("unused_variables", list[str])),
        rotation=next(iter(job.read_records("rotation", RotationReport)), None),
        neighbours=job.read_record("neighbour_report", NeighbourReport),
    )
    tables, report = compile_figures(context, _indicators(job), reports)
    for table in ALL_TABLES:
        if table.name in tables:
            table.write(tables[table.name], job.output(table.name))
    job.write_record("quality", report)
    for departure in reports.departures:
        logger.warning("%s", departure.message)
    for notice in report.warnings:
        if notice.stage == "revisions":
            logger.warning("%s: %s", notice.indicator or "config", notice.reason)
    for gate in report.gates:
        if gate.status != "pass":
            logger.warning(
                "Gate %s %ss for %s. %s",
                gate.code,
                gate.status,
                gate.indicator or "the input",
                gate.reason,
            )


def _indicators(job: Job) -> dict[str, IndicatorResults]:
    """Each role lists its files in the order of the indicators."""
    records = job.read_records("benchmark", BenchmarkRecord)
    fits, direct = job.read_records("fit", FitRecord), job.read_records("direct", DirectReport)
    from_records = job.setting("from_records", list[str])
    units = dict(zip(from_records, job.read_records("units", UnitsReport), strict=True))
    ties = job.setting("ties", dict[str, tuple[str | None, str | None]])
    groups = {
        name: read_results(partial(_group_file, job, at))
        for at, name in enumerate(job.setting("grouped", list[str]))
    }
    return {
        name: IndicatorResults(
            benchmarked=Benchmarked(
                **{role: kind.read(job.inputs(role)[at]) for role, kind in BENCHMARKED.items()},
                record=records[at],
            ),
            fit=fits[at],
            predictions=PREDICTIONS.read(job.inputs("predictions")[at]),
            residuals=RESIDUALS.read(job.inputs("residuals")[at]),
            direct=direct[at],
            units=units.get(name),
            groups=groups.get(name),
            of=ties[name][0],
            within=ties[name][1],
        )
        for at, name in enumerate(job.setting("indicators", list[str]))
    }


def _group_file(job: Job, at: int, role: str) -> Path:
    return job.inputs(f"by_{role}")[at]


def _previous(job: Job) -> EarlierRelease | None:
    files: PreviousFiles | None = job.setting("previous", PreviousFiles | None)
    if files is None:
        return None
    return EarlierRelease(
        PreviousRelease(period=files.period, version=files.version),
        {
            table.name: table.read(Path(files.tables[table.name]))
            for table in ALL_TABLES
            if table.name in files.tables
        },
    )
