"""From every indicator's results to the published tables and the quality report."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter

import pandas as pd

from panelsae.artifacts.published import ALL_TABLES, FLAGS, REVISIONS_CSV
from panelsae.artifacts.quality import (
    Gate,
    IndicatorQuality,
    KeptHistory,
    Notice,
    PreviousRelease,
    QualityReport,
    Rules,
    SeriesBreak,
)
from panelsae.artifacts.relations import Relation
from panelsae.cells import CELL, PROVINCE_CELL
from panelsae.config.quality import QualitySettings
from panelsae.quality.breaks import with_breaks
from panelsae.quality.contradictions import find_contradictions
from panelsae.quality.derived import Deriver
from panelsae.quality.diagnostics import IndicatorResults, diagnose
from panelsae.quality.disclosure import Disclosure
from panelsae.quality.earlier_stages import (
    InputReports,
    indicator_warnings,
    input_warnings,
    measure_inputs,
    persons_left_out,
    summarise_cleaning,
    summarise_rotation,
    surprise_warnings,
)
from panelsae.quality.fit_record import (
    telling_fits,
    without_coefficients,
    without_withheld_samples,
)
from panelsae.quality.flags import is_sampled
from panelsae.quality.gates import Measurement, judge, measure_figures, measure_model
from panelsae.quality.groups import GroupPublisher, PublishedGroups, group_warnings
from panelsae.quality.history import (
    break_warnings,
    describe_keeping,
    idle_periods,
    keeping_warnings,
)
from panelsae.quality.keeping import keep_published, set_apart, with_plain_vintages
from panelsae.quality.nested import Sources
from panelsae.quality.regions import describe_regions
from panelsae.quality.revisions import revision_table, summarise_revisions
from panelsae.quality.rounding import (
    Tables,
    largest_gap,
    look_up,
    rounded_tables,
    rounding_of,
    with_exact_changes,
)
from panelsae.quality.seasons.tables import seasonal_tables, seasonal_warnings
from panelsae.quality.window import with_earlier_periods
from panelsae.quality.years_and_regions import with_years_and_regions


@dataclass(frozen=True)
class EarlierRelease:
    """An earlier release: its tables of levels and changes, by name."""

    release: PreviousRelease
    tables: Tables


@dataclass(frozen=True)
class ReleaseContext:
    """What all indicators of a release share. `breaks` are those of the person records.

    seasonal: the indicators to adjust. window_start: the first period that may be fitted.
    """

    period: str
    areas: pd.DataFrame
    settings: QualitySettings
    neighbours: pd.DataFrame | None = None
    previous: EarlierRelease | None = None
    breaks: Sequence[SeriesBreak] = ()
    seasonal: Sequence[str] = ()
    window_start: str | None = None
    relations: Sequence[Relation] = ()

    @property
    def rules(self) -> Rules:
        return Rules(**self.settings.model_dump(include=set(Rules.model_fields)))


@dataclass(frozen=True)
class _Compiled:
    tables: Tables
    quality: IndicatorQuality
    gates: list[Gate]
    warnings: list[Notice]
    groups: PublishedGroups | None
    blanked: pd.DataFrame


def compile_figures(
    context: ReleaseContext,
    indicators: Mapping[str, IndicatorResults],
    reports: InputReports | None = None,
) -> tuple[Tables, QualityReport]:
    """The published tables by their names, and the report."""
    reports, settings = reports or InputReports(), context.settings
    sources = {name: filter(None, (each.of, each.within)) for name, each in indicators.items()}
    done: dict[str, _Compiled] = {}
    for name in TopologicalSorter(sources).static_order():
        done[name] = _compile(name, indicators[name], context, done)
    compiled = {name: done[name] for name in indicators}
    estimates = {name: each.tables["estimates"] for name, each in compiled.items()}
    gates = judge(measure_inputs(reports), settings.gates, None)
    warnings = list(input_warnings(reports))
    for name, each in compiled.items():
        measured, contradictions = find_contradictions(name, context.relations, estimates)
        gates += [*each.gates, *judge(measured, settings.gates, name)]
        warnings += [*each.warnings, *contradictions]
    periods = {
        period for each in compiled.values() for period in each.tables["estimates"]["period"]
    }
    warnings += idle_periods(settings.revise_periods, periods)
    report = QualityReport(
        period=context.period,
        draft=any(gate.status == "fail" for gate in gates),
        rules=context.rules,
        gates=gates,
        warnings=warnings,
        indicators={name: each.quality for name, each in compiled.items()},
        cleaning=summarise_cleaning(reports),
        rotation=summarise_rotation(reports.rotation),
        previous=context.previous.release if context.previous else None,
        regions=describe_regions(context.areas),
    )
    tables = {
        table.name: pd.concat(
            [
                table.typed(each.tables[table.name].assign(indicator=name))
                for name, each in compiled.items()
                if table.name in each.tables
            ],
            ignore_index=True,
        )
        for table in ALL_TABLES
        if any(table.name in each.tables for each in compiled.values())
    }
    if context.window_start:
        earlier = context.previous.tables if context.previous else None
        return with_earlier_periods(tables, report, earlier, context.window_start)
    return tables, report


def _compile(
    name: str, results: IndicatorResults, context: ReleaseContext, done: Mapping[str, _Compiled]
) -> _Compiled:
    """`done` has the indicators that this one is worked out from."""
    inner, outer = (done[each] if each else None for each in (results.of, results.within))
    settings, period, benchmarked = context.settings, context.period, results.benchmarked
    rounding = rounding_of(benchmarked)
    fresh = tables = rounded_tables(benchmarked, period, rounding)
    previous = _previous_tables(context.previous, name)
    previous = previous and set_apart(previous, period)
    keeps = previous is not None and settings.revisions == "keep"
    if previous and keeps:
        # A correction estimates its own period again.
        asked = [*settings.revise_periods, period]
        tables = keep_published(fresh, previous, benchmarked.record, rounding, asked)

    parts = results.predictions[[*CELL, "regression"]]
    survey = benchmarked.estimates.merge(parts, on=CELL)
    survey["regression"] *= survey.get("scale", 1)
    inherited = [each.blanked for each in (inner, outer) if each]
    disclose = Disclosure(
        context.rules,
        benchmarked.record.kind,
        survey,
        previous["estimates"] if previous else None,
        tied=pd.concat(inherited) if inherited else None,
        is_remainder=inner is not None,
    )
    follow = Sources(name, inner.tables if inner else None, outer.tables if outer else None)
    follow.require_agreement(with_plain_vintages(tables, period))
    disclosed = [disclose(each) for each in ([tables, fresh] if keeps else [fresh])]
    shown = follow(disclosed[0].tables)
    today = follow(disclosed[1].tables) if keeps else shown
    revisions, history = REVISIONS_CSV.empty(), KeptHistory()
    if previous:
        revisions = revision_table(
            today["estimates"], shown["estimates"], previous["estimates"], rounding
        )
    if previous and keeps:
        history = describe_keeping(
            shown, fresh, previous, settings.revise_periods, rounding, record=benchmarked.record
        )
    breaks = inner.quality.breaks if inner else list(context.breaks) if results.units else []
    shown = with_breaks(with_exact_changes({**shown, "revisions": revisions}, rounding), breaks)
    deriver = Deriver(
        benchmarked.record, context.rules, rounding, period, previous, bool(context.window_start)
    )
    shown = with_years_and_regions(shown, benchmarked.levels, context.areas, deriver)
    seasonal = None
    if name in context.seasonal:
        adjusted, seasonal = seasonal_tables(
            name, benchmarked, shown, context.rules, rounding, previous, settings.unusual_periods
        )
        shown = {**shown, **adjusted}

    protected = pd.concat(each.protected for each in disclosed)
    blanked, groups = disclosed[0].blanked, None
    if results.groups:
        kept_but = [*settings.revise_periods, period] if keeps else None
        tied = (each.groups if each else None for each in (outer, inner))
        groups = GroupPublisher(name, deriver, shown, protected, blanked, kept_but, breaks, *tied)(
            results.groups
        )
        shown = {**shown, **groups.tables}
    telling = list(telling_fits(results.fit, protected, results.predictions))
    quality = _quality(results, context, shown, today)
    quality = quality.model_copy(
        update={
            "fit": without_coefficients(quality.fit, telling),
            "history": history,
            "breaks": breaks,
            "of": results.of,
            "within": results.within,
            "groups": results.groups.record if results.groups else None,
            "seasonal": seasonal,
        }
    )
    warnings = [
        *indicator_warnings(name, results),
        *surprise_warnings(name, quality.fit, period),
        *_fit_warnings(name, telling),
        *(group_warnings(name, results.groups.record) if results.groups else ()),
        *keeping_warnings(name, history),
        *seasonal_warnings(name, seasonal),
        *break_warnings(name, breaks, fresh["estimates"], previous),
    ]
    measurements = [
        *measure_model(quality, period),
        *measure_figures(fresh["estimates"], benchmarked.record, period, settings.unreliable_rse),
    ]
    if (gap := largest_gap(tables, benchmarked.record.kind)) is not None:
        measurements.append(Measurement("adding_up", gap))
    if groups:
        measurements.append(Measurement("adding_up", groups.gap))
    gates = judge(measurements, settings.gates, name)
    published = _with_names(with_plain_vintages(shown, period), context.areas)
    return _Compiled(published, quality, gates, warnings, groups, blanked)


def _previous_tables(previous: EarlierRelease | None, indicator: str) -> Tables | None:
    """None for the first release of a project, or of this indicator."""
    if previous is None or not (previous.tables["estimates"]["indicator"] == indicator).any():
        return None
    return {name: table[table["indicator"] == indicator] for name, table in previous.tables.items()}


def _fit_warnings(name: str, telling: list[int]) -> Iterator[Notice]:
    if telling:
        yield Notice(
            stage="disclosure",
            code="coefficients_withheld",
            indicator=name,
            numbers={"count": len(telling)},
            reason=f"The coefficients of {len(telling)} of the fits are withheld, and their other "
            "statistics rounded, as they would give back a withheld direct estimate.",
        )


def _for_diagnostics(results: IndicatorResults, shown: Tables, today: Tables) -> Tables:
    """Today's unrounded figures, without any that is withheld, as published or as of today."""
    tables = {}
    for name, keys, columns in (
        ("estimates", CELL, ["direct", "estimate"]),
        ("provinces", PROVINCE_CELL, ["estimate"]),
    ):
        table = getattr(results.benchmarked, name).copy()
        for column in columns:
            for disclosed in (shown, today):
                is_shown = look_up(table, disclosed[name], keys, column).notna()
                table[column] = table[column].where(is_shown)
        tables[name] = table
    return tables


