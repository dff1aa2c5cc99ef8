"""Run every reader of the pipeline over the project in the working directory."""

from itertools import pairwise
from pathlib import Path

import pandas as pd

from panelsae.benchmarking.tables import read_denominators, read_official
from panelsae.checking.findings import Findings
from panelsae.checking.persons import inspect_records
from panelsae.checking.settings import usable_config
from panelsae.config.indicators import Indicator
from panelsae.config.project import Config
from panelsae.estimation.covariates import covariate_grid
from panelsae.geography.boundaries import read_boundaries
from panelsae.geography.neighbours import find_neighbours
from panelsae.periods import frequency_of, ordinal, parse_period, period_range, sorted_periods
from panelsae.pipeline.discovery import RawFile, find_table_periods, search_raw_files
from panelsae.pipeline.plan import make_plan, missing_files
from panelsae.reading.areas import read_areas, read_auxiliary
from panelsae.reading.populations import oversized_samples
from panelsae.simulation.scenarios import scenario_files
from panelsae.survey.direct_table import read_direct


def inspect_project() -> Findings:
    findings = Findings()
    config = usable_config(findings)
    if config is None:
        return findings
    generated = frozenset(scenario_files(config.simulate) if config.simulate else ())
    if not all(Path(file).is_file() for file in generated):
        findings.attempt(make_plan, config)
        findings.warnings.append("Only the config was checked: the first run simulates the files.")
        return findings
    findings.add_absent_files(missing_files(config, generated))
    raw_files, periods = _find_periods(config, generated, findings)
    areas = findings.attempt(read_areas, config.areas.table)
    if areas is None:
        findings.warnings.append("Without the area table, no other file's areas were checked.")
    else:
        findings.facts.append(f"Areas: {len(areas)}. Provinces: {areas['province'].nunique()}.")
        _inspect_geography(config, areas, findings)
        _inspect_covariates(config, areas, periods, findings)
    estimated = inspect_records(config, raw_files, areas, findings)
    if areas is not None and periods:
        _inspect_figures(config, areas, periods, estimated, findings)
    return findings


def _find_periods(
    config: Config, generated: frozenset[str], findings: Findings
) -> tuple[dict[str, list[RawFile]], list[str]]:
    """The plan's files and periods; or, where there can be no plan, those that can be found."""
    if plan := findings.attempt(make_plan, config):
        _note_rhythm(list(plan.raw_files), config, findings)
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


def _note_rhythm(periods: list[str], config: Config, findings: Findings) -> None:
    steps = [ordinal(later) - ordinal(earlier) for earlier, later in pairwise(periods)]
    is_quarterly = bool(steps) and frequency_of(periods[0]) == "quarterly"
    if is_quarterly and config.frequency is None and all(step % 2 == 0 for step in steps):
        findings.warnings.append(
            "No two quarters in a row have data, and those between will be estimated too. "
            "If the survey is not quarterly, set `frequency` to half_yearly or annual."
        )


def _inspect_geography(config: Config, areas: pd.DataFrame, findings: Findings) -> None:
    boundaries = None
    if source := config.areas.boundaries:
        boundaries = findings.attempt(read_boundaries, source, areas["area"])
        if boundaries is None:
            return
    findings.attempt(find_neighbours, areas, boundaries, config.neighbours)


def _inspect_covariates(
    config: Config, areas: pd.DataFrame, periods: list[str], findings: Findings
) -> None:
    auxiliary = None
    if config.auxiliary:
        frequency = frequency_of(periods[-1]) if periods else config.frequency
        auxiliary = findings.attempt(read_auxiliary, config.auxiliary, areas, frequency)
    for name, indicator in config.indicators.items():
        if auxiliary is not None or not config.auxiliary:
            codes, place = areas["area"].tolist(), f"config, indicators.{name}"
            findings.attempt(covariate_grid, codes, periods, auxiliary, _named(indicator), place)


def _inspect_figures(
    config: Config,
    areas: pd.DataFrame,
    periods: list[str],
    estimated: dict[str, pd.DataFrame],
    findings: Findings,
) -> None:
    """The tables of direct estimates, official figures and denominators."""
    for name, indicator in config.indicators.items():
        kind, benchmark = indicator.kind, indicator.benchmark
        direct = estimated.get(name)
        if indicator.direct.table and (
            given := findings.attempt(
                read_direct, indicator.direct, kind, areas, periods, config.frequency
            )
        ):
            direct = given.areas
        if benchmark.official:
            findings.attempt(read_official, benchmark.official, areas, periods, kind)
        if table := benchmark.denominators:
            populations = findings.attempt(read_denominators, table, areas, periods)
            if populations is not None and direct is not None:
                findings.add(oversized_samples(populations, direct, areas, table.file))


def _named(indicator: Indicator) -> list[str]:
    """Every covariate that one of the indicator's models is sure to need."""
    pinned = indicator.selection.pinned if indicator.selection else None
    lists = [indicator.covariates, pinned, *(each.covariates for each in indicator.candidates)]
    return list(dict.fromkeys(name for names in lists for name in names or ()))
