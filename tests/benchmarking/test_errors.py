import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

from panelsae.benchmarking.benchmark import benchmark
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.errors import InputError
from panelsae.intervals import Z95, interval
from tests.benchmarking.cases import PERIODS, Case, aggregate, make_inputs, row, run


def test_a_change_uses_the_covariance_of_its_two_periods():
    result = run(make_inputs(), method="none")
    now, base = (row(result.estimates, area="2b", period=p) for p in ("2021Q2", "2020Q2"))
    change = row(result.changes, area="2b", period="2021Q2", lag=4)
    covariance = 0.7**4 * now["model_se"] * base["model_se"]
    variance = now["model_se"] ** 2 + base["model_se"] ** 2 - 2 * covariance
    assert change["change"] == pytest.approx(now["estimate"] - base["estimate"])
    assert change["se"] ** 2 == pytest.approx(variance)


def test_provinces_and_the_total_change_by_their_design_covariance():
    inputs = make_inputs()
    result = run(inputs)
    now, base = (inputs.direct_provinces.query(f"period == '{p}'") for p in ("2020Q3", "2020Q2"))
    w, v = (x["denominator"].to_numpy() / x["denominator"].sum() for x in (now, base))
    a, b = np.sqrt(now["variance"].to_numpy()), np.sqrt(base["variance"].to_numpy())
    assert row(result.province_changes, province="1", period="2020Q3")["se"] ** 2 == pytest.approx(
        a[0] ** 2 + b[0] ** 2 - a[0] * b[0]
    )
    total = row(result.total_changes, period="2020Q3")
    assert total["change"] == pytest.approx(w @ now["direct"] - v @ base["direct"])
    assert total["se"] ** 2 == pytest.approx(np.sum((w * a) ** 2 + (v * b) ** 2 - w * a * v * b))
    assert row(result.totals, period="2020Q3")["se"] == pytest.approx(np.linalg.norm(w * a))


@pytest.mark.parametrize(
    ("periods", "expected"),
    [
        (["2020Q1"], []),
        (["2020Q1", "2020Q3", "2020Q4", "2021Q1"], [("2020Q4", 1), ("2021Q1", 1), ("2021Q1", 4)]),
        (["2020H1", "2020H2", "2021H1"], [("2020H2", 1), ("2021H1", 1), ("2021H1", 2)]),
        (["2018", "2019", "2021"], [("2019", 1)]),
    ],
)
def test_lags_are_calendar_distances(periods, expected):
    changes = run(make_inputs(periods)).changes.query("area == '1a'")
    assert list(zip(changes["period"], changes["lag"], strict=True)) == expected


def test_intervals_are_symmetric_on_their_scale():
    model, se = np.array([2.0, 8.0, 60.0, 97.0]), np.array([0.8, 1.0, 5.0, 1.0])
    p, sides = model / 100, np.array([[-Z95], [Z95]])
    on_logit = 100 * expit(logit(p) + sides * se / (100 * p * (1 - p)))
    assert_allclose(interval(model, se, model, "logit", (0, 100)), on_logit)
    on_log = model * np.exp(sides * se / model)
    assert_allclose(interval(model, se, model, "log", (-np.inf, np.inf)), on_log)
    moved = model + 0.5
    plain = np.clip(moved + sides * np.hypot(se, 0.5), 0, 100)
    assert_allclose(interval(model, se, moved, "symmetric", (0, 100)), plain)


def test_an_interval_near_zero_does_not_open_to_the_whole_range():
    model = np.array([0.01])
    lower, upper = interval(model, np.array([0.5]), model, "logit", (0, 100))
    assert lower == 0
    assert 1 < upper < 3


def test_a_mean_has_no_logit_interval():
    with pytest.raises(InputError, match="only a rate"):
        run(make_inputs(), "mean", interval="logit")


@pytest.fixture(scope="module")
def known_truth():
    """AR(1) truths seen through noise, in provinces of three areas, with the exact predictor."""
    rng, count, steps = np.random.default_rng(0), 3000, np.arange(len(PERIODS))
    prior = 0.8 ** np.abs(steps[:, None] - steps)
    truth = 10 + rng.normal(size=(count, len(steps))) @ np.linalg.cholesky(prior).T
    noise = rng.uniform(0.5, 4, count)
    direct = truth + np.sqrt(noise)[:, None] * rng.normal(size=truth.shape)
    posterior = np.linalg.inv(np.linalg.inv(prior) + np.eye(len(steps)) / noise[:, None, None])
    model = 10 + np.einsum("ist,it->is", posterior, (direct - 10) / noise[:, None])
    areas = pd.DataFrame({"area": np.arange(count), "province": np.arange(count) // 3}).astype(str)
    cells = areas.merge(pd.DataFrame({"period": PERIODS}), how="cross").assign(
        truth=truth.ravel(),
        model=model.ravel(),
        mse=posterior[:, steps, steps].ravel(),
        direct=direct.ravel(),
        variance=noise.repeat(len(steps)),
        denominator=rng.uniform(1e3, 9e3, count).repeat(len(steps)),
        n=50,
    )
    covariance = pd.concat(
        areas.assign(period=PERIODS[s], other_period=PERIODS[t], covariance=posterior[:, s, t])
        for s, t in zip(*np.triu_indices(len(steps), 1), strict=True)
    )
    return Case(areas, cells, cells, covariance, aggregate(cells))


@pytest.mark.parametrize("method", ["ratio", "difference", "optimal"])
def test_errors_are_those_made_against_a_known_truth(known_truth, method):
    result = benchmark(known_truth.inputs, "rate", BenchmarkSettings(method=method))
    truth = known_truth.direct.set_index(["area", "period"])["truth"]

    def truth_at(table, period):
        return truth.loc[pd.MultiIndex.from_frame(table[["area", period]])].to_numpy()

    levels, changes = result.estimates, result.changes
    assert (levels["model_se"] ** 2).mean() < 0.75 * (levels["se"] ** 2).mean()
    true_changes = truth_at(changes, "period") - truth_at(changes, "base_period")
    for table, column, true in (
        (levels, "estimate", truth_at(levels, "period")),
        (changes, "change", true_changes),
    ):
        mse = ((table[column] - true) ** 2).mean()
        assert (table["se"] ** 2).mean() == pytest.approx(mse, rel=0.04)
        assert 0.94 < ((table["lower"] <= true) & (true <= table["upper"])).mean() < 0.96
