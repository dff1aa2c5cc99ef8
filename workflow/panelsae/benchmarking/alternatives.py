"""The constraint of each `level` and `span`, and what comes of each."""

from dataclasses import replace
from typing import get_args

import numpy as np

from panelsae.arrays import Floats, divide, with_diagonal
from panelsae.benchmarking.adjusting import can_scale
from panelsae.benchmarking.aggregates import total_figures
from panelsae.benchmarking.constraint import Constrained, Constraint, constrain
from panelsae.benchmarking.costs import Setting
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.method import default_method
from panelsae.benchmarking.targets import Targets
from panelsae.cells import Nesting
from panelsae.config.benchmark import BenchmarkLevel, BenchmarkMethod, BenchmarkSettings, Span
from panelsae.intervals import Range
from panelsae.prediction import Prediction
from panelsae.totals import all_together


def on_provinces(
    nesting: Nesting, covered: Floats, targets: Targets, settings: BenchmarkSettings
) -> Constraint:
    independent = settings.official_source == "independent"
    variances = np.where(targets.without_error, np.nan, np.diagonal(targets.covariance, 0, 1, 2))
    figures = Prediction.independent(
        nesting.provinces, targets.figure, with_diagonal(targets.covariance, variances)
    )
    return Constraint(nesting, covered, figures, (targets.official & independent).astype(float))


def on_total(inputs: BenchmarkInputs, provinces: Constraint, targets: Targets) -> Constraint:
    """The total of the provinces that have a target, so that a withheld figure is not in it."""
    sizes, nesting = provinces.sizes, provinces.nesting
    figures = replace(provinces.targets, estimate=np.where(sizes > 0, targets.figure, np.nan))
    total = total_figures(inputs, figures, sizes, targets.survey & (sizes > 0))
    size = sizes.sum(axis=0, keepdims=True)
    return Constraint(
        all_together(nesting.areas),
        provinces.denominators * (sizes > 0)[nesting.province_of],
        total,
        divide((sizes * provinces.independent).sum(axis=0, keepdims=True), size, otherwise=0.0),
    )


def under_each_setting(
    inputs: BenchmarkInputs,
    model: Prediction,
    provinces: Constraint,
    targets: Targets,
    settings: BenchmarkSettings,
    *,
    method: BenchmarkMethod,
    bounds: Range,
) -> dict[Setting, Constrained]:
    """Only the configured one where nothing is benchmarked. `method` is that one's."""
    if method == "none" or not provinces.sizes.any():
        return {(settings.level, settings.span): constrain(model, provinces, method, bounds)}
    constraints: dict[BenchmarkLevel, Constraint] = {
        "province": provinces,
        "total": on_total(inputs, provinces, targets),
    }
    outcomes = {}
    for level, constraint in constraints.items():
        usual = settings.method or default_method(level)
        if usual == "ratio" and not can_scale(model.estimate, targets.figure, bounds):
            usual = "difference"
        for span in get_args(Span):
            outcomes[level, span] = constrain(model, replace(constraint, span=span), usual, bounds)
    return outcomes
