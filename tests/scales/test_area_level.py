import json

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit
from scipy.stats import norm

import panelsae
from panelsae.models import FayHerriot, FayHerriotMe
from tests.scales.cases import design
from tests.shared_data import shared


def estimates_with_error(areas=30, seed=0):
    rng = np.random.default_rng(seed)
    x, variance, errors = rng.normal(5, 2, areas), *rng.uniform(0.1, [[3], [1]], (2, areas))
    truth = 1 + 1.5 * x + rng.normal(size=areas)
    columns = {"y": rng.normal(truth, variance**0.5), "x": rng.normal(x, errors**0.5)}
    table = {"area": range(areas), **columns, "variance": variance, "x_variance": errors}
    return pd.DataFrame(table), truth


def test_matches_saeme():
    folder = shared("reference/measurement_error")
    fit = panelsae.fit("fay_herriot_me", "y ~ x", pd.read_csv(folder / "direct.csv"))
    expected = json.loads((folder / "fit.json").read_text())
    assert fit.parameters["sigma2_v"] == pytest.approx(expected["sigma2_v"], rel=1e-6)
    assert fit.coefficients["estimate"].tolist() == pytest.approx(list(expected["beta"].values()))
    estimates = pd.read_csv(folder / "expected.csv")["estimate"]
    np.testing.assert_allclose(fit.estimates["estimate"], estimates, rtol=1e-6)


def textbook(fitted, data):
    """Estimates and their leading MSE term for `data`, with the parameters of `fitted`."""
    x, weights = design(fitted, "x"), np.ones(len(fitted))
    y, variance, errors = fitted[["y", "variance", "x_variance"]].to_numpy().T
    for _ in range(30):
        b = np.linalg.solve(x.T * weights @ x - np.diag([0, weights @ errors]), x.T * weights @ y)
        sigma2 = max(((y - x @ b) ** 2 - variance - b[1] ** 2 * errors).sum() / (len(y) - 2), 0)
        weights = 1 / (sigma2 + variance + b[1] ** 2 * errors)
    spread = sigma2 + b[1] ** 2 * data["x_variance"]
    gamma = spread / (spread + data["variance"])
    estimates = gamma * data["y"] + (1 - gamma) * (design(data, "x") @ b)
    return np.array([estimates, gamma * data["variance"]])


def test_unequal_variances_give_the_textbook_estimates_and_jackknife():
    data, _ = estimates_with_error()
    fit, whole = panelsae.fit("fay_herriot_me", "y ~ x", data), textbook(data, data)
    changes = np.array([textbook(data.drop(area), data) - whole for area in data.index])
    mse = whole[1] + 29 / 30 * (changes[:, 0] ** 2 - changes[:, 1]).sum(axis=0)
    assert fit.mse_method == "jackknife"
    np.testing.assert_allclose(fit.estimates[["estimate", "mse"]].T, [whole[0], mse], rtol=1e-6)


def test_with_many_areas_the_grouped_jackknife_matches_the_real_error():
    data, truth = estimates_with_error(areas=1500)
    data.loc[::3, "y"] = np.nan
    estimates = panelsae.fit("fay_herriot_me", "y ~ x", data).estimates
    ratio = ((estimates["estimate"] - truth) ** 2 / estimates["mse"]).groupby(estimates["sampled"])
    assert ratio.mean().tolist() == pytest.approx([1, 1], abs=0.15)


def test_errors_larger_than_the_covariates_spread_are_noted():
    data = estimates_with_error()[0].assign(x_variance=50.0)
    fit = panelsae.fit("fay_herriot_me", "y ~ x", data)
    assert any("was capped" in note for note in fit.notes)
    np.testing.assert_allclose(fit.estimates["estimate"], data["y"], atol=0.1)


@pytest.mark.parametrize(
    ("scale", "link", "inverse", "slope"),
    [
        ("log", np.log, np.exp, lambda y: y),
        ("logit", lambda y: logit(y / 100), lambda z: 100 * expit(z), lambda y: y * (1 - y / 100)),
    ],
)
def test_a_scale_publishes_the_mean_of_the_inverse(scale, link, inverse, slope):
    data, _ = estimates_with_error()
    fit = panelsae.fit(FayHerriot(scale=scale, maximum=100), "y ~ 1", data)
    variance = data["variance"] / slope(data["y"]) ** 2
    linear = panelsae.fit("fay_herriot", "y ~ 1", data.assign(y=link(data["y"]), variance=variance))
    spread = np.sqrt(1 / (1 / variance + 1 / linear.parameters["sigma2_v"]))
    quantiles = norm.ppf((np.arange(20_000) + 0.5) / 20_000)[:, None]
    values = inverse(linear.estimates["estimate"].to_numpy() + spread.to_numpy() * quantiles)
    np.testing.assert_allclose(fit.estimates["estimate"], values.mean(axis=0), rtol=1e-4)
    np.testing.assert_allclose(fit.estimates["mse"], values.var(axis=0), rtol=0.12)


@pytest.mark.parametrize("kind", [FayHerriot, FayHerriotMe])
@pytest.mark.parametrize("scale", ["log", "logit"])
def test_estimates_outside_a_scale_are_counted(kind, scale):
    data, _ = estimates_with_error()
    data.loc[:1, "y"] = [0, -1]
    with pytest.raises(panelsae.InputError, match="2 of 30 direct estimates"):
        panelsae.fit(kind(scale=scale, maximum=100), "y ~ x", data)
