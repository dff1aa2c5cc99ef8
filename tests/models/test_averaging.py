"""Averaging over the variances, against dense BLUPs summed over a fine grid of them."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import softmax

import panelsae
from panelsae.models import UnitAr1Panel

AREAS, PERIODS, UNITS, RHO = 16, 4, 3, 0.6
SERIES = RHO ** np.abs(np.subtract.outer(np.arange(PERIODS), np.arange(PERIODS)))


def sample():
    rng = np.random.default_rng(3)
    area, period, unit = np.indices((AREAS, PERIODS, UNITS)).reshape(3, -1)
    size = rng.uniform(0.3, 3, len(area))
    panels = rng.normal(0, 1.5, (AREAS, PERIODS + UNITS))[area, period + unit]
    y = rng.normal(0, 0.6, AREAS)[area] + (panels + rng.normal(0, 2, len(area))) / np.sqrt(size)
    data = {"area": area, "period": period, "panel": period + unit, "y": y, "size": size}
    return pd.DataFrame(data)[rng.random(len(area)) < 0.85]


def dense_average(data, parameters):
    """Under a flat prior, which the model's own nearly is at variances this small."""
    steps = (np.arange(40) + 0.5) / 40
    v, u = (each.reshape(-1, 1, 1) for each in np.meshgrid(3 * steps**2, 3 * steps**2))
    g = v + u * SERIES
    loglik, pieces = np.log(v * u).ravel() / 2, []  # the grid is even in the roots
    for _, rows in data.groupby("area"):
        z, panel = np.eye(PERIODS)[rows["period"]], rows["panel"].to_numpy()
        errors = parameters["sigma2_panel"] * np.equal.outer(panel, panel)
        errors += parameters["sigma2_e"] * np.eye(len(z))
        inverse = np.linalg.inv(z @ g @ z.T + errors / np.sqrt(np.outer(*[rows["size"]] * 2)))
        loglik += np.linalg.slogdet(inverse)[1] / 2
        pieces.append((rows["y"].to_numpy(), inverse, g @ z.T @ inverse, z))
    information = sum(inverse.sum(axis=(1, 2)) for _, inverse, *_ in pieces)
    mean = (
        sum((inverse @ y).sum(axis=1) for y, inverse, *_ in pieces)[:, None] / information[:, None]
    )
    estimates, mses = [], []
    for y, inverse, gain, z in pieces:
        loglik -= np.vecdot(y - mean, np.matvec(inverse, y - mean)) / 2
        estimates.append(mean + np.matvec(gain, y - mean))
        g2 = (1 - gain.sum(axis=2)) ** 2 / information[:, None]
        mses.append(np.einsum("btt->bt", g - gain @ z @ g) + g2)
    weight, estimates = softmax(loglik - np.log(information) / 2), np.hstack(estimates)
    return weight @ estimates, weight @ (np.hstack(mses) + (estimates - weight @ estimates) ** 2)


def test_the_average_is_the_dense_one():
    data = sample()
    plain, averaged = (
        panelsae.fit(UnitAr1Panel(rho=RHO, averaged=each), "y ~ 1", data) for each in (False, True)
    )
    estimate, mse = dense_average(data, plain.parameters)

    def distance(result):
        return (np.abs(result.estimates["estimate"] - estimate) / np.sqrt(mse)).max()

    assert distance(averaged) < 0.1 < distance(plain)
    assert averaged.estimates["mse"].to_numpy() == pytest.approx(mse, rel=0.1)
