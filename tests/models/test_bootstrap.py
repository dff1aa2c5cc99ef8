from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import panelsae
from panelsae.errors import FitError
from panelsae.models import UnitAr1Panel
from panelsae.models.engine import bootstrap
from tests.models import simulated


def inputs(model):
    if model == "rao_yu":
        data, covariance = simulated.direct(areas=50)
        return {"model": model, "formula": "y ~ x", "data": data, "covariance": covariance}
    if model == "rates":
        model = UnitAr1Panel(scale="linearised_logit", maximum=100, lasting_share=0.5)
        return {"model": model, "formula": "y ~ 1", "data": simulated.rates(periods=5)[0]}
    data, population = simulated.units(areas=50)
    return {"model": model, "formula": "y ~ x", "data": data, "population": population.assign(N=9)}


@pytest.mark.parametrize("model", ["unit_ar1_panel", "rao_yu", "rates"])
def test_bootstrap_agrees_with_the_formula_for_levels_and_changes(model):
    analytic = panelsae.fit(**inputs(model))
    replicated = panelsae.fit(**inputs(model), mse="bootstrap", replicates=200)
    assert_array_equal(replicated.estimates.estimate, analytic.estimates.estimate)
    ratio = replicated.estimates.mse / analytic.estimates.mse
    assert 0.9 < ratio.mean() < 1.05
    assert 0.03 < ratio.std() < 0.16
    changes = [fit.error.within[:, :2, :2] @ [-1, 1] @ [-1, 1] for fit in (replicated, analytic)]
    assert np.mean(changes[0] / changes[1]) == pytest.approx(1, abs=0.07)


def test_the_seed_matters_and_the_workers_do_not():
    def within(**arguments):
        return panelsae.fit(
            **inputs("rao_yu"), mse="bootstrap", replicates=120, **arguments
        ).error.within

    alone = within(seed=3)
    assert_array_equal(within(seed=3, workers=3), alone)
    assert not np.allclose(within(seed=4), alone)


def failing(share):
    def errors(generators):
        return np.array([[[np.nan if g.random() < share else 2.0]] for g in generators])

    return bootstrap.bootstrap(
        errors, SimpleNamespace(seed=0, replicates=400, workers=1), numbers=1
    )


def test_failed_refits_are_counted_and_too_many_stop_the_fit():
    within, notes = failing(0.02)
    assert_allclose(within, 4)
    assert "did not converge" in notes[0]
    with pytest.raises(FitError, match="of 400 bootstrap refits did not converge"):
        failing(0.2)


def test_only_a_long_run_shows_progress(monkeypatch, capsys):
    failing(0)
    assert not capsys.readouterr().err
    monkeypatch.setattr(bootstrap, "_QUIET_SECONDS", 0)
    failing(0)
    assert "Bootstrap" in capsys.readouterr().err
