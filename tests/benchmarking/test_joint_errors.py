"""Levels, spans and the joint error, against a dense mixed model whose variances are known."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pydantic import ValidationError
from scipy.linalg import block_diag, null_space

from panelsae.benchmarking.constraint import Constraint, constrain
from panelsae.benchmarking.spans import smooth_targets, year_windows
from panelsae.cells import Grid, Nesting
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.periods import period_range
from panelsae.prediction import Prediction
from tests.benchmarking.cases import assert_adds_up, edited, make_inputs, run

ANYWHERE = (-np.inf, np.inf)
TEN = period_range("2020Q4", "2023Q1")


def nested(grid, holder):
    return Nesting(grid, replace(grid, places=pd.Index(range(max(holder) + 1))), np.array(holder))


def summing(nesting, shares):
    """The dense matrix from the areas' cells to their places' weighted sums."""
    holder = np.eye(nesting.provinces.shape[0])[nesting.province_of].T
    return np.kron(holder, np.eye(shares.shape[1])) * shares.ravel()


def blocks(dense, grid):
    count, width = grid.shape
    return dense.reshape(count, width, count, width)[range(count), :, range(count)]


@pytest.mark.parametrize(
    ("method", "span", "source", "groups"),
    [
        *product(["difference", "optimal"], ["period", "year"], ["survey", "own", "mixed"], [None]),
        ("optimal", "year", "survey", pd.Index(["men", "women"])),
    ],
)
def test_every_error_is_that_of_the_dense_linear_map(method, span, source, groups):
    """These methods are linear, so unit inputs give the map, and the map gives the exact errors."""
    rng = np.random.default_rng(1)
    grid = Grid(pd.Index(range(6)), pd.Index([*TEN[:2], *TEN[3:6]]), groups)
    (count, width), lags = grid.shape, np.abs(grid.times[:, None] - grid.times)
    provinces, regions = nested(grid, [0, 0, 0, 1, 1, 2]), nested(grid, [0, 1, 0, 0, 1, 0])
    sizes = rng.uniform(1, 9, grid.shape)
    prior = block_diag(*[0.5 + 0.4 * 0.7**lags + 0.1 * np.eye(width)] * count)
    noise = block_diag(*(v * (0.5**lags + np.eye(width)) for v in rng.uniform(0.5, 3, count)))
    x, inverse = np.tile(np.eye(width), (count, 1)), np.linalg.inv(prior + noise)
    of_effects = np.linalg.inv(x.T @ inverse @ x)
    unborrowed = x - prior @ inverse @ x
    blup = prior @ inverse + unborrowed @ of_effects @ x.T @ inverse
    shared = unborrowed @ np.linalg.cholesky(of_effects)
    errors = prior - prior @ inverse @ prior + shared @ shared.T
    model = Prediction(grid, 0 * sizes, blocks(errors, grid), shared.reshape(count, width, -1))

    # The sources of error: the areas' effects, their sampling errors, and a register's errors.
    means, cells = summing(provinces, provinces.shares(sizes)), count * width
    own = {"survey": 0.0, "own": 1.0, "mixed": np.arange(len(means)) % 4 == 0}[source]
    own = np.broadcast_to(own, len(means)).astype(float)
    sources = block_diag(prior, noise, np.diag(rng.uniform(0.05, 0.3, len(means))))
    truth, sampling, register = np.split(np.eye(len(sources)), [cells, 2 * cells])
    target_errors = (1 - own)[:, None] * means @ sampling + own[:, None] * register
    stated = blocks(target_errors @ sources @ target_errors.T, provinces.provinces)

    def outcome(figures, targets):
        targets = Prediction.independent(provinces.provinces, targets.reshape(-1, width), stated)
        constraint = Constraint(provinces, sizes, targets, own.reshape(-1, width), span)
        figures = replace(model, estimate=figures.reshape(grid.shape))
        return constrain(figures, constraint, method, ANYWHERE)

    moves = np.array([outcome(np.zeros(cells), gap).estimate.ravel() for gap in np.eye(len(own))]).T
    predicted = blup @ (truth + sampling)
    wrong = predicted - truth + moves @ (means @ (truth - predicted) + target_errors)
    exact, found = wrong @ sources @ wrong.T, outcome(np.zeros(cells), np.zeros(len(own)))
    assert_allclose(found.areas.within, blocks(exact, grid), atol=1e-9)
    for nesting in (provinces, regions, nested(grid, [0] * count)):
        sums = summing(nesting, nesting.shares(sizes))
        expected = blocks(sums @ exact @ sums.T, nesting.provinces)
        assert_allclose(
            found.aggregated(nesting, nesting.shares(sizes)).within, expected, atol=1e-9
        )


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        ("2020Q4", "2023Q1", [("2021Q1", "2021Q4"), ("2022Q1", "2022Q4"), ("2022Q2", "2023Q1")]),
        ("2020Q1", "2021Q4", [("2020Q1", "2020Q4"), ("2021Q1", "2021Q4")]),
        ("2020Q2", "2020Q3", [("2020Q2", "2020Q3")]),
        ("2020", "2021", [("2020", "2020"), ("2021", "2021")]),
    ],
)
def test_the_windows_are_the_years_and_the_last_twelve_months(first, last, expected):
    periods = pd.Index(period_range(first, last))
    windows = year_windows(Grid(pd.Index(["a"]), periods))
    assert [(periods[each][0], periods[each][-1]) for each in windows] == expected


def yearly(table, column, windows):
    wide = table.pivot_table([column, "denominator"], "province", "period")
    sizes = wide["denominator"].to_numpy()
    return (wide[column].to_numpy() * sizes) @ windows.T / (sizes @ windows.T)


def test_a_year_is_met_by_the_smoothest_ratio():
    result = run(make_inputs(TEN), span="year")
    provinces, windows = result.provinces, year_windows(result.levels["area"].figures.grid)
    assert_adds_up(result.estimates, provinces)
    assert_allclose(yearly(provinces, "estimate", windows), yearly(provinces, "target", windows))
    assert set(provinces["source"]) == {"model"}
    for _, rows in provinces.groupby("province"):
        # At the least roughness, no change that keeps the years' means has a slope.
        ratio, steps = (rows["estimate"] / rows["model"]).to_numpy(), np.diff(np.eye(10), axis=0)
        free = null_space(windows * (rows["denominator"] * rows["model"]).to_numpy())
        assert_allclose(free.T @ steps.T @ steps @ ratio, 0, atol=1e-10)


def test_a_year_is_met_within_the_bounds():
    grid = Grid(pd.Index(["a"]), pd.Index(period_range("2020Q1", "2020Q4")))
    start, ones = np.array([[0.2, 5, 5, 5]]), np.ones((1, 4))
    assert_allclose(smooth_targets(grid, start, 3 * ones, ones, ones, (0, 100)), [[0, 4, 4, 4]])


@pytest.mark.parametrize("method", [None, "ratio"])
def test_the_total_alone_is_met(method):
    inputs = make_inputs()
    usual, result = run(inputs), run(inputs, level="total", method=method)
    assert_adds_up(result.estimates, result.provinces)
    assert_allclose(result.totals[["estimate", "se"]], usual.totals[["estimate", "se"]])
    assert (result.provinces["se"] < usual.provinces["se"]).mean() > 0.9
    assert result.record.method == (method or "optimal")
    ratios = result.estimates.eval("estimate / model").groupby(result.estimates["period"])
    assert (ratios.std().max() < 1e-12) == (method == "ratio")


@pytest.mark.parametrize("settings", [{"level": "total"}, {"span": "year"}])
def test_a_withheld_province_is_in_no_target(settings):
    inputs = edited(make_inputs(), "direct_provinces", "province == '2'", n=3)
    other = edited(inputs, "direct_provinces", "province == '2'", direct=40.0)
    first, second = (run(each, minimum=10, **settings) for each in (inputs, other))
    pd.testing.assert_frame_equal(first.estimates, second.estimates)
    pd.testing.assert_frame_equal(first.totals, second.totals)
    assert (first.estimates.query("province == '2'")["adjustment"] == 0).all()


def test_the_only_area_of_a_province_has_the_provinces_error():
    result = run(edited(make_inputs(), "direct_provinces", "province == '10'", variance=9.0))
    assert_allclose(result.estimates.query("province == '10'")["se"], 3)


def test_the_costs_are_those_of_running_each_setting():
    inputs = make_inputs(TEN)
    noisy = replace(
        inputs, direct_provinces=inputs.direct_provinces.eval("variance = variance * 3")
    )
    costs = run(noisy).record.costs
    for cost in costs.settings:
        cells = run(noisy, level=cost.level, span=cost.span).estimates
        for rows, found in ((cells, cost.all_periods), (cells[9::10], cost.newest)):
            ratio = (rows["se"] ** 2).sum() / (rows["model_se"] ** 2).sum()
            assert found == pytest.approx(ratio, abs=0.005)
    assert costs.advised is not None
    far_off = run(edited(noisy, "direct_provinces", "province == '1'", direct=20.0)).record.costs
    assert far_off.corrects_the_model
    assert far_off.advised is None


@pytest.mark.parametrize(
    "settings", [{"method": "none", "span": "year"}, {"official_source": "independent"}]
)
def test_a_setting_that_would_do_nothing_is_refused(settings):
    with pytest.raises(ValidationError, match="none"):
        BenchmarkSettings(**settings)


@pytest.mark.parametrize("settings", [{"level": "total"}, {"span": "year"}, {}])
def test_a_province_left_far_from_its_own_figure_is_named(settings):
    def named(inputs):
        notes = run(inputs, **settings).record.notes
        return [place for note in notes if note.code == "far_from_target" for place in note.places]

    calm = make_inputs(TEN)
    assert not named(calm)
    shocked = edited(
        calm, "direct_provinces", "province == '2' and period == '2022Q2'", direct=20.0
    )
    assert ("2 (2022Q2)" in named(shocked)) == bool(settings)
