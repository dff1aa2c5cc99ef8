"""From the model's predictions to figures that agree with their provinces, and their changes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.artifacts.benchmarking import (
    Benchmarked,
    BenchmarkRecord,
    LevelFigures,
)
from panelsae.benchmarking.aggregates import aggregation_shares, province_figures, total_figures
from panelsae.benchmarking.alternatives import on_provinces, under_each_setting
from panelsae.benchmarking.constraint import Constrained
from panelsae.benchmarking.costs import compare_settings
from panelsae.benchmarking.counts import apportion, nearest_whole
from panelsae.benchmarking.denominator_errors import with_sampling_errors
from panelsae.benchmarking.denominators import Denominators, find_denominators
from panelsae.benchmarking.inputs import BenchmarkInputs, input_problems
from panelsae.benchmarking.least_errors import with_errors
from panelsae.benchmarking.method import (
    area_notes,
    choose_method,
    loose_notes,
    official_notes,
    province_notes,
    require_denominators,
    swing_notes,
)
from panelsae.benchmarking.not_additive import own_figures, own_total, region_notes
from panelsae.benchmarking.regions import region_figures
from panelsae.benchmarking.samples import area_sample, province_sample, total_sample, with_sample
from panelsae.benchmarking.tables import figure_tables
from panelsae.benchmarking.targets import Targets, find_targets
from panelsae.cells import Nesting
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule
from panelsae.config.survey import NOT_ADDITIVE, IncomeStatistic, Kind
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.intervals import BOUNDS
from panelsae.prediction import Prediction
from panelsae.regions import Regions
from panelsae.totals import all_together, last_known, overall, total_of


@dataclass(frozen=True)
class _Solution:
    """members: the cells that add up to their province's published figure.
    shares: the areas' weights in their province's mean.
    stated: the provinces' targets, and the mean of the areas where there is none.
    """

    nesting: Nesting
    denominators: Denominators
    targets: Targets
    outcome: Constrained
    members: Flags
    shares: Floats
    model_means: Prediction
    stated: Prediction
    is_loose: bool
    disclosure: DisclosureRule
    record: BenchmarkRecord

    @cached_property
    def provinces(self) -> Prediction:
        if not self.is_loose:
            return self.stated
        means = self.outcome.aggregated(self.nesting, self.shares)
        return replace(means, estimate=np.clip(means.estimate, *BOUNDS[self.record.kind]))


def benchmark(
    inputs: BenchmarkInputs,
    kind: Kind = "rate",
    settings: BenchmarkSettings | None = None,
    *,
    disclosure: DisclosureRule | None = None,
    statistic: IncomeStatistic | None = None,
) -> Benchmarked:
    """A survey figure that `disclosure` withholds is not used as a provincial target."""
    settings = settings or BenchmarkSettings()
    raise_problems(
        input_problems(
            settings,
            kind,
            inputs.areas,
            inputs.direct,
            inputs.official,
            inputs.denominators,
            inputs.direct_provinces,
            populations=inputs.populations,
        )
    )
    if kind in NOT_ADDITIVE:
        settings = settings.model_copy(update={"method": "none"})
    solution = _solve(inputs, kind, settings, disclosure or DisclosureRule(), statistic)
    nesting = solution.nesting
    tables = figure_tables(_levels(inputs, solution), kind, settings.interval)
    areas = _area_table(solution, inputs.direct, tables["estimates"])
    provinces = _province_table(solution, tables["provinces"])
    if kind == "total":
        areas, provinces = _as_totals(areas), _as_totals(provinces)
    whole = all_together(nesting.areas).provinces
    tables |= {
        "estimates": with_sample(areas, area_sample(inputs, nesting)),
        "provinces": with_sample(provinces, province_sample(inputs, nesting)),
        "totals": with_sample(tables["totals"], total_sample(inputs, nesting, whole)),
    }
    return Benchmarked(**tables, record=solution.record)


def _levels(inputs: BenchmarkInputs, solution: _Solution) -> dict[str, LevelFigures]:
    nesting, kind, denominators = solution.nesting, solution.record.kind, solution.denominators
    areas, provinces, total = solution.outcome.areas, solution.provinces, _total(inputs, solution)
    if kind == "rate":
        areas = areas.within_reach(100)
    counts = nearest_whole(_quotas(provinces.estimate, denominators.provinces, solution.record))
    quotas = _quotas(areas.estimate, denominators.areas, solution.record)
    shared_out = apportion(nesting, quotas, solution.members & ~np.isnan(quotas), counts)
    sizes = with_sampling_errors(nesting, denominators, inputs.denominator_covariance)
    levels = {
        "area": LevelFigures(areas, sizes.areas, shared_out),
        "province": LevelFigures(provinces, sizes.provinces, counts),
        "whole": LevelFigures(total, sizes.total, total_of(counts)),
    }
    regions = Regions.of(inputs.areas, nesting)
    if len(regions.table) and kind not in NOT_ADDITIVE:
        levels["region"] = region_figures(
            regions,
            solution.outcome,
            levels["area"],
            levels["province"],
            sizes,
            stated=not solution.is_loose,
        )
    if outer := inputs.outer:
        levels = {name: each.within(outer.levels[name]) for name, each in levels.items()}
    return {name: each.as_totals() for name, each in levels.items()} if kind == "total" else levels


def _as_totals(table: pd.DataFrame) -> pd.DataFrame:
    """The survey's and the model's means times the denominator, which `scale` repeats."""
    sizes, errors = table["denominator"], table["denominator_se"]
    columns = {"scale": sizes}
    for name in table.columns.intersection(["direct", "model", "target"]):
        columns[name] = table[name] * sizes
        variance = (table[f"{name}_se"] * sizes) ** 2 + (table[name] * errors) ** 2
        columns[f"{name}_se"] = variance**0.5
    if "adjustment" in table:
        columns["adjustment"] = table["adjustment"] * sizes
    return table.assign(**columns)


def _total(inputs: BenchmarkInputs, solution: _Solution) -> Prediction:
    """Where the total meets the survey's in each period, it has the design's error."""
    nesting, sizes = solution.nesting, solution.denominators.provinces
    total = overall(solution.provinces, sizes)
    if solution.record.kind in NOT_ADDITIVE:
        return own_total(inputs, total.grid, solution.disclosure)
    if solution.record.span == "period":
        design = total_figures(inputs, solution.stated, sizes, solution.targets.survey)
        return replace(design, estimate=total.estimate)
    whole = all_together(nesting.areas)
    weights = solution.shares * np.nan_to_num(last_known(sizes))[nesting.province_of]
    means = solution.outcome.aggregated(whole, whole.shares(weights))
    return replace(means, estimate=total.estimate)


def _solve(
    inputs: BenchmarkInputs,
    kind: Kind,
    settings: BenchmarkSettings,
    disclosure: DisclosureRule,
    statistic: IncomeStatistic | None,
) -> _Solution:
    nesting, bounds = Nesting.of(inputs.areas, inputs.prediction.grid), BOUNDS[kind]
    prediction = Prediction.joined(nesting.areas, [inputs.prediction])
    if absent := nesting.areas.names(np.isnan(prediction.estimate)):
        cause = f"there is none for {listing(absent)}."
        raise InputError(Problem("the predictions", cause, "Predict every area in every period."))
    prediction, exact = with_errors(prediction, inputs.direct, kind)
    sampled = ~np.isnan(nesting.areas.values(inputs.direct, "direct"))
    denominators = find_denominators(
        inputs, nesting, sampled | (settings.covers == "all"), smooth=settings.smooth_denominators
    )
    adds_up = kind not in NOT_ADDITIVE
    targets = (
        find_targets(inputs, nesting, denominators.areas, disclosure)
        if adds_up
        else own_figures(inputs, nesting)
    )
    method, notes = choose_method(settings, denominators, prediction.estimate, targets, bounds)
    if method != "none":
        require_denominators(nesting, sampled, denominators)

    covered = np.where(denominators.covered, denominators.areas, 0)
    constraint = on_provinces(nesting, covered, targets, settings)
    outcomes = under_each_setting(
        inputs, prediction, constraint, targets, settings, method=method, bounds=bounds
    )
    used = settings.level, settings.span
    estimate = outcomes[used].estimate
    shares = aggregation_shares(nesting, covered, denominators.areas) * adds_up
    model_means = prediction.aggregated(nesting, shares)
    means = np.where(np.isnan(model_means.estimate), np.nan, nesting.sum(shares * estimate))
    has_target = ~np.isnan(targets.figure)[nesting.province_of]

    notes += official_notes(settings, nesting, targets)
    if adds_up:
        notes += province_notes(nesting, targets, denominators, disclosure.minimum_respondents)
    else:
        notes += region_notes(inputs, nesting)
    notes += area_notes(
        nesting,
        denominators.not_in_table,
        outside=has_target & ~denominators.covered & (method != "none"),
        held=np.isin(estimate, bounds) & (estimate != prediction.estimate),
        exact=exact,
    )
    if not statistic or statistic.name == "headcount":
        notes += swing_notes(nesting.areas, denominators, kind)
    if settings.is_loose and adds_up:
        notes += loose_notes(targets, outcomes[used].aggregated(nesting, shares))
    from_survey = "survey" if targets.survey.any() else "none"
    record = BenchmarkRecord.model_validate(
        {
            "kind": kind,
            "method": method,
            "target": "official" if targets.official.any() else from_survey,
            "denominators": denominators.source,
            "covers": settings.covers,
            "interval": settings.interval,
            "notes": notes,
            "statistic": statistic,
            "level": settings.level,
            "span": settings.span,
            "costs": compare_settings(outcomes, used) if len(outcomes) > 1 else None,
        }
    )
    members = denominators.covered & (~has_target | (method != "none")) & adds_up
    return _Solution(
        nesting=nesting,
        denominators=denominators,
        targets=targets,
        outcome=outcomes[used],
        members=members,
        shares=shares,
        model_means=model_means,
        stated=province_figures(targets, model_means, np.clip(means, *bounds)),
        is_loose=settings.is_loose,
        disclosure=disclosure,
        record=record,
    )


def _quotas(figures: Floats, denominators: Floats, record: BenchmarkRecord) -> Floats:
    """A rate's unrounded count. A mean has none, and nor has a poverty gap."""
    return figures / 100 * denominators if record.has_counts else np.full_like(figures, np.nan)


