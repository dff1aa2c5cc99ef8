"""The joint model, against dense textbook formulas and a known truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from panelsae.cells import Grid
from panelsae.models.families.groups import GroupData, fit_groups
from panelsae.models.group_errors import GroupErrors
from panelsae.models.links import LinkScale
from tests.groups.made_up import SEX_BY_AGE

PERIODS, TIMES = ["2020Q1", "2020Q2", "2020Q4", "2021Q1"], np.array([0, 1, 3, 4])
ERRORS = GroupErrors([1.1, 0.5, 0.2, 0.1, 0], [0.2] * 5, [1] * 5, [1, 2, 1, 0.5])
ONES, LAGS = np.ones((2, 2)), np.abs(TIMES[:, None] - TIMES)


def effects(p):
    lasting = p["sigma2_area"] + p["sigma2_group"] * np.eye(4)
    lasting += p["sigma2_by_sex"] * np.kron(np.eye(2), ONES) + p["sigma2_by_age"] * np.kron(
        ONES, np.eye(2)
    )
    moving = p["sigma2_area_time"] + p["sigma2_group_time"] * np.eye(4)
    return np.kron(np.ones((4, 4)), lasting) + np.kron(p["rho"] ** LAGS, moving)


def made_up(areas=14, seed=0):
    rng = np.random.default_rng(seed)
    grid = Grid(pd.Index(map(str, range(areas))), pd.Index(PERIODS), pd.Index(SEX_BY_AGE.labels))
    size = rng.integers(1, 40, grid.shape) * (rng.random(grid.shape) > 0.2) * 1.0
    size[-1] = 0
    x = rng.normal(size=(*grid.shape, 1))
    y = x[..., 0] + rng.normal(0, 0.5, (areas, 1)) + rng.normal(0, 0.4, grid.shape)
    return GroupData(
        grid, SEX_BY_AGE, np.where(size > 0, y, np.nan), size, ERRORS, LinkScale("linear"), x, ["x"]
    )


def dense(data, parameters):
    """The BLUP, its error covariance, and the restricted log-likelihood."""
    areas, seen = len(data.y), data.size.ravel() > 0
    fixed = np.hstack(
        [np.kron(np.eye(4), np.ones((4, 1))), np.kron(np.ones((4, 1)), np.eye(4)[:, 1:])]
    )
    x = np.hstack([np.tile(fixed, (areas, 1)), data.x.reshape(-1, 1)])
    g, blocks = block_diag(*[effects(parameters)] * areas), []
    for size in data.size:
        shares = (
            size.reshape(4, 4) / size.reshape(4, 4).sum(axis=1, keepdims=True).clip(1)
        ).ravel()
        relative = np.kron(np.array(ERRORS.own)[LAGS], np.eye(4)) + 0.2 * np.sqrt(
            np.outer(shares, shares)
        )
        error = np.sqrt(np.tile(ERRORS.spread, 4) / size.clip(1))
        blocks.append(relative * np.outer(error, error))
    inverse = np.linalg.inv((g + block_diag(*blocks))[np.ix_(seen, seen)])
    y, information = data.y.ravel()[seen], x[seen].T @ inverse @ x[seen]
    b = np.linalg.solve(information, x[seen].T @ inverse @ y)
    gain, residual = g[:, seen] @ inverse, y - x[seen] @ b
    rest = x - gain @ x[seen]
    errors = g - gain @ g[seen] + rest @ np.linalg.solve(information, rest.T)
    determinants = np.linalg.slogdet(inverse)[1] - np.linalg.slogdet(information)[1]
    return x @ b + gain @ residual, errors, (determinants - residual @ inverse @ residual) / 2


def test_the_fit_is_the_dense_blup_at_the_top_of_the_penalised_likelihood():
    data = made_up()
    fit = fit_groups(data)
    estimate, errors, loglik = dense(data, fit.parameters)
    assert_allclose(fit.prediction.estimate.ravel(), estimate, atol=1e-8)
    assert_allclose(fit.prediction.within[2], errors[32:48, 32:48], atol=1e-9)
    assert_allclose(
        fit.prediction.shared[0] @ fit.prediction.shared[-1].T, errors[:16, -16:], atol=1e-9
    )
    for name in set(fit.parameters) - {"rho"}:
        for factor in (0.7, 1.4):
            moved = {**fit.parameters, name: factor * fit.parameters[name]}
            assert dense(data, moved)[2] + np.log(factor) / 2 < loglik


def test_own_weight_is_how_far_an_estimate_moves_with_its_cell():
    data = made_up()
    fit, nudged = fit_groups(data), data.y.copy()
    cell = np.flatnonzero(data.size)[5]
    nudged.flat[cell] += 1
    moved = dense(replace(data, y=nudged), fit.parameters)[0] - fit.prediction.estimate.ravel()
    assert fit.own_weight.flat[cell] == pytest.approx(moved[cell])


@pytest.mark.parametrize("link", ["logit", "log"])
def test_a_group_without_a_case_and_one_without_a_sample_still_get_figures_and_errors(link):
    data, rng = made_up(), np.random.default_rng(1)
    size, group = data.size.copy(), np.arange(16) % 4
    size[:, group == 3] = 0
    y = 100 * rng.binomial(size.astype(int), 0.2 * (group > 0)) / size.clip(1)
    found = fit_groups(replace(data, y=y, size=size, link=LinkScale(link))).prediction
    assert 0 < found.estimate[:, group == 0].mean() < 1
    assert found.estimate[:, group == 1].mean() == pytest.approx(20, abs=4)
    assert (found.se[:, group == 3] > 0.5 * found.estimate[:, group == 3]).all()
