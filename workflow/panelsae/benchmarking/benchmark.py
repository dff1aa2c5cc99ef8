"""From the model's predictions to figures that agree with their provinces, and their changes."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.artifacts.benchmarking import Benchmarked, BenchmarkRecord
from panelsae.benchmarking.adjusting import adjust
from panelsae.benchmarking.aggregates import aggregation_shares, province_figures, total_figures
from panelsae.benchmarking.changes import changes_of
from panelsae.benchmarking.counts import apportion, nearest_whole
from panelsae.benchmarking.denominators import Denominators, find_denominators
from panelsae.benchmarking.inputs import BenchmarkInputs, input_problems
from panelsae.benchmarking.least_errors import with_errors
from panelsae.benchmarking.method import (
    area_notes,
    choose_method,
    official_notes,
    province_notes,
    require_denominators,
)
from panelsae.benchmarking.samples import area_sample, province_sample, total_sample, with_sample
from panelsae.benchmarking.targets import Targets, find_targets
from panelsae.cells import Nesting
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule
from panelsae.config.survey import Kind
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.intervals import BOUNDS, interval, moved_to, with_intervals
from panelsae.prediction import Prediction
from panelsae.totals import total_of


@dataclass(frozen=True)
class _Solution:
    """`members` are the cells that add up to their province's published figure."""

    nesting: Nesting
    prediction: Prediction
    denominators: Denominators
    targets: Targets
    estimate: Floats
    members: Flags
    model_means: Prediction
    provinces: Prediction
    record: BenchmarkRecord


def benchmark(
    inputs: BenchmarkInputs,
    kind: Kind = "rate",
    settings: BenchmarkSettings | None = None,
    *,
    disclosure: DisclosureRule | None = None,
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
        )
    )
    solution = _solve(inputs, kind, settings, disclosure or DisclosureRule())
    nesting, provinces = solution.nesting, solution.provinces
    counts = nearest_whole(_quotas(provinces.estimate, solution.denominators.provinces, kind))
    total = total_figures(
        inputs, provinces, solution.denominators.provinces, solution.targets.survey
    )
    totals = _level_table(
        total, solution.record, total_of(solution.denominators.provinces), total_of(counts)
    )
    return Benchmarked(
        estimates=with_sample(
            _area_table(solution, inputs.direct, counts), area_sample(inputs, nesting)
        ),
        provinces=with_sample(_province_table(solution, counts), province_sample(inputs, nesting)),
        totals=with_sample(totals.drop(columns="whole"), total_sample(inputs, nesting, total.grid)),
        changes=_area_changes(solution),
        province_changes=with_intervals(changes_of(provinces), kind),
        total_changes=with_intervals(changes_of(total), kind).drop(columns="whole"),
        record=solution.record,
    )


def _solve(
    inputs: BenchmarkInputs, kind: Kind, settings: BenchmarkSettings, disclosure: DisclosureRule
) -> _Solution:
    nesting, bounds = Nesting.of(inputs.areas, inputs.prediction.grid), BOUNDS[kind]
    prediction = Prediction.joined(nesting.areas, [inputs.prediction])
    if absent := nesting.areas.names(np.isnan(prediction.estimate)):
        cause = f"there is none for {listing(absent)}."
        raise InputError(Problem("the predictions", cause, "Predict every area in every period."))
    prediction, exact = with_errors(prediction, inputs.direct, kind)
    sampled = ~np.isnan(nesting.areas.values(inputs.direct, "direct"))
    denominators = find_denominators(inputs, nesting, sampled | (settings.covers == "all"))
    targets = find_targets(inputs, nesting, denominators.areas, disclosure)
    method, notes = choose_method(settings, denominators, prediction.estimate, targets, bounds)
    if method != "none":
        require_denominators(nesting, sampled, denominators)

    covered = np.where(denominators.covered, denominators.areas, 0)
    estimate = adjust(nesting, prediction, nesting.shares(covered), targets.figure, method, bounds)
    shares = aggregation_shares(nesting, covered, denominators.areas)
    model_means = prediction.aggregated(nesting, shares)
    means = np.where(np.isnan(model_means.estimate), np.nan, nesting.sum(shares * estimate))
    has_target = ~np.isnan(targets.figure)[nesting.province_of]

    notes += official_notes(settings, nesting, targets)
    notes += province_notes(nesting, targets, denominators, disclosure.minimum_respondents)
    notes += area_notes(
        nesting,
        denominators.not_in_table,
        outside=has_target & ~denominators.covered & (method != "none"),
        held=np.isin(estimate, bounds) & (estimate != prediction.estimate),
        exact=exact,
    )
    from_table = "weights" if inputs.denominators is None else "table"
    from_survey = "survey" if targets.survey.any() else "none"
    record = BenchmarkRecord.model_validate(
        {
            "kind": kind,
            "method": method,
            "target": "official" if targets.official.any() else from_survey,
            "denominators": "none" if np.isnan(denominators.areas).all() else from_table,
            "covers": settings.covers,
            "interval": settings.interval,
            "notes": notes,
        }
    )
    members = denominators.covered & (~has_target | (method != "none"))
    provinces = province_figures(targets, model_means, np.clip(means, *bounds))
    return _Solution(
        nesting,
        prediction,
        denominators,
        targets,
        estimate,
        members,
        model_means,
        provinces,
        record,
    )


