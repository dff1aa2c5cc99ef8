import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

from panelsae.models import UnitAr1Panel
from panelsae.models.api import fit_model
from panelsae.models.clusters import ClusterErrors
from panelsae.models.engine.breaks import JUMP, PRIOR_ODDS, Jumps, break_shapes
from panelsae.models.request import FitRequest

KEYS = ["area", "period", "panel"]


def pieces(areas, seed=0):
    """PSU effects of variance 1 that last, panel effects of 6 / size, and errors of 4 / size."""
    rng, rows = np.random.default_rng(seed), []
    for area in range(areas):
        levels = rng.normal(0, 2) + rng.normal(0, 1, 5)
        for psu in range(rng.integers(2, 9)):
            own, stays = rng.normal(), rng.normal(0, 6**0.5, 4)
            size, weight = rng.uniform(2, 20), rng.lognormal(0, 0.5)
            for t in np.flatnonzero(rng.random(5) > 0.15):
                stay = (t + psu % 2) // 2
                y = levels[t] + own + (stays[stay] + rng.normal(0, 2)) / size**0.5
                rows.append((str(area), str(2001 + t), f"{psu % 2}/{stay}", psu, y, weight, size))
    return pd.DataFrame(rows, columns=[*KEYS, "psu", "y", "weight", "size"])


def same(values):
    return np.equal.outer(np.asarray(values), np.asarray(values))


def test_the_moments_recover_the_simulated_variances():
    errors = ClusterErrors.estimated(pieces(1000))
    assert errors.between[0, [0, 4]] == pytest.approx([1, 1], abs=0.2)
    assert errors.within[0, :2] == pytest.approx([10, 6], abs=1.2)
    assert ClusterErrors.estimated(pieces(3)) is None


def test_the_fit_is_the_dense_blup_under_the_implied_covariance():
    table = pieces(12)
    errors, unit = ClusterErrors.estimated(table), table.groupby(KEYS).ngroup().to_numpy()
    shares = (unit == np.arange(unit.max() + 1)[:, None]) * table["weight"].to_numpy()
    shares /= shares.sum(axis=1, keepdims=True)
    units = table.groupby(KEYS)["size"].sum().reset_index().assign(y=shares @ table["y"])
    fit = fit_model(UnitAr1Panel(rho=0.3), FitRequest("y ~ 1", units, clusters=errors))

    at = np.ix_(*[table["period"].astype(int) - 2001] * 2)
    own = same(table["panel"]) / np.sqrt(np.outer(table["size"], table["size"]))
    of_pieces = same(table["area"]) * same(table["psu"])
    of_pieces = of_pieces * (errors.between[at] + own * errors.within[at])
    time, found = units["period"].astype(int).to_numpy(), fit.parameters
    series = found["sigma2_innovation"] / (1 - 0.3**2) * 0.3 ** np.abs(time[:, None] - time)
    effects = same(units["area"]) * (found["sigma2_v"] + series)
    total = effects + shares @ of_pieces @ shares.T
    inverse = np.linalg.inv(total)
    mean = (inverse @ units["y"]).sum() / inverse.sum()
    blup = mean + effects @ inverse @ (units["y"] - mean)
    assert units.merge(fit.estimates)["estimate"].to_numpy() == pytest.approx(blup)
    assert fit.ml_loglik == pytest.approx(multivariate_normal(cov=total).logpdf(units["y"] - mean))


def test_a_breaks_probability_is_that_of_the_dense_mixture():
    shapes, y = break_shapes(np.array([0.0, 1, 3, 4])), np.array([0.1, -0.2, 1.1, 0.9])
    total = 0.05 + np.diag([0.04, 0.1, 0.06, 0.2])
    solved = np.linalg.solve(total, shapes)
    jumps = Jumps.given(y @ solved, (solved * shapes).sum(axis=0))
    broken = [total + JUMP**2 * np.outer(shape, shape) for shape in shapes.T]
    odds = np.array([PRIOR_ODDS * multivariate_normal(cov=each).pdf(y) for each in broken])
    expected = odds / (odds.sum() + multivariate_normal(cov=total).pdf(y))
    sizes = [JUMP**2 * h @ np.linalg.solve(v, y) for h, v in zip(shapes.T, broken, strict=True)]
    assert jumps.probability == pytest.approx(expected)
    assert jumps.mean == pytest.approx(expected * sizes)
