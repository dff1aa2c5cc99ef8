"""The linearised logit, against its defining equations and against known truth."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

import panelsae
from panelsae.models import UnitAr1Panel
from tests.models import simulated
from tests.models.oracle import Oracle

MODEL = UnitAr1Panel(scale="linearised_logit", maximum=100)


def scored(surveys, **design):
    tables = []
    for seed in range(surveys):
        data, truth = simulated.rates(seed, **design)
        direct = data.groupby(["area", "period"]).y.mean().to_numpy()
        estimates = panelsae.fit(MODEL, "y ~ C(period)", data).estimates
        tables.append(estimates.assign(error=estimates.estimate - truth, direct=direct - truth))
    return pd.concat(tables, ignore_index=True)


def test_the_fit_is_the_dense_model_of_its_own_working_response():
    data, _ = simulated.rates(areas=10, periods=4, rate=0.2, spread=0.5)
    data["x"] = data.period % 2
    fit = panelsae.fit(MODEL, "y ~ x", data)
    cells = fit.estimates.assign(x=fit.estimates.period % 2)
    rate = data.merge(cells, how="left").estimate / 100
    working = data.assign(
        y=logit(rate) + (data.y / 100 - rate) / (rate * (1 - rate)),
        size=data["size"] * rate * (1 - rate),
    )
    oracle, parameters = Oracle("unit_ar1_panel", working, cells, ("x",)), dict(fit.parameters)
    assert oracle.maximum(parameters, list(parameters))[0] == pytest.approx(fit.loglik, abs=1e-3)
    expected = expit(oracle.predict(parameters))
    assert_allclose(cells.estimate, 100 * expected, rtol=1e-4)
    slope = 100 * expected * (1 - expected)
    error = np.diag(oracle.error_covariance(parameters, list(parameters)))
    assert_allclose(cells.mse, slope**2 * error, rtol=1e-3)


def test_intervals_cover_in_every_fifth_of_the_rates():
    table = scored(20, areas=104, periods=13)
    covered = table.error.abs() < 1.96 * np.sqrt(table.mse)
    assert covered.groupby(pd.qcut(table.estimate, 5)).mean().between(0.93, 0.97).all()
    assert abs(table.error.mean()) < 0.1
    assert (table.error**2).mean() < 0.36 * (table.direct**2).mean()


def test_mostly_empty_units_do_not_collapse_the_dispersion():
    table = scored(10, rate=0.005, persons=(5, 20), spread=1)
    assert (table.estimate > 0).all()
    assert abs(table.error.mean()) < 0.1
    assert (table.error**2).mean() < 0.4 * (table.direct**2).mean()


def test_areas_with_no_case_or_only_cases_stay_inside_the_range():
    data, _ = simulated.rates()
    data["y"] = data.y.mask(data.area < 3, 0).mask(data.area == 3, 100)
    estimates = panelsae.fit(MODEL, "y ~ C(period)", data).estimates
    assert estimates.estimate[estimates.area < 3].between(0.01, 2).all()
    assert estimates.estimate[estimates.area == 3].between(90, 99.99).all()
    assert (estimates.mse > 0).all()


def test_a_period_with_no_case_is_named():
    data, _ = simulated.rates()
    fit = panelsae.fit(MODEL, "y ~ C(period)", data.assign(y=data.y.mask(data.period == 4, 0)))
    assert fit.estimates.query("period == 4").estimate.max() < 0.01
    assert fit.estimates.query("period != 4").estimate.min() > 2
    assert "cannot tell the rate from 0" in fit.notes[-1]


def test_fractions_percentages_and_complements_agree():
    data, _ = simulated.rates()
    percent = panelsae.fit(MODEL, "y ~ 1", data).estimates
    complement = data.assign(y=1 - data.y / 100)
    fraction = panelsae.fit(UnitAr1Panel(scale="linearised_logit"), "y ~ 1", complement).estimates
    assert_allclose(100 * (1 - fraction.estimate), percent.estimate, rtol=1e-5)
    assert_allclose(1e4 * fraction.mse, percent.mse, rtol=1e-4)


def test_one_unit_a_cell_has_at_least_binomial_variance():
    data, _ = simulated.rates(areas=8, periods=4)
    means = data.groupby(["area", "period"], as_index=False).agg({"y": "mean", "size": "sum"})
    fit = panelsae.fit(MODEL, "y ~ 1", means.assign(panel=means.period))
    assert fit.parameters["sigma2_e"] >= 1


def test_rounds_that_swung_at_first_still_settle():
    model = UnitAr1Panel(scale="linearised_logit", maximum=100, lasting_share=0.15)
    data = simulated.rates(239, areas=10, periods=3, rate=0.03, persons=(1, 4), spread=0.3)[0]
    estimates = panelsae.fit(model, "y ~ C(period)", data).estimates
    pooled = (data.y * data["size"]).groupby(data.period).sum() / data.groupby("period")[
        "size"
    ].sum()
    assert_allclose(estimates.groupby("period").estimate.mean(), pooled, rtol=0.15, atol=0.01)


def test_no_error_exceeds_the_distance_to_the_further_bound():
    sample = simulated.rates(areas=1, periods=4)[0]
    # Three areas alike give x no effect, and say nothing of one far out along it.
    data = pd.concat(sample.assign(area=area, x=area) for area in range(3))
    population = pd.DataFrame({"area": range(4), "x": [0, 1, 2, 1000]})
    estimates = panelsae.fit(MODEL, "y ~ x", data, population=population).estimates
    room = np.maximum(estimates.estimate, 100 - estimates.estimate)
    assert (np.sqrt(estimates.mse) / room).max() == pytest.approx(1)