def _quotas(figures: Floats, denominators: Floats, kind: Kind) -> Floats:
    """A rate's unrounded count. A mean has none."""
    return figures / 100 * denominators if kind == "rate" else np.full_like(figures, np.nan)


def _area_table(solution: _Solution, direct: pd.DataFrame, totals: Floats) -> pd.DataFrame:
    nesting, record, estimate = solution.nesting, solution.record, solution.estimate
    grid, model = nesting.areas, solution.prediction.estimate
    model_se = solution.prediction.se
    lower, upper = interval(model, model_se, estimate, record.interval, BOUNDS[record.kind])
    sampled = ~np.isnan(grid.values(direct, "direct"))
    quotas = _quotas(estimate, solution.denominators.areas, record.kind)
    table = grid.table(
        sampled=sampled,
        benchmarked=solution.members,
        size=grid.values(direct, "size"),
        denominator=solution.denominators.areas,
        direct=grid.values(direct, "direct"),
        direct_se=np.sqrt(grid.values(direct, "variance")),
        model=model,
        model_se=model_se,
        adjustment=estimate - model,
        estimate=estimate,
        se=np.hypot(model_se, estimate - model),
        lower=lower,
        upper=upper,
        count=apportion(nesting, quotas, solution.members & ~np.isnan(quotas), totals),
    )
    province = nesting.provinces.places[nesting.province_of].repeat(grid.shape[1])
    return table.assign(province=province).astype({"count": "Int64"})


def _level_table(
    series: Prediction, record: BenchmarkRecord, denominators: Floats, counts: Floats
) -> pd.DataFrame:
    figure = series.estimate
    lower, upper = interval(figure, series.se, figure, record.interval, BOUNDS[record.kind])
    return series.grid.table(
        denominator=denominators,
        estimate=figure,
        se=series.se,
        lower=lower,
        upper=upper,
        count=counts,
    ).astype({"count": "Int64"})


def _province_table(solution: _Solution, counts: Floats) -> pd.DataFrame:
    targets, provinces = solution.targets, solution.provinces
    source = np.select(
        [targets.official, targets.survey, ~np.isnan(provinces.estimate)],
        ["official", "survey", "model"],
        "none",
    )
    table = _level_table(provinces, solution.record, solution.denominators.provinces, counts)
    return table.assign(
        source=source.ravel(),
        model=solution.model_means.estimate.ravel(),
        model_se=solution.model_means.se.ravel(),
    ).astype({"source": "str"})


def _area_changes(solution: _Solution) -> pd.DataFrame:
    modelled = changes_of(solution.prediction)
    published = changes_of(replace(solution.prediction, estimate=solution.estimate))["change"]
    changes = with_intervals(moved_to(modelled, published), solution.record.kind)
    return changes.assign(model_change=modelled["change"], model_se=modelled["se"])