def _quality(
    results: IndicatorResults, context: ReleaseContext, shown: Tables, today: Tables
) -> IndicatorQuality:
    estimates, provinces, totals = (shown[name] for name in ("estimates", "provinces", "totals"))
    withheld = provinces[provinces["estimate"].isna() & (provinces["source"] != "none")]
    lacking = totals.loc[totals["estimate"].isna(), "period"]
    open_figures = _for_diagnostics(results, shown, today)
    suppressed = estimates["flag"] == "suppressed"
    latest = estimates.loc[estimates["period"] == context.period, "flag"]
    return IndicatorQuality(
        kind=results.benchmarked.record.kind,
        fit=without_withheld_samples(results.fit, open_figures["estimates"]),
        benchmark=results.benchmarked.record,
        diagnostics=diagnose(
            results, open_figures, context.period, context.neighbours, context.settings.disclosure
        ),
        flags={flag: int((latest == flag).sum()) for flag in FLAGS},
        suppressed=int(suppressed.sum()),
        direct_withheld=int(
            (is_sampled(estimates) & estimates["direct"].isna() & ~suppressed).sum()
        ),
        left_out=persons_left_out(results.units),
        revisions=summarise_revisions(shown["revisions"]),
        totals_withheld=list(lacking[lacking.isin(withheld["period"])]),
    )


def _with_names(tables: Tables, areas: pd.DataFrame) -> Tables:
    province_names = areas[["province", "province_name"]].drop_duplicates("province")
    names = dict.fromkeys(("estimates", "groups"), areas[["area", "name"]])
    names |= dict.fromkeys(("provinces", "province_groups"), province_names)
    return {
        name: rows.merge(names[name], on=names[name].columns[0]) if name in names else rows
        for name, rows in tables.items()
    }
