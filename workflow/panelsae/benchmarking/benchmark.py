"""From the model's predictions to figures that agree with their provinces, and their changes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.benchmarking.adjusting import BOUNDS, adjust
from panelsae.benchmarking.aggregates import (
    Series,
    aggregation_shares,
    province_series,
    total_of,
    total_series,
)
from panelsae.benchmarking.changes import changes_of, moved_to, with_intervals
from panelsae.benchmarking.counts import apportion, nearest_whole
from panelsae.benchmarking.denominators import Denominators, find_denominators
from panelsae.benchmarking.grid import Axes, Floats, Grid, Mask, make_grid
from panelsae.benchmarking.inputs import BenchmarkInputs, Prediction, read_prediction
from panelsae.benchmarking.intervals import interval
from panelsae.benchmarking.method import (
    area_notes,
    check_official,
    choose_method,
    province_notes,
    require_denominators,
)
from panelsae.benchmarking.records import BenchmarkRecord
from panelsae.benchmarking.targets import Targets, find_targets
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.survey import Kind
from panelsae.errors import InputError, Problem


@dataclass(frozen=True)
class Benchmarked:
    """One indicator's tables, in the schemas of `benchmarking.artifacts`."""

    estimates: pd.DataFrame
    provinces: pd.DataFrame
    totals: pd.DataFrame
    changes: pd.DataFrame
    province_changes: pd.DataFrame
    total_changes: pd.DataFrame
    record: BenchmarkRecord


@dataclass(frozen=True)
class _Solution:
    """`members` are the cells that add up to their province's published figure."""

    grid: Grid
    prediction: Prediction
    denominators: Denominators
    targets: Targets
    estimate: Floats
    members: Mask
    model_means: Series
    provinces: Series
    record: BenchmarkRecord


def benchmark(
    inputs: BenchmarkInputs,
    kind: Kind = "rate",
    settings: BenchmarkSettings | None = None,
    *,
    minimum_respondents: int = 0,
) -> Benchmarked:
    """A survey figure from under `minimum_respondents` is not used as a provincial target."""
    settings = settings or BenchmarkSettings()
    if settings.interval == "logit" and kind != "rate":
        cause = "only a rate has a logit."
        raise InputError(Problem("config, benchmark.interval", cause, "Use symmetric or log."))
    solution = _solve(inputs, kind, settings, minimum_respondents)
    grid, provinces = solution.grid, solution.provinces
    counts = nearest_whole(_quotas(provinces.figure, solution.denominators.provinces, kind))
    whole = Axes("whole", pd.Index(["all"]), grid.areas.periods)
    total = total_series(provinces, solution.denominators.provinces)
    totals = _level_table(
        whole, total, solution.record, total_of(solution.denominators.provinces), total_of(counts)
    )
    return Benchmarked(
        estimates=_area_table(solution, inputs.direct, counts),
        provinces=_province_table(solution, counts),
        totals=totals.drop(columns="whole"),
        changes=_area_changes(solution),
        province_changes=_changes(grid.provinces, provinces, kind),
        total_changes=_changes(whole, total, kind).drop(columns="whole"),
        record=solution.record,
    )


def _solve(
    inputs: BenchmarkInputs, kind: Kind, settings: BenchmarkSettings, minimum: int
) -> _Solution:
    grid, bounds = make_grid(inputs.areas, inputs.predictions), BOUNDS[kind]
    prediction = read_prediction(inputs, grid)
    sampled = ~np.isnan(grid.areas.values(inputs.direct, "direct"))
    denominators = find_denominators(inputs, grid, sampled | (settings.covers == "all"))
    targets = find_targets(inputs, grid, denominators.areas, minimum)
    method, notes = choose_method(settings, denominators, prediction.model, targets, bounds)
    if method != "none":
        require_denominators(grid, sampled, denominators)

    covered = np.where(denominators.covered, denominators.areas, 0)
    estimate = adjust(grid, prediction, grid.shares(covered), targets.figure, method, bounds)
    shares = aggregation_shares(grid, covered, denominators.areas)
    model_means = Series(*prediction.mean(grid, shares))
    means = np.where(np.isnan(model_means.figure), np.nan, grid.sum(shares * estimate))
    has_target = ~np.isnan(targets.figure)[grid.province_of]

    notes += check_official(settings, grid, targets)
    notes += province_notes(grid, targets, denominators, minimum)
    notes += area_notes(
        grid,
        denominators.not_in_table,
        outside=has_target & ~denominators.covered & (method != "none"),
        held=np.isin(estimate, bounds) & (estimate != prediction.model),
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
    provinces = province_series(targets, model_means, np.clip(means, *bounds))
    return _Solution(
        grid, prediction, denominators, targets, estimate, members, model_means, provinces, record
    )


def _quotas(figures: Floats, denominators: Floats, kind: Kind) -> Floats:
    """A rate's unrounded count. A mean has none."""
    return figures / 100 * denominators if kind == "rate" else np.full_like(figures, np.nan)


def _area_table(solution: _Solution, direct: pd.DataFrame, totals: Floats) -> pd.DataFrame:
    grid, record, estimate = solution.grid, solution.record, solution.estimate
    axes, model = grid.areas, solution.prediction.model
    model_se = np.sqrt(solution.prediction.mse)
    lower, upper = interval(model, model_se, estimate, record.interval, BOUNDS[record.kind])
    sampled = ~np.isnan(axes.values(direct, "direct"))
    quotas = _quotas(estimate, solution.denominators.areas, record.kind)
    table = axes.table(
        sampled=sampled,
        benchmarked=solution.members,
        n=np.where(sampled, axes.values(direct, "n"), 0),
        size=axes.values(direct, "size"),
        denominator=solution.denominators.areas,
        direct=axes.values(direct, "direct"),
        direct_se=np.sqrt(axes.values(direct, "variance")),
        model=model,
        model_se=model_se,
        adjustment=estimate - model,
        estimate=estimate,
        se=np.hypot(model_se, estimate - model),
        lower=lower,
        upper=upper,
        count=apportion(grid, quotas, solution.members & ~np.isnan(quotas), totals),
    )
    province = grid.provinces.places[grid.province_of].repeat(len(axes.periods))
    return table.assign(province=province).astype({"n": "Int64", "count": "Int64"})


def _level_table(
    axes: Axes, series: Series, record: BenchmarkRecord, denominators: Floats, counts: Floats
) -> pd.DataFrame:
    figure = series.figure
    lower, upper = interval(figure, series.se, figure, record.interval, BOUNDS[record.kind])
    return axes.table(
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
        [targets.official, targets.survey, ~np.isnan(provinces.figure)],
        ["official", "survey", "model"],
        "none",
    )
    table = _level_table(
        solution.grid.provinces, provinces, solution.record, solution.denominators.provinces, counts
    )
    return table.assign(
        source=source.ravel(),
        n=targets.n.ravel(),
        model=solution.model_means.figure.ravel(),
        model_se=solution.model_means.se.ravel(),
    ).astype({"n": "Int64", "source": "str"})


def _changes(axes: Axes, series: Series, kind: Kind) -> pd.DataFrame:
    return with_intervals(changes_of(axes, series.figure, series.covariance), kind)


def _area_changes(solution: _Solution) -> pd.DataFrame:
    axes, prediction = solution.grid.areas, solution.prediction
    modelled = changes_of(axes, prediction.model, prediction.within)
    published = changes_of(axes, solution.estimate, prediction.within)["change"]
    changes = with_intervals(moved_to(modelled, published), solution.record.kind)
    return changes.assign(model_change=modelled["change"], model_se=modelled["se"])
