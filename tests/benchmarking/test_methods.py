from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from panelsae.errors import InputError
from tests.benchmarking.cases import assert_adds_up, edited, make_inputs, row, run

METHODS = ["ratio", "difference", "optimal"]
BLOCK = "province == '1' and period == '2020Q2'"


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_its_dense_formula(method):
    inputs = make_inputs()
    result = run(inputs, method=method)
    cells = inputs.direct.merge(inputs.predictions).merge(
        result.estimates[["area", "period", "estimate", "se"]]
    )
    for (province, period), group in cells.groupby(["province", "period"]):
        model, shared = group["model"].to_numpy(), group[["shared_0", "shared_1"]].to_numpy()
        w = (group["denominator"] / group["denominator"].sum()).to_numpy()
        target = w @ group["direct"]
        sigma = shared @ shared.T
        np.fill_diagonal(sigma, group["mse"])
        # Least squares in the metric of the errors, under the constraint, by Lagrange.
        system = np.block([[np.linalg.inv(sigma), w[:, None]], [w, np.zeros(1)]])
        expected = {
            "ratio": model * target / (w @ model),
            "difference": model + target - w @ model,
            "optimal": np.linalg.solve(system, [*np.linalg.solve(sigma, model), target])[:-1],
        }[method]
        assert_allclose(group["estimate"], expected, rtol=1e-10)
        stated = row(result.provinces, province=province, period=period)
        assert stated["model_se"] ** 2 == pytest.approx(w @ sigma @ w)
    assert_adds_up(result.estimates, result.provinces)
    assert result.record.notes == []


def test_none_leaves_the_model_and_the_provinces_as_they_are():
    inputs = make_inputs()
    result = run(inputs, method="none")
    assert result.estimates["estimate"].equals(result.estimates["model"])
    assert not result.estimates["benchmarked"].any()
    provinces = result.provinces.merge(inputs.direct_provinces, on=["province", "period"])
    assert_allclose(provinces["estimate"], provinces["direct"])
    assert_allclose(provinces["se"] ** 2, provinces["variance"])


def test_the_order_of_rows_does_not_matter():
    inputs = make_inputs()
    names = ["predictions", "direct", "direct_provinces", "error_covariance"]
    shuffled = {name: getattr(inputs, name).sample(frac=1, random_state=1) for name in names}
    first, second = run(inputs), run(replace(inputs, **shuffled))
    pd.testing.assert_frame_equal(first.estimates, second.estimates, check_exact=True)
    pd.testing.assert_frame_equal(first.changes, second.changes, check_exact=True)


@pytest.mark.parametrize("shape", ["symmetric", "logit"])
@pytest.mark.parametrize("target", [0, 0.05, 99.5, 100])
@pytest.mark.parametrize("method", METHODS)
def test_bounds_and_constraint_hold_together(method, target, shape):
    inputs = edited(make_inputs(), "direct_provinces", BLOCK, direct=target)
    block = "period == '2020Q2' and area in ['1a', '1b', '1c', '1d']"
    inputs = edited(inputs, "predictions", block, model=[-1.0, 0.0, 60.0, 103.0])
    result = run(inputs, method=method, interval=shape)
    table = result.estimates
    assert_adds_up(table, result.provinces)
    assert table.eval("0 <= lower <= estimate <= upper <= 100 and lower < upper").all()
    assert result.changes.eval("-100 <= lower <= change <= upper <= 100").all()


def test_an_area_that_meets_a_bound_leaves_the_rest_of_the_gap_to_the_others():
    inputs = make_inputs(["2020"], {"1": 3})
    inputs = edited(inputs, "predictions", "mse > 0", model=[1.0, 6.0, 11.0])
    inputs = edited(inputs, "direct", "n > 0", denominator=[1000.0, 1000.0, 2000.0])
    inputs = edited(inputs, "direct_provinces", "n > 0", direct=4.0, denominator=4000.0)
    result = run(inputs, method="difference")
    assert_allclose(result.estimates["estimate"], [0, 2, 7])
    assert [note.code for note in result.record.notes] == ["at_bound"]


@pytest.mark.parametrize("rate", [0.0, 100.0])
def test_a_province_at_a_bound_has_an_error(rate):
    inputs = edited(make_inputs(), "direct_provinces", BLOCK, direct=rate, variance=0.0)
    result = run(inputs)
    assert (result.estimates.query(BLOCK)["estimate"] == rate).all()
    assert result.provinces.eval("se > 0 and 0 <= lower < upper <= 100").all()


def test_a_province_of_one_area_gives_it_its_figure():
    table = run(make_inputs()).estimates.query("province == '10'")
    assert_allclose(table["estimate"], table["direct"])


def test_means_in_rupiah_have_no_bounds_and_no_counts():
    result = run(make_inputs(level=2.5e6, spread=4e5), "mean")
    assert_adds_up(result.estimates, result.provinces)
    assert result.estimates["lower"].min() > 100
    for table in (result.estimates, result.provinces, result.totals):
        assert table["count"].isna().all()


def test_negative_means_are_scaled():
    result = run(make_inputs(level=-50), "mean", method="ratio")
    block = result.estimates.query(BLOCK)
    assert np.ptp(block["estimate"] / block["model"]) < 1e-12
    assert_adds_up(result.estimates, result.provinces)


def test_figures_of_both_signs_are_shifted_unless_ratio_was_asked_for():
    inputs = make_inputs(level=0.0)
    result = run(inputs, "mean")
    assert (result.record.method, result.record.notes[0].code) == ("difference", "ratio_undefined")
    assert np.ptp(result.estimates.query(BLOCK)["adjustment"]) < 1e-12
    with pytest.raises(InputError, match="some are negative"):
        run(inputs, "mean", method="ratio")


def test_counts_go_by_largest_remainder():
    inputs = make_inputs(["2020"], {"1": 4})
    inputs = edited(inputs, "predictions", "mse > 0", model=[1.4, 2.45, 3.4, 2.75])
    inputs = edited(inputs, "direct", "n > 0", denominator=100.0)
    inputs = edited(inputs, "direct_provinces", "n > 0", direct=2.5, denominator=400.0)
    result = run(inputs)
    assert list(result.estimates["count"]) == [1, 3, 3, 3]
    assert list(result.provinces["count"]) == list(result.totals["count"]) == [10]


def test_a_missing_prediction_is_refused():
    inputs = make_inputs()
    with pytest.raises(InputError, match=r"1a \(2020Q1\)"):
        run(replace(inputs, predictions=inputs.predictions.iloc[1:]))
