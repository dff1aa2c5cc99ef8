"""Cells and predictions against one dense covariance matrix."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from panelsae.cells import Grid, Nesting
from panelsae.prediction import Prediction

AREAS = pd.DataFrame({"area": list("abcde"), "province": list("21122")})
GRID = Grid(pd.Index(AREAS["area"]), pd.Index(["2020Q4", "2021Q2"]), pd.Index(["men", "women"]))


def prediction_and_dense():
    rng = np.random.default_rng(0)
    own, shared = rng.normal(size=(5, 4, 4)), rng.normal(size=(5, 4, 2))
    dense = block_diag(*(own @ own.mT)) + shared.reshape(20, 2) @ shared.reshape(20, 2).T
    within = own @ own.mT + shared @ shared.mT
    return Prediction(GRID, rng.normal(size=(5, 4)), within, shared), dense


def test_cells_with_groups_go_to_a_table_and_back_in_any_order():
    prediction, _ = prediction_and_dense()
    table = GRID.table(estimate=prediction.estimate)
    assert table.iloc[6, :3].tolist() == ["b", "2021Q2", "men"]
    assert_allclose(np.diff(GRID.times), [0, 2, 0])
    assert_allclose(GRID.values(table[::-1], "estimate"), prediction.estimate)
    pairs = GRID.pairs(prediction.within)[::-1]
    assert_allclose(GRID.covariances(pairs, prediction.mse), prediction.within)


def test_any_sum_of_an_area_s_cells_has_its_dense_variance():
    prediction, dense = prediction_and_dense()
    weights = np.array([[-1, 0, 1, 0], [0.1, 0.4, 0.2, 0.3]])
    sums, variances = prediction.combined(weights)
    rows = np.kron(np.eye(5), weights)
    assert_allclose(sums.ravel(), rows @ prediction.estimate.ravel())
    assert_allclose(variances.ravel(), np.diag(rows @ dense @ rows.T))


def test_provinces_have_their_dense_covariance():
    prediction, dense = prediction_and_dense()
    nesting = Nesting.of(AREAS, GRID)
    shares = nesting.shares(np.random.default_rng(1).uniform(1, 9, GRID.shape))
    member = np.kron(pd.get_dummies(AREAS["province"]).to_numpy(float).T, np.eye(4))
    rows = member * shares.ravel()
    provinces, expected = prediction.aggregated(nesting, shares), rows @ dense @ rows.T
    assert_allclose(provinces.estimate.ravel(), rows @ prediction.estimate.ravel())
    assert_allclose(provinces.within, [expected[:4, :4], expected[4:, 4:]])
    with_own = prediction.covariance_with_province(nesting, shares)
    assert_allclose(with_own.ravel(), (member * (rows @ dense)).sum(axis=0))
