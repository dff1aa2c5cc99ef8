"""Releases compiled from the small survey of the benchmarking tests."""

import numpy as np

from panelsae.artifacts.estimation import FitRecord
from panelsae.artifacts.published import ALL_TABLES
from panelsae.artifacts.quality import PreviousRelease, QualityReport
from panelsae.benchmarking.benchmark import benchmark
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule, QualitySettings
from panelsae.quality.compilation import EarlierRelease, ReleaseContext, compile_figures
from panelsae.quality.diagnostics import IndicatorResults
from tests.benchmarking.cases import without_swings

FIT = FitRecord.model_construct(
    model="fay_herriot",
    options={},
    method="reml",
    mse_method="analytic",
    replicates=None,
    seed=None,
    covariates=[],
    period_effects=False,
    wave_effects=False,
    smoothed_variances=False,
    sampling_covariance=False,
    fits=[],
    notes=[],
)


def results_of(inputs, minimum=10, kind="rate", **settings):
    cells = inputs.direct.merge(inputs.predictions)
    residuals = cells[["area", "period"]].assign(
        fitted=cells["model"],
        standardised=(cells["direct"] - cells["model"]) / np.sqrt(cells["variance"]),
    )
    benchmarked = benchmark(
        inputs.inputs,
        kind,
        BenchmarkSettings(**settings),
        disclosure=DisclosureRule(minimum_respondents=minimum),
    )
    return IndicatorResults(without_swings(benchmarked), FIT, inputs.predictions, residuals)


def release(
    folder,
    inputs,
    previous=None,
    neighbours=None,
    reports=None,
    results=None,
    breaks=(),
    context=None,
    **quality,
):
    """The tables and the report, as a reader of the files finds them."""
    settings = QualitySettings(**quality)
    if previous:
        previous = EarlierRelease(
            PreviousRelease(period=previous[1].period, version=1), previous[0]
        )
    period = inputs.predictions["period"].max()
    context = ReleaseContext(
        period, inputs.areas, settings, neighbours, previous, breaks, **(context or {})
    )
    results = results or {"jobless": results_of(inputs, settings.minimum_respondents)}
    tables, report = compile_figures(context, results, reports)
    written = [table for table in ALL_TABLES if table.name in tables]
    for table in written:
        table.write(tables[table.name], folder / table.file_name)
    return (
        {table.name: table.read(folder / table.file_name) for table in written},
        QualityReport.model_validate_json(report.model_dump_json()),
    )


def gate(report, code):
    (found,) = [each for each in report.gates if each.code == code]
    return found


def assert_changes_follow_levels(tables):
    for levels, changes, place in (
        ("estimates", "changes", ["area"]),
        ("provinces", "province_changes", ["province"]),
        ("totals", "total_changes", []),
    ):
        keys = ["indicator", *place]
        figures = tables[levels].set_index([*keys, "period"])["estimate"]
        now, base = (
            figures.reindex(tables[changes].set_index([*keys, period]).index).to_numpy()
            for period in ("period", "base_period")
        )
        assert len(now)
        np.testing.assert_allclose(tables[changes]["change"], now - base, atol=1e-9)
