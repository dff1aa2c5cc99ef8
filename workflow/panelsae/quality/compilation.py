"""From every indicator's results to the published tables and the quality report."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from panelsae.artifacts.published import FLAGS, PUBLISHED_TABLES, REVISIONS_CSV
from panelsae.artifacts.quality import (
    Gate,
    IndicatorQuality,
    Notice,
    PreviousRelease,
    QualityReport,
    Rules,
)
from panelsae.cells import PROVINCE_CELL
from panelsae.config.quality import QualitySettings
from panelsae.errors import listing
from panelsae.quality.diagnostics import IndicatorResults, diagnose
from panelsae.quality.disclosure import disclose, is_sampled
from panelsae.quality.earlier_stages import (
    InputReports,
    indicator_warnings,
    input_warnings,
    measure_inputs,
    persons_left_out,
    summarise_cleaning,
    summarise_rotation,
)
from panelsae.quality.gates import Measurement, judge, measure_figures, measure_model
from panelsae.quality.keeping import keep_published
from panelsae.quality.revisions import revision_table, summarise_revisions
from panelsae.quality.rounding import (
    Tables,
    largest_gap,
    rounded_tables,
    rounding_of,
    with_exact_changes,
)


@dataclass(frozen=True)
class EarlierRelease:
    """An earlier release: its tables of levels and changes, by name."""

    release: PreviousRelease
    tables: Tables


@dataclass(frozen=True)
class ReleaseContext:
    """What all indicators of a release share."""

    period: str
    areas: pd.DataFrame
    settings: QualitySettings
    neighbours: pd.DataFrame | None = None
    previous: EarlierRelease | None = None


@dataclass(frozen=True)
class _Compiled:
    tables: Tables
    quality: IndicatorQuality
    gates: list[Gate]
    warnings: list[Notice]


def compile_figures(
    context: ReleaseContext,
    indicators: Mapping[str, IndicatorResults],
    reports: InputReports | None = None,
) -> tuple[Tables, QualityReport]:
    """The tables of `PUBLISHED_TABLES` by their names, and the report."""
    reports, settings = reports or InputReports(), context.settings
    compiled = {name: _compile(name, results, context) for name, results in indicators.items()}
    gates = judge(measure_inputs(reports), settings.gates, None)
    warnings = list(input_warnings(reports))
    for each in compiled.values():
        gates += each.gates
        warnings += each.warnings
    report = QualityReport(
        period=context.period,
        draft=any(gate.status == "fail" for gate in gates),
        rules=Rules(**settings.model_dump(include=set(Rules.model_fields))),
        gates=gates,
        warnings=warnings,
        indicators={name: each.quality for name, each in compiled.items()},
        cleaning=summarise_cleaning(reports),
        rotation=summarise_rotation(reports.rotation),
        previous=context.previous.release if context.previous else None,
    )
    tables = {
        table.name: pd.concat(
            [
                table.typed(each.tables[table.name].assign(indicator=name))
                for name, each in compiled.items()
            ],
            ignore_index=True,
        )
        for table in PUBLISHED_TABLES
    }
    return tables, report


def _compile(name: str, results: IndicatorResults, context: ReleaseContext) -> _Compiled:
    settings, period, benchmarked = context.settings, context.period, results.benchmarked
    rounding = rounding_of(benchmarked)
    fresh = tables = rounded_tables(benchmarked, period, rounding)
    previous = _previous_tables(context.previous, name)
    warnings = list(indicator_warnings(name, results))
    if previous and settings.revisions == "keep":
        tables = keep_published(fresh, previous, benchmarked.record, rounding)
        warnings += _not_kept(name, tables["provinces"], previous["provinces"], period)

    estimates = disclose(tables["estimates"], settings)
    revisions = REVISIONS_CSV.empty()
    if previous:
        revised = disclose(fresh["estimates"], settings)
        revisions = revision_table(revised, estimates, previous["estimates"], rounding)
    shown = with_exact_changes({**tables, "estimates": estimates, "revisions": revisions}, rounding)

    quality = _quality(results, context, estimates, revisions)
    measurements = [
        *measure_model(quality, period),
        *measure_figures(fresh["estimates"], period, settings.unreliable_rse),
    ]
    if (gap := largest_gap(tables)) is not None:
        measurements.append(Measurement("adding_up", gap))
    gates = judge(measurements, settings.gates, name)
    return _Compiled(_with_names(shown, context.areas), quality, gates, warnings)


def _previous_tables(previous: EarlierRelease | None, indicator: str) -> Tables | None:
    """None for the first release of a project, or of this indicator."""
    if previous is None or not (previous.tables["estimates"]["indicator"] == indicator).any():
        return None
    return {name: table[table["indicator"] == indicator] for name, table in previous.tables.items()}


def _not_kept(
    name: str, provinces: pd.DataFrame, previous: pd.DataFrame, period: str
) -> Iterator[Notice]:
    revised = provinces[provinces["vintage"] == period].merge(previous[PROVINCE_CELL])
    if places := list(revised["province"].unique()):
        yield Notice(
            stage="revisions",
            code="not_kept",
            indicator=name,
            places=places,
            reason="These provinces' areas have changed, so their published figures would no "
            f"longer add up, and are revised: {listing(places)}.",
        )


def _quality(
    results: IndicatorResults,
    context: ReleaseContext,
    estimates: pd.DataFrame,
    revisions: pd.DataFrame,
) -> IndicatorQuality:
    minimum = context.settings.minimum_respondents
    suppressed = estimates["flag"] == "suppressed"
    latest = estimates.loc[estimates["period"] == context.period, "flag"]
    return IndicatorQuality(
        kind=results.benchmarked.record.kind,
        fit=results.fit,
        benchmark=results.benchmarked.record,
        diagnostics=diagnose(results, context.period, context.neighbours, minimum),
        flags={flag: int((latest == flag).sum()) for flag in FLAGS},
        suppressed=int(suppressed.sum()),
        direct_withheld=int(
            (is_sampled(estimates) & estimates["direct"].isna() & ~suppressed).sum()
        ),
        left_out=persons_left_out(results.units),
        revisions=summarise_revisions(revisions),
    )


def _with_names(tables: Tables, areas: pd.DataFrame) -> Tables:
    province_names = areas[["province", "province_name"]].drop_duplicates("province")
    return {
        **tables,
        "estimates": tables["estimates"].merge(areas[["area", "name"]], on="area"),
        "provinces": tables["provinces"].merge(province_names, on="province"),
    }
