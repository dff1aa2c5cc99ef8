"""Agreement with the R packages sae, sae2 and glmmTMB."""

import json

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelsae
from tests.shared_data import shared


def table(name):
    return pd.read_csv(shared(f"reference/{name}.csv"))


def peer_fit(folder):
    return json.loads(shared(f"reference/{folder}/fit.json").read_text())


def assert_parameters(fit, peer):
    expected = {name: peer[name] for name in peer if name.startswith(("sigma2", "rho"))}
    assert fit.parameters == pytest.approx(expected, rel=1e-3, abs=1e-4)
    assert sorted(fit.coefficients.estimate) == pytest.approx(sorted(peer["beta"].values()), 1e-4)


@pytest.mark.parametrize("method", ["reml", "ml"])
def test_fay_herriot(method):
    fit = panelsae.fit("fay_herriot", "y ~ major", table("fay_herriot/direct"), method=method)
    expected, peer = table("fay_herriot/expected"), peer_fit("fay_herriot")[method]
    assert_parameters(fit, peer)
    assert_allclose(fit.estimates.estimate, expected[f"estimate_{method}"], rtol=1e-5)
    assert_allclose(fit.estimates.mse, expected[f"mse_{method}"], rtol=1e-4)
    assert 2 * (fit.free_parameters - fit.ml_loglik) == pytest.approx(peer["aic"], abs=1e-4)


def test_nested_error():
    units, population = table("nested_error/units"), table("nested_error/population")
    fit = panelsae.fit("nested_error", "y ~ corn_pixels + soy_pixels", units, population=population)
    assert_parameters(fit, peer_fit("nested_error"))
    assert_allclose(fit.estimates.estimate, table("nested_error/expected").estimate, rtol=1e-5)


@pytest.mark.parametrize("case", ["rao_yu", "rao_yu_correlated", "dynamic"])
def test_area_time(case):
    covariance = table("area_time/covariance") if case.endswith("correlated") else None
    model = case.removesuffix("_correlated")
    fit = panelsae.fit(model, "y ~ x", table("area_time/direct"), covariance)
    expected, change = table("area_time/expected"), table("area_time/expected_last_change")
    assert_parameters(fit, peer_fit("area_time")[case])
    assert fit.optimiser.at_bound == (("sigma2_v",) if case == "rao_yu" else ())
    assert_allclose(fit.estimates.estimate, expected[f"estimate_{case}"], rtol=1e-5)
    assert_allclose(fit.estimates.mse, expected[f"mse_{case}"], rtol=1e-4)
    wide = fit.estimates.pivot(index="area", columns="period", values="estimate")
    assert_allclose(wide[13] - wide[12], change[f"change_{case}"], atol=1e-4)
    change_mse = fit.error.within[:, -2:, -2:] @ [-1, 1] @ [-1, 1]
    assert_allclose(change_mse, change[f"mse_{case}"], rtol=1e-4)


@pytest.mark.parametrize(
    ("case", "formula"), [("ar1", "y ~ x1 + x2"), ("ar1_panel", "y ~ x1 + x2 + C(period)")]
)
def test_unit_time(case, formula):
    population = table("unit_time/population").drop(columns="N")
    fit = panelsae.fit(f"unit_{case}", formula, table("unit_time/units"), population=population)
    expected, peer = table("unit_time/expected"), peer_fit("unit_time")[case]
    assert_parameters(fit, peer)
    assert fit.loglik == pytest.approx(peer["loglik"], abs=1e-6)
    pd.testing.assert_frame_equal(fit.estimates[["area", "period"]], expected[["area", "period"]])
    assert_allclose(fit.estimates.estimate, expected[f"linear_predictor_{case}"], rtol=1e-5)