def _area_table(solution: _Solution, direct: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    nesting, model = solution.nesting, solution.outcome.model
    grid = nesting.areas
    columns = {
        "sampled": ~np.isnan(grid.values(direct, "direct")),
        "benchmarked": solution.members,
        "size": grid.values(direct, "size"),
        "direct": grid.values(direct, "direct"),
        "direct_se": np.sqrt(grid.values(direct, "variance")),
        "model": model.estimate,
        "model_se": model.se,
        "adjustment": solution.outcome.estimate - model.estimate,
    }
    province = nesting.provinces.places[nesting.province_of].repeat(grid.shape[1])
    return table.assign(province=province, **{name: each.ravel() for name, each in columns.items()})


def _province_table(solution: _Solution, table: pd.DataFrame) -> pd.DataFrame:
    targets, stated = solution.targets, not solution.is_loose
    source = np.select(
        [
            targets.official & stated,
            targets.survey & stated,
            ~np.isnan(solution.provinces.estimate),
        ],
        ["official", "survey", "model"],
        "none",
    )
    return table.assign(
        source=source.ravel(),
        model=solution.model_means.estimate.ravel(),
        model_se=solution.model_means.se.ravel(),
        target=targets.figure.ravel(),
        target_se=np.where(np.isnan(targets.figure), np.nan, solution.stated.se).ravel(),
    ).astype({"source": "str"})
