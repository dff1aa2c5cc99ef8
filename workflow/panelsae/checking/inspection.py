"""Run every reader of the pipeline over the project in the working directory."""

from itertools import pairwise
from pathlib import Path

import pandas as pd

from panelsae.checking.documents import inspect_documents
from panelsae.checking.findings import Findings
from panelsae.checking.indicators import (
    IndicatorInput,
    inspect_benchmark,
    inspect_covariates,
    inspect_model,
    inspect_model_tables,
)
from panelsae.checking.microdata import inspect_records
from panelsae.checking.settings import usable_config
from panelsae.cleaning.departures import skipped_periods
from panelsae.config.indicators import Indicator
from panelsae.config.microdata import RawFile
from panelsae.config.project import Config
from panelsae.geography.boundaries import read_boundaries
from panelsae.geography.neighbours import find_neighbours
from panelsae.periods import frequency_of, ordinal, parse_period, period_range, sorted_periods
from panelsae.reading.areas import read_areas, read_auxiliary
from panelsae.runner.discovery import find_table_periods, search_raw_files
from panelsae.runner.plan import Plan, make_plan, missing_files
from panelsae.survey.direct_table import read_direct


def inspect_project() -> Findings:
    findings = Findings()
    config = usable_config(findings)
    if config is None:
        return findings
    generated = frozenset(config.simulate.files if config.simulate else ())
    if not all(Path(file).is_file() for file in generated):
        findings.attempt(make_plan, config)
        inspect_documents(config, None, findings)
        findings.warnings.append("Only the config was checked: the first run simulates the files.")
        return findings
    findings.add_absent_files(missing_files(config, generated))
    raw_files, periods = _find_periods(config, generated, findings)
    areas = findings.attempt(read_areas, config.areas.table, config.areas.levels)
    if areas is None:
        findings.warnings.append("Without the area table, no other file's areas were checked.")
    else:
        findings.facts.append(f"Areas: {len(areas)}. Provinces: {areas['province'].nunique()}.")
    estimated = inspect_records(config, raw_files, areas, findings)
    if areas is not None:
        surveyed = [period for period in periods if period in raw_files]
        from_records = {
            name: IndicatorInput(areas, surveyed, *estimated.get(name, (None, None)))
            for name, indicator in config.indicators.items()
            if not indicator.direct.table
        }
        _inspect_indicators(config, areas, periods, from_records, findings)
    inspect_documents(config, areas, findings)
    return findings


def _find_periods(
    config: Config, generated: frozenset[str], findings: Findings
) -> tuple[dict[str, list[RawFile]], list[str]]:
    """The plan's files and periods; or, where there can be no plan, those that can be found."""
    if plan := findings.attempt(make_plan, config):
        _note_skipped(plan, findings)
        return plan.raw_files, plan.periods
    raw_files, problems = search_raw_files(config, generated)
    findings.add(problems)
    in_tables = findings.attempt(find_table_periods, config, generated) or []
    found = [
        period
        for period in sorted_periods([*raw_files, *in_tables])
        if parse_period(period).is_between(None, config.release.period)
    ]
    is_even = len({frequency_of(period) for period in found}) == 1
    periods = period_range(found[0], found[-1]) if is_even else []
    return {period: raw_files[period] for period in found if period in raw_files}, periods


def _note_skipped(plan: Plan, findings: Findings) -> None:
    findings.warnings += [each.message for each in skipped_periods(list(plan.raw_files))]
    steps = [ordinal(later) - ordinal(earlier) for earlier, later in pairwise(plan.raw_files)]
    is_unstated = plan.config.frequency is None and frequency_of(plan.period) == "quarterly"
    if is_unstated and steps and all(step % 2 == 0 for step in steps):
        findings.warnings.append(
            "No two quarters in a row have data. "
            "If the survey is not quarterly, set `frequency` to half_yearly or annual."
        )


def _inspect_geography(
    config: Config, areas: pd.DataFrame, findings: Findings
) -> pd.DataFrame | None:
    """The neighbours, unless a problem stands in their way."""
    boundaries = None
    if source := config.areas.boundaries:
        boundaries = findings.attempt(read_boundaries, source, areas["area"])
        if boundaries is None:
            return None
    found = findings.attempt(find_neighbours, areas, boundaries, config.neighbours)
    return found[0] if found else None


def _inspect_indicators(
    config: Config,
    areas: pd.DataFrame,
    periods: list[str],
    from_records: dict[str, IndicatorInput],
    findings: Findings,
) -> None:
    neighbours = _inspect_geography(config, areas, findings)
    auxiliary = None
    if config.auxiliary:
        frequency = frequency_of(periods[-1]) if periods else config.frequency
        auxiliary = findings.attempt(read_auxiliary, config.auxiliary, areas, frequency)
    for name, indicator in config.indicators.items():
        if indicator.of:
            continue
        given = from_records.get(name) or _from_table(indicator, config, areas, periods, findings)
        if auxiliary is not None or not config.auxiliary:
            inspect_covariates(name, indicator, given, auxiliary, findings)
        if given.periods:
            inspect_model_tables(name, indicator, given, findings)
            inspect_benchmark(indicator, given, findings)
            if neighbours is not None:
                inspect_model(name, indicator, given, neighbours, findings)


def _from_table(
    indicator: Indicator,
    config: Config,
    areas: pd.DataFrame,
    periods: list[str],
    findings: Findings,
) -> IndicatorInput:
    if periods and (
        given := findings.attempt(
            read_direct, indicator.direct, indicator.figure_kind, areas, periods, config.frequency
        )
    ):
        surveyed = sorted_periods(given.areas["period"].unique())
        return IndicatorInput(areas, surveyed, given.areas, given.provinces)
    return IndicatorInput(areas, periods, None)
