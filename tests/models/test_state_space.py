"""The state-space model against statsmodels' Kalman filter and the dense oracle."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

import panelsae
from panelsae.errors import InputError
from panelsae.models import StateSpace
from tests.models import simulated
from tests.models.oracle import Oracle, same, series_covariance

MOVEMENTS = ["mean_reverting", "random_walk", "by_area"]


def table(areas=16, periods=(1, 2, 3, 5, 6, 7)):
    data, _ = simulated.direct(areas=areas, periods=periods)
    generator = np.random.default_rng(5)
    slopes = generator.normal(0, 1, (areas, 1)) + simulated.ar1(generator, areas, 7, 0.4, 1)
    return data.assign(y=data.y + data.x * slopes[:, np.array(periods) - 1].ravel())


def of_slope(parameters):
    return {name.removesuffix("[x]"): parameters[name] for name in parameters if "[x]" in name}


class SlopeOracle(Oracle):
    """`model` is how the slope moves; the intercept reverts to its mean."""

    def effects(self, parameters, left, right):
        slope = series_covariance(self.model, of_slope(parameters), 7)
        slope = slope[np.ix_(left.period - 1, right.period - 1)] * np.outer(left.x, right.x)
        intercept = Oracle("rao_yu", self.data, self.cells, ()).effects(parameters, left, right)
        return intercept + same(left, right, "area") * slope


def free_parameters(fit, movement):
    return [name for name in fit.parameters if (name, movement) != ("rho[x]", "random_walk")]


@pytest.mark.parametrize("method", ["reml", "ml"])
@pytest.mark.parametrize("movement", MOVEMENTS)
def test_both_series_are_the_dense_predictors(movement, method):
    data = table()
    fit = panelsae.fit(StateSpace(coefficients={"x": movement}), "y ~ x", data, method=method)
    oracle = SlopeOracle(movement, data.dropna(), data, ("x",), method)
    parameters, free = dict(fit.parameters), free_parameters(fit, movement)
    assert fit.loglik == pytest.approx(oracle.loglik(parameters))
    for name in set(free) - set(fit.optimiser.at_bound):
        for step in (-0.01, 0.01):
            assert oracle.loglik({**parameters, name: parameters[name] + step}) < fit.loglik
    assert_allclose(fit.estimates.estimate, oracle.predict(parameters))
    assert_allclose(fit.estimates.mse, np.diag(oracle.error_covariance(parameters, free)), 1e-5)

    for period in (1, 5):
        now = (data.period == period).to_numpy()
        so_far = replace(oracle, data=oracle.data[oracle.data.period <= period])
        assert_allclose(fit.series.filtered[now], so_far.predict(parameters)[now], rtol=1e-6)
        known = np.diag(so_far.g1(parameters) + so_far.g2(parameters))[now]
        assert (fit.series.filtered_mse[now] / known).between(0.98, 1.7).all()
    last = fit.series[data.period == 7]
    assert_allclose(last[["filtered", "filtered_mse"]], last[["smoothed", "smoothed_mse"]], 1e-5)


@pytest.mark.parametrize("movement", MOVEMENTS)
def test_filter_and_smoother_match_statsmodels(movement):
    data = table(areas=8)
    fit = panelsae.fit(StateSpace(coefficients={"x": movement}), "y ~ x", data)
    # All areas in one state: per term the coefficient and its area's mean, then the common b.
    blocks = []
    for own in (fit.parameters, of_slope(fit.parameters)):
        rho, shock = own.get("rho", 1), own.get("sigma2_innovation", 0)
        first = own["sigma2_v"] + np.diag([shock / (1 - rho**2) if rho < 1 else shock, 0])
        blocks.append(([[rho, 1 - rho], [0, 1]], np.diag([shock, 0]), first))
    common = (np.eye(2), np.zeros((2, 2)), 1e7 * np.eye(2))
    transition, noise, first = (
        block_diag(*parts) for parts in zip(*blocks * 8, common, strict=True)
    )
    wide = data.pivot(index="period", columns="area").reindex(range(1, 8))
    loading = np.zeros((8, 34, 7))
    for area, x in enumerate(wide.x.fillna(0).to_numpy().T):
        loading[area, [4 * area, 32]], loading[area, [4 * area + 2, 33]] = 1, x
    peer = KalmanSmoother(8, 34)
    peer.bind(np.ascontiguousarray(wide.y))
    peer["design"], peer["transition"] = loading, transition
    peer["selection"], peer["state_cov"] = np.eye(34), noise
    peer["obs_cov"] = np.dstack([np.diag(row) for row in wide.variance.fillna(1).to_numpy()])
    peer.initialize_known(np.zeros(34), first)
    run, present = peer.smooth(), np.unique(data.period) - 1
    for name, states in (("filtered", run.filtered_state), ("smoothed", run.smoothed_state)):
        expected = np.einsum("ast,st->at", loading, states)[:, present].ravel()
        assert_allclose(fit.series[name], expected, atol=1e-4)
    slopes = run.smoothed_state[2:32:4] + run.smoothed_state[33]
    assert_allclose(fit.paths.x, slopes[:, present].ravel(), atol=1e-4)


@pytest.mark.parametrize(("movement", "twin"), [("mean_reverting", "rao_yu"), ("random_walk",) * 2])
def test_a_moving_intercept_alone_is_a_known_model(movement, twin):
    model = StateSpace(coefficients={"Intercept": movement, "x": "fixed"})
    fit, expected = (panelsae.fit(each, "y ~ x + C(period)", table()) for each in (model, twin))
    assert fit.parameters == pytest.approx(expected.parameters, rel=1e-4)
    pd.testing.assert_frame_equal(fit.components, expected.components, atol=1e-4)
    assert list(fit.paths) == ["area", "period", "Intercept"]


@pytest.mark.parametrize("series", ["filtered", "smoothed"])
def test_the_chosen_series_is_published_and_its_bootstrap_agrees(series):
    arguments = StateSpace(series=series, rho=0.5), "y ~ x + C(period)", table(areas=40)
    fit = panelsae.fit(*arguments)
    assert_allclose(fit.estimates[["estimate", "mse"]], fit.series[[series, f"{series}_mse"]])
    assert_allclose(fit.components.other, 0, atol=1e-9)
    replicated = panelsae.fit(*arguments, mse="bootstrap", replicates=150)
    for contrast in ([0, 1], [-1, 1]):
        errors = [
            each.error.within[:, 1:3, 1:3] @ contrast @ contrast for each in (replicated, fit)
        ]
        assert np.mean(errors[0] / errors[1]) == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize(
    ("coefficients", "message"),
    [({"intercept": "fixed"}, "Did you mean 'Intercept'"), ({"Intercept": "fixed"}, "every")],
)
def test_unusable_choices_are_named(coefficients, message):
    with pytest.raises(InputError, match=message):
        panelsae.fit(StateSpace(coefficients=coefficients), "y ~ 1", table())
