import json

import numpy as np
import pandas as pd
import pytest

import panelsae
from panelsae.models import FayHerriot, Spatial, SpatioTemporal
from tests.shared_data import shared
from tests.spatial.oracle import Oracle
from tests.spatial.samples import sample


@pytest.mark.parametrize(
    ("model", "formula"),
    [("spatial", "y ~ surface + workdays - 1"), ("spatio_temporal", "y ~ x1 + x2")],
)
def test_matches_sae_in_any_row_order(model, formula):
    folder = shared(f"reference/{model}")
    data, neighbours = (
        pd.read_csv(folder / name).sample(frac=1, random_state=1)
        for name in ("direct.csv", "weights.csv")
    )
    fit = panelsae.fit(model, formula, data, neighbours=neighbours)
    expected, told = (
        pd.read_csv(folder / "expected.csv"),
        json.loads((folder / "fit.json").read_text()),
    )
    pd.testing.assert_frame_equal(fit.estimates[list(expected)], expected, rtol=1e-5)
    assert fit.parameters == pytest.approx({name: told[name] for name in fit.parameters}, rel=1e-4)
    assert dict(fit.coefficients[["term", "estimate"]].values) == pytest.approx(
        told["beta"], rel=1e-4
    )
    if "aic" in told:
        assert 2 * fit.free_parameters - 2 * fit.ml_loglik == pytest.approx(told["aic"])


def assert_agrees(fit, oracle, **options):
    theta = oracle.theta(fit.parameters)
    assert fit.loglik == pytest.approx(oracle.loglik(theta, fit.method))
    assert fit.ml_loglik == pytest.approx(oracle.loglik(theta, "ml"))
    assert fit.estimates["estimate"].to_numpy() == pytest.approx(oracle.estimates(theta))
    assert fit.coefficients["se"].to_numpy() ** 2 == pytest.approx(np.diag(oracle.gls(theta)[1]))
    areas, periods, _ = fit.error.within.shape
    error = oracle.error(theta, fit.method, **options).reshape(areas, periods, areas, periods)
    np.testing.assert_allclose(
        fit.error.within, np.einsum("asat->ast", error), rtol=1e-5, atol=1e-7
    )


@pytest.mark.parametrize("method", ["reml", "ml"])
@pytest.mark.parametrize(("areas", "periods"), [(60, None), (205, None), (30, [1, 2, 3, 5, 8])])
def test_matches_the_dense_formulas(method, areas, periods):
    data, neighbours, covariance = sample(areas, periods)
    data["multiplier"] = np.random.default_rng(5).uniform(0.7, 1.3, len(data))
    oracle = Oracle(data, neighbours, covariance)
    for bias_term in (True, False):
        model = (SpatioTemporal if periods else Spatial)(bias_term=bias_term)
        fit = panelsae.fit(model, "y ~ x", data, covariance, neighbours, method=method)
        assert_agrees(fit, oracle, bias_term=bias_term)
    assert fit.loglik == pytest.approx(oracle.maximum(method), abs=1e-5)


def test_sparse_factors_over_time_with_both_correlations_given():
    data, neighbours, covariance = sample(205, [1, 3])
    fit = panelsae.fit(
        SpatioTemporal(spatial_rho=0.5, rho=0.3), "y ~ x", data, covariance, neighbours
    )
    assert (fit.parameters["spatial_rho"], fit.parameters["rho"]) == (0.5, 0.3)
    assert (fit.free_parameters, fit.optimiser.at_bound) == (4, ())
    assert_agrees(fit, Oracle(data, neighbours, covariance), free=[0, 2])


def test_standardised_residuals():
    data, neighbours, _ = sample()
    fit = panelsae.fit("spatial", "y ~ x", data, neighbours=neighbours)
    oracle = Oracle(data, neighbours)
    p = oracle.gls(oracle.theta(fit.parameters))[2]
    assert fit.residuals["standardised"].to_numpy() == pytest.approx(
        p @ oracle.y / np.sqrt(np.diag(p))
    )


def test_without_spatial_correlation_it_is_rao_yu():
    data, neighbours, covariance = sample(30, [1, 2, 3, 5, 8])
    fit = panelsae.fit(SpatioTemporal(spatial_rho=0), "y ~ x", data, covariance, neighbours)
    plain = panelsae.fit("rao_yu", "y ~ x", data, covariance)
    assert (fit.loglik, fit.likelihood_of) == (pytest.approx(plain.loglik), plain.likelihood_of)
    np.testing.assert_allclose(fit.error.within, plain.error.within, atol=1e-5)
    pd.testing.assert_frame_equal(fit.components, plain.components, atol=1e-4)


def test_the_synthetic_option_fits_only_the_usable_areas():
    data, neighbours, _ = sample()
    data.loc[[5, 20, 21], ["y", "variance"]] = 0
    usable = (data["variance"] > 0).to_numpy()
    fit = panelsae.fit(Spatial(unsampled="synthetic"), "y ~ x", data, neighbours=neighbours)
    oracle = Oracle(data[usable], neighbours)
    theta = oracle.theta(fit.parameters)
    beta, phi, _ = oracle.gls(theta)
    assert fit.loglik == pytest.approx(oracle.maximum("reml"), abs=1e-5)
    assert list(fit.estimates["sampled"]) == list(usable)
    assert fit.estimates["estimate"][usable].to_numpy() == pytest.approx(oracle.estimates(theta))
    x, rest = np.column_stack([np.ones(60), data["x"]])[~usable], fit.estimates[~usable]
    assert rest["estimate"].to_numpy() == pytest.approx(x @ beta)
    # The mean, over the fitted areas j, of the variance of x'b's error less v_j.
    g = oracle.effects(theta)
    with_effects = x @ phi @ oracle.x.T @ np.linalg.solve(oracle.v(theta), g)
    mse = np.diag(x @ phi @ x.T) + (np.diag(g) - 2 * with_effects).mean(axis=1)
    assert rest["mse"].to_numpy() == pytest.approx(mse)


@pytest.mark.parametrize("scale", ["log", "logit"])
def test_on_another_scale_and_without_spatial_correlation_it_is_fay_herriot(scale):
    data, neighbours, _ = sample()
    options = {"scale": scale, "maximum": 100}
    fit = panelsae.fit(Spatial(spatial_rho=0, **options), "y ~ x", data, neighbours=neighbours)
    plain = panelsae.fit(FayHerriot(**options), "y ~ x", data)
    assert (fit.loglik, fit.likelihood_of) == (pytest.approx(plain.loglik), plain.likelihood_of)
    pd.testing.assert_frame_equal(fit.components, plain.components, atol=1e-4)
    # fay_herriot takes ML's information for g3, and spatial REML's.
    np.testing.assert_allclose(fit.estimates["mse"], plain.estimates["mse"], rtol=0.01)
