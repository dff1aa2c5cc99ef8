import numpy as np
import pandas as pd
import pytest

from panelsae.errors import InputError
from panelsae.models.smoothing import smooth_covariance, smooth_variances
from panelsae.periods import period_range


def binomial_table(rates, quarters=1, seed=0):
    rng = np.random.default_rng(seed)
    periods = period_range("2020Q1", "2029Q4")[:quarters]
    areas = pd.DataFrame({"rate": rates, "n": rng.integers(20, 200, len(rates))})
    table = areas.assign(area=areas.index.astype(str)).merge(
        pd.Series(periods, name="period"), how="cross"
    )
    table["direct"] = 100 * rng.binomial(table.n, table.rate / 100) / table.n
    table["variance"] = table.direct * (100 - table.direct) / (table.n - 1)
    return table.assign(true_variance=table.rate * (100 - table.rate) / table.n)


@pytest.mark.parametrize("quarters", [1, 12])
def test_weighting_by_smoothed_variances_is_unbiased(quarters):
    table = binomial_table(np.full(6000 // quarters, 3.0), quarters)
    smoothed = smooth_variances(table, "rate")
    assert (table.variance == 0).mean() > 0.05
    assert (smoothed / table.true_variance).between(0.7, 1.3).all()
    assert np.average(table.direct, weights=1 / smoothed) == pytest.approx(3, abs=0.06)
    assert abs(np.corrcoef(smoothed * table.n, table.direct)[0, 1]) < 0.06


def test_lasting_differences_between_areas_are_learnt_from_distant_periods():
    table = binomial_table(np.tile([3.0, 15], 100), 16)
    ratio = smooth_variances(table, "rate") / table.true_variance
    assert ratio.groupby(table.rate).mean().between(0.85, 1.2).all()


def test_a_cells_own_sample_does_not_move_its_variance():
    table = binomial_table(np.tile([3.0, 15], 100), 16)
    changed = table.copy()
    changed.loc[16, ["direct", "variance"]] = 0.0
    before, after = (smooth_variances(each, "rate")[16] for each in (table, changed))
    assert after == pytest.approx(before, rel=0.02)


def test_rates_without_sizes_use_the_sizes_that_their_variances_imply():
    table = binomial_table(np.full(3000, 6.0))
    smoothed = smooth_variances(table[["area", "direct", "variance"]], "rate")
    assert (smoothed / table.true_variance)[table.direct > 0].between(0.9, 1.15).all()
    assert (smoothed[table.direct == 0] > smoothed.median()).all()


def test_means_follow_each_periods_own_scale_and_keep_the_index():
    columns = {"area": list("abab"), "period": ["2020", "2020", "2021", "2021"], "direct": 5.0}
    table = pd.DataFrame(columns | {"size": [10, 40] * 2, "variance": [3, 0.25, 300, np.nan]})
    smoothed = smooth_variances(table.set_axis([9, 7, 5, 3]), "mean")
    assert smoothed.to_dict() == pytest.approx({9: 2, 7: 0.5, 5: 300, 3: 75})


def test_means_without_sizes_keep_their_variances():
    table = pd.DataFrame({"area": list("abcd"), "direct": 5.0, "variance": [1, 3, 0, np.nan]})
    assert list(smooth_variances(table, "mean")) == [1, 3, 2, 2]


@pytest.mark.parametrize(("kind", "expected"), [("rate", [250, 250]), ("mean", [100, 100])])
def test_no_variance_at_all(kind, expected):
    table = pd.DataFrame({"area": ["a", "b"], "direct": [40.0, 60], "variance": np.nan, "n": 10})
    assert list(smooth_variances(table, kind)) == pytest.approx(expected)


def test_a_constant_mean_has_nothing_to_smooth():
    with pytest.raises(InputError, match="no area has a positive sampling variance"):
        smooth_variances(pd.DataFrame({"area": ["a", "b"], "direct": 4.0, "variance": 0.0}), "mean")


def pairs(rows):
    return pd.DataFrame(rows, columns=["area", "period", "other_period", "covariance"])


def test_correlations_are_pooled_by_calendar_lag():
    cells = [("a", "2020Q4"), ("a", "2021Q1"), ("b", "2020Q4"), ("b", "2021Q1"), ("b", "2021Q3")]
    direct = pd.DataFrame(cells, columns=["area", "period"]).assign(variance=4.0)
    given = pairs([("a", "2020Q4", "2021Q1", 3.2), ("b", "2021Q1", "2021Q3", 0.4)])
    found = smooth_covariance(direct, given, direct.variance * 2)
    expected = [
        ("a", "2020Q4", "2021Q1", 3.2),
        ("b", "2020Q4", "2021Q1", 3.2),
        ("b", "2021Q1", "2021Q3", 0.8),
    ]
    pd.testing.assert_frame_equal(found, pairs(expected))
    assert smooth_covariance(direct, pairs([]), direct.variance).empty
    assert smooth_covariance(direct.head(1), pairs([]), direct.variance.head(1)).empty


def test_impossible_correlations_become_positive_definite():
    periods = period_range("2020Q1", "2021Q4")
    direct = pd.DataFrame({"area": "a", "period": periods, "variance": 1.0})
    given = pairs([("a", periods[t], periods[t + 1], 0.95) for t in range(7)])
    found = smooth_covariance(direct, given, direct.variance).covariance
    assert 0.5 < found.min() < 0.95
    assert np.linalg.eigvalsh(np.eye(8) + np.diag(found, -1))[0] > 0.04
