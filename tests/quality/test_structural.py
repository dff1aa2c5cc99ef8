"""The decomposition of a series, against a known truth and the Kalman smoother of statsmodels."""

import numpy as np
import pytest
from statsmodels.tsa.statespace.structural import UnobservedComponents

from panelsae.quality.seasons.structural import find_seasons

PATTERN = np.array([1.0, -0.4, 0.3, -0.9])


def drawn(rng, length=24, noise=0.3):
    """A series with sampling errors that persist and differ in size, and their covariance."""
    times = np.arange(length)
    spread = noise * np.linspace(0.6, 1.4, length)
    sampling = 0.6 ** np.abs(times - times[:, None]) * np.outer(spread, spread)
    level = 0.05 * times + rng.normal(0, 0.25, length).cumsum()
    errors = rng.multivariate_normal(np.zeros(length), sampling)
    return level + PATTERN[times % 4] + errors, sampling


def decomposed(series, sampling):
    return find_seasons(series[None], sampling[None], np.arange(len(series)), 4, shrunk=False)


def test_without_sampling_error_it_is_the_structural_model_of_statsmodels():
    series, sampling = drawn(np.random.default_rng(1), 40, noise=0.1)
    series[17] = np.nan
    model = UnobservedComponents(series, "local linear trend", seasonal=4, use_exact_diffuse=True)
    theirs = model.fit(disp=False, maxiter=500).seasonal.smoothed
    assert decomposed(series, 0 * sampling).pattern[0] == pytest.approx(theirs, abs=0.03)


def test_the_stated_error_is_the_real_one():
    rng, squares, stated = np.random.default_rng(2), [], []
    for _ in range(150):
        series, sampling = drawn(rng)
        found = decomposed(series, sampling)
        squares.append((found.pattern[0] - PATTERN[np.arange(24) % 4]) ** 2)
        stated.append(np.diag(found.leak[0] + found.weights[0] @ sampling @ found.weights[0].T))
        assert found.p_value < 0.01
    assert np.mean(squares) / np.mean(stated) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("shape", "shock"),
    [("spike", np.arange(24) == 9), ("step", np.arange(24) >= 9)],
)
def test_a_crisis_stays_out_of_the_pattern(shape, shock):
    series, sampling = drawn(np.random.default_rng(3))
    found = decomposed(series + 8 * shock, sampling)
    assert found.shocks == [(0, 9, shape)]
    assert found.pattern[0] == pytest.approx(decomposed(series, sampling).pattern[0], abs=0.15)


def test_departures_are_kept_where_real_and_shrunk_where_noise():
    rng, times = np.random.default_rng(4), np.arange(16)
    noise, sampling = rng.normal(0, 0.5, (30, 16)), np.tile(0.25 * np.eye(16), (30, 1, 1))
    own = rng.normal(0, 1, (30, 4))
    own = (own - own.mean(axis=1, keepdims=True))[:, times % 4]
    assert find_seasons(noise, sampling, times, 4, shrunk=True).pattern.std() < 0.08
    assert (find_seasons(noise + own, sampling, times, 4, shrunk=True).pattern - own).std() < 0.27
