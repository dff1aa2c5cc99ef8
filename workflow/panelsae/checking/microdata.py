"""Clean every period's person records, and try each indicator on them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import pandas as pd

from panelsae.artifacts.cleaning import CleaningReport, Departure, persons_in
from panelsae.checking.findings import Findings
from panelsae.checking.groups import GroupInspection
from panelsae.cleaning.concordance import Geography, read_concordance
from panelsae.cleaning.departures import find_departures, repeated_periods
from panelsae.cleaning.period import clean_period
from panelsae.cleaning.round_warnings import pooling_summary
from panelsae.cleaning.usage import unused_variables
from panelsae.config.microdata import PLACING, RawFile, RecordNeeds
from panelsae.config.project import Config
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import listing
from panelsae.reading.poverty_lines import read_lines
from panelsae.runner.stage import source_hash
from panelsae.survey.checks import definition_problems, measure_problems, rotation_problems
from panelsae.survey.income_checks import income_notes
from panelsae.survey.period_estimates import PeriodEstimates, PeriodEstimator
from panelsae.survey.persons import nobody_to_measure, published_scale, select_respondents
from panelsae.survey.poverty_lines import WithLines
from panelsae.survey.renumbering import renumbering_notes
from panelsae.survey.totals import read_totals


def inspect_records(
    config: Config,
    raw_files: Mapping[str, list[RawFile]],
    areas: pd.DataFrame | None,
    findings: Findings,
) -> dict[str, tuple[pd.DataFrame, pd.DataFrame]]:
    """Returns each indicator's direct estimates, for the areas and the provinces that have them."""
    estimated: dict[str, list[PeriodEstimates]] = defaultdict(list)
    measures = _defined_measures(config, findings)
    estimators = {} if areas is None else _estimators(config, measures, areas, findings)
    geography = _geography(config, areas, findings)
    needs = RecordNeeds.of(
        measures.values(), config.design, config.microdata, config.group_conditions
    )
    groups = GroupInspection(config, measures, findings)
    lines = _poverty_lines(measures, areas, list(raw_files), findings)
    reports = []
    empty: Counter[str] = Counter()
    for period, sources in raw_files.items():
        # Two periods' replicate weights are never held at once.
        cleaned = records = own = None
        cleaned = findings.attempt(
            clean_period, period, sources, geography, config.frequency, needs
        )
        if cleaned is None:
            continue
        records, report = cleaned
        persons = persons_in(records)
        reports.append(report)
        findings.facts.append(_summary(report))
        findings.add(rotation_problems(persons, config.rotation, period))
        is_sound = True
        for name, measure in measures.items():
            problems = measure_problems(persons, measure, period, needs.negative_weights)
            findings.add(problems)
            is_sound &= not problems
            if problems or (isinstance(measure.line, TableFile) and name not in lines):
                continue
            own = WithLines({period: records}, lines[name])[period] if name in lines else records
            answers = select_respondents(persons_in(own), measure, period, needs.negative_weights)
            if not answers.used.any():
                empty[name] += 1
            if name in estimators and geography.known is not None:
                estimates = findings.attempt(estimators[name].estimate, own, period)
                estimated[name] += [estimates] if estimates else []
        if is_sound:
            groups.add(persons, period)
    groups.finish(areas)
    for name, count in empty.items():
        if count == len(raw_files):
            findings.add(nobody_to_measure(measures[name]).problems)
    departures = _compare(reports, unused_variables(config), findings)
    # Codes that no area table has confirmed may be a column of persons' values.
    shown = [each for each in departures if geography.known is not None or not each.areas]
    findings.warnings += [each.message for each in shown]
    findings.warnings += dict.fromkeys(
        note for each in estimated.values() for note in renumbering_notes(each, config.rotation)
    )
    findings.warnings += dict.fromkeys(
        note
        for name, periods in estimated.items()
        for note in income_notes(
            {each.count.period: each.doubts for each in periods}, measures[name]
        )
    )
    return {
        name: _as_published(periods, measures[name])
        for name, periods in estimated.items()
        if periods
    }


