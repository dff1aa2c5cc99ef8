"""Bands in place of full matrices, which must change no result."""

from dataclasses import replace

import numpy as np
import pytest

from panelsae.models.effects import SizedSeries, StationaryAr1
from panelsae.models.engine import unit_sample
from panelsae.models.engine.breaks import break_shapes
from panelsae.models.engine.fitting import estimate
from panelsae.models.engine.mixture import Mixture
from panelsae.models.engine.mse import effect_error
from panelsae.models.engine.smoother import BandedReduced
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.unit_data import read_unit_data
from panelsae.models.request import FitRequest
from studies.long_series import panel_rates

AREAS = 7
FORMULAS = ["y ~ x", "y ~ x + C(period)", "y ~ C(period)", "y ~ x - 1"]
# sigma2_v, the variance of u, rho and sigma2_panel; each also at its bounds.
THETA = np.array([[0.1, 0.02, 0.7, 0.4], [0, 0.05, -0.999, 0], [0.02, 0, 0.999, 3]])


def model_of(formula, *, panels=True, rho=None, method="reml", plain=False):
    """Unbalanced and weighted, with a skipped period and some panels that have two units in one."""
    rng = np.random.default_rng(0)
    data = panel_rates(36).query("area < @AREAS and period != 11")
    data = data.sample(frac=0.8, replace=True, random_state=1)
    data = data.assign(x=rng.normal(size=len(data)), weight=rng.uniform(1, 3, len(data)))
    request = FitRequest(formula, data)
    units = read_unit_data(request, over_time=True, groupings=["panel"] * panels).weighted()
    structure = StationaryAr1(units.grid.times, rho)
    if plain:
        return UnitModel(units, structure, method)
    sized = SizedSeries(structure, rng.uniform(0.3, 3, AREAS), 0.5)
    return UnitModel(units, sized, method, lasting=0.3)


def assert_same(found, expected):
    for own, other in zip(found, expected, strict=True):
        np.testing.assert_allclose(own, other, rtol=1e-9, atol=1e-9 * np.abs(other).max())


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize("panels", [False, True])
@pytest.mark.parametrize(
    "options", [{"plain": True}, {"method": "ml"}, {"rho": 0.9}], ids=["plain", "ml", "fixed"]
)
def test_the_likelihood_and_its_derivatives_are_the_dense_ones(formula, panels, options):
    model, rng = model_of(formula, panels=panels, **options), np.random.default_rng(2)
    shape = 4, len(model.units.y)
    size = None if "plain" in options else model.units.size * rng.uniform(0.5, 2, shape)
    likelihood = model.likelihood(model.units.y + rng.normal(size=shape), size)
    theta, members = THETA[:, [True, True, "rho" not in options, panels]], np.array([0, 2, 3])
    assert likelihood.sample.bands is not None
    found = *likelihood.evaluate(theta, members).arrays(), likelihood.located(theta, members)[1]
    likelihood.sample.bands = None
    dense = likelihood.evaluate(theta, members)
    assert_same(found, (*dense.arrays(), dense.extras[1]))


def mixed(model, theta, *, breaks):
    shapes = break_shapes(model.units.grid.times)[:, : None if breaks else 0]
    likelihood = model.likelihood(model.units.y[None])
    return Mixture(likelihood, theta, np.zeros(len(theta)), model.units.target_x, shapes, True)


@pytest.mark.parametrize("formula", FORMULAS[:2])
def test_an_average_over_one_point_is_the_fit_there(formula):
    model = model_of(formula)
    theta = THETA[:1]
    fitted = estimate(model.likelihood(model.units.y[None]), multistart=False)
    state = fitted.likelihood.state(theta, np.arange(1))
    fitted = replace(fitted, theta=theta[0], profile=state, effects=state.effects[0])
    mixture, error = mixed(model, theta, breaks=False), effect_error(fitted)
    own, _ = mixture.errors()
    assert_same(
        (mixture.log_weight, mixture.effects, mixture.area_effects, own.conditional, own.borrowed),
        (
            fitted.loglik("reml"),
            fitted.effects,
            fitted.area_effects,
            error.conditional,
            error.borrowed,
        ),
    )


@pytest.mark.parametrize("formula", FORMULAS[:2])
@pytest.mark.parametrize("panels", [False, True])
def test_the_average_over_points_and_breaks_is_the_dense_one(monkeypatch, formula, panels):
    model = model_of(formula, panels=panels)
    theta = np.array([[0.1, 0.005, 0.7, 0.4], [0, 0.03, 0.99, 0.4], [0.06, 0.003, -0.2, 0.4]])

    def moments(is_banded):
        reduced = model.likelihood(model.units.y[None]).sample.reduced(theta[:1, 3 : 3 + panels])
        assert isinstance(reduced, BandedReduced) == is_banded
        mixture = mixed(model, theta[:, : 3 + panels], breaks=True)
        error, of_coefficients = mixture.errors()
        own = error.conditional + error.estimation
        return mixture.log_weight, mixture.effects, mixture.breaks, own, of_coefficients

    banded = moments(True)
    monkeypatch.setattr(unit_sample, "_MOST_PERIODS_IN_FULL", 1000)
    assert_same(banded, moments(False))
