"""The search for the variance parameters: bounds, rival maxima and failure."""

import numpy as np
import pytest

import panelsae
from panelsae.errors import FitError
from panelsae.models import RaoYu
from panelsae.models.effects import Parameter
from panelsae.models.engine import optimiser
from panelsae.models.engine.optimiser import Evaluation
from panelsae.models.engine.search import Search
from tests.models import simulated
from tests.models.oracle import Oracle


def two_series(seed, areas):
    """A slow series plus one that alternates, so that rho has a maximum on each side of zero."""
    generator = np.random.default_rng(seed)
    data = simulated.cells(generator, areas, range(1, 11)).assign(variance=2.0)
    y = simulated.ar1(generator, areas, 10, 0.8, 1.3) + simulated.ar1(
        generator, areas, 10, -0.9, 0.75
    )
    return data.assign(y=y.ravel() + generator.normal(0, 2**0.5, len(data)))


@pytest.mark.parametrize(
    ("seed", "areas"), [(0, 20), (1, 20), (2, 20), (3, 20), (4, 150), (5, 400), (6, 400)]
)
def test_no_fixed_rho_beats_the_estimate(seed, areas):
    data = two_series(seed, areas)
    fit = panelsae.fit("rao_yu", "y ~ 1", data)
    grid = [-0.95, -0.85, -0.6, 0, 0.4, 0.7, 0.9]
    assert (
        fit.loglik > max(panelsae.fit(RaoYu(rho=rho), "y ~ 1", data).loglik for rho in grid) - 1e-6
    )


def test_variances_at_zero_are_a_result():
    data = simulated.direct()[0].dropna()
    data["y"] = 3 + 0.01 * np.sin(np.arange(len(data)))
    fit = panelsae.fit("rao_yu", "y ~ 1", data)
    assert {"sigma2_v", "sigma2_innovation"} <= set(fit.optimiser.at_bound)
    assert "sigma2_v is estimated at zero." in fit.notes
    mean = np.average(data.y, weights=1 / data.variance)
    assert fit.estimates.estimate.to_numpy() == pytest.approx(mean)
    assert (fit.estimates.mse > 1 / (1 / data.variance).sum()).all()


def test_errors_that_vanish_stop_the_fit():
    data, _ = simulated.units()
    data["y"] = data.groupby(["area", "period"]).y.transform("mean")
    with pytest.raises(FitError, match="error variance is estimated at zero"):
        panelsae.fit("unit_ar1", "y ~ 1", data)


def test_a_fit_that_does_not_converge_tries_other_starts_and_stops(monkeypatch):
    monkeypatch.setattr(optimiser, "_MAX_EVALUATIONS", 1)
    with pytest.raises(FitError, match=r"did not converge from any of \d\d starting points"):
        panelsae.fit("rao_yu", "y ~ x", simulated.direct()[0])


def test_a_start_that_fails_is_replaced():
    def objective(theta, members):
        if (theta > 1.5).any():
            raise np.linalg.LinAlgError
        return Evaluation(-((theta[:, 0] - 1) ** 2) / 2, 1 - theta, np.ones((len(theta), 1, 1)))

    search = Search(objective, [Parameter("variance")])
    optimum = search.run(np.array([[2.0]]))
    assert optimum.theta[0, 0] == pytest.approx(1)
    assert search.record(optimum).starts > 1


@pytest.mark.parametrize("step", [2, 3])
@pytest.mark.parametrize("rho", [0.6, -0.6])
def test_periods_that_are_always_several_apart(rho, step):
    generator = np.random.default_rng(0)
    data = simulated.cells(generator, 25, range(1, 6 * step, step)).assign(variance=0.5)
    data["y"] = (simulated.ar1(generator, 25, 6, rho, 2) + generator.normal(size=(25, 1))).ravel()
    fit, oracle = panelsae.fit("rao_yu", "y ~ 1", data), Oracle("rao_yu", data, data, ())
    assert fit.loglik == pytest.approx(oracle.loglik(fit.parameters))
    assert (
        fit.loglik > oracle.maximum({**fit.parameters, "rho": rho}, list(fit.parameters))[0] - 1e-6
    )
    # An even power of rho cannot be negative.
    assert (fit.parameters["rho"] == 0) == (rho < 0 and step == 2)