def _poverty_lines(
    measures: Mapping[str, Measure],
    areas: pd.DataFrame | None,
    periods: list[str],
    findings: Findings,
) -> dict[str, pd.DataFrame]:
    found = {
        name: findings.attempt(read_lines, measure.line, areas, periods)
        for name, measure in measures.items()
        if isinstance(measure.line, TableFile) and areas is not None and periods
    }
    return {name: lines for name, lines in found.items() if lines is not None}


def _as_published(
    periods: list[PeriodEstimates], measure: Measure
) -> tuple[pd.DataFrame, pd.DataFrame]:
    table, scale = pd.concat([each.table for each in periods]), published_scale(measure)
    table[["direct", "variance"]] *= [scale, scale**2]
    areas, provinces = (
        table[(table["level"] == level) & (table["n"] > 0)].rename(columns={"code": level})
        for level in ("area", "province")
    )
    return areas, provinces


def _defined_measures(config: Config, findings: Findings) -> dict[str, Measure]:
    """The indicators that come from person records, and whose variables every layout defines."""
    measures = {}
    for name, indicator in config.indicators.items():
        if indicator.direct.table or indicator.of:
            continue
        measure = indicator.part(Measure)
        derived = {measure.condition} if measure.condition else set()
        problems = [
            problem
            for layout in config.microdata
            for problem in definition_problems(
                measure,
                (layout.variables.keys() - PLACING) | derived,
                f"config, the layout of {layout.files}",
            )
        ]
        findings.add(problems)
        if not problems:
            measures[name] = measure
    return measures


def _estimators(
    config: Config, measures: Mapping[str, Measure], areas: pd.DataFrame, findings: Findings
) -> dict[str, PeriodEstimator]:
    estimators = {}
    for name, measure in measures.items():
        direct = config.indicators[name].direct
        totals = findings.attempt(read_totals, direct, areas, config.frequency)
        if totals is not None or not direct.totals:
            estimators[name] = PeriodEstimator(areas, measure, config.design, direct, totals)
    return estimators


def _geography(config: Config, areas: pd.DataFrame | None, findings: Findings) -> Geography:
    """Where the tables of areas cannot be used, the records' codes are taken as they are."""
    if areas is None:
        return Geography(None)
    known = areas["area"].tolist()
    if config.areas.concordance is None:
        return Geography(known)
    concordance = findings.attempt(
        read_concordance, config.areas.concordance, known, config.frequency
    )
    if concordance is None:
        return Geography(None)
    return Geography(known, concordance, config.areas.splits)


def _summary(report: CleaningReport) -> str:
    sampled = sum(count.kept > 0 for count in report.areas.values())
    reasons = listing(
        f"{count:,} {why.replace('_', ' ')}" for why, count in report.left_out.items()
    )
    left_out = f"; left out: {reasons}" if reasons else ""
    return (
        f"{report.period}: {report.kept:,} records in {sampled} areas, "
        f"weights adding up to {report.weight_total:,.0f}{left_out}. {pooling_summary(report)}"
    ).rstrip() + "".join(_sources(report))


def _sources(report: CleaningReport) -> Iterator[str]:
    for files in dict.fromkeys(listing(j.files, 3) for each in report.files for j in each.joins):
        yield f" Joined: {files}."
    if replicates := report.replicates:
        yield f" Replicate weights: {replicates.count}, {replicates.method}."


def _compare(
    reports: list[CleaningReport], unused: list[str], findings: Findings
) -> list[Departure]:
    # The search for files has reported those that are the same byte for byte.
    by_content = {
        (*(source_hash(each.file) for each in report.files), report.fingerprint): report
        for report in reversed(reports)
    }
    findings.add(repeated_periods(sorted(by_content.values(), key=reports.index)))
    distinct = list({report.fingerprint: report for report in reversed(reports)}.values())
    # A period whose file cannot be used has no report, but is not skipped.
    return [each for each in find_departures(distinct, unused) if each.kind != "skipped_period"]
