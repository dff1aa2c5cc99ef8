"""A correlation whose variance is estimated at zero must not carry the search's path into g3."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import panelsae
from panelsae import models
from panelsae.models import effects
from tests.models import simulated

NOTE = "Without movement over time {} has no meaning, and is given as 0."
RATE = {"scale": "linearised_logit"}


def still(table, level=1.0):
    """Areas that differ, and move less than their errors would make them."""
    generator, area = np.random.default_rng(3), table.area.factorize()[0]
    noise = generator.normal(0, 0.5, len(table))
    cell_means = pd.Series(noise).groupby([area, table.period.to_numpy()]).transform("mean")
    y = level * generator.normal(size=area.max() + 1)[area] + noise - 0.9 * cell_means.to_numpy()
    return table.assign(y=y)


def areas(level=1.0):
    return {"data": still(simulated.direct()[0], level)}


def neighbouring():
    codes = simulated.direct()[0].area.unique()
    pairs = {"area": [*codes[1:], *codes[:-1]], "neighbour": [*codes[:-1], *codes[1:]]}
    return areas() | {"neighbours": pd.DataFrame(pairs)}


def rates(periods=simulated.PERIODS):
    data = still(simulated.units(periods=periods)[0]).assign(size=100)
    return {"data": data.assign(y=expit(data.y / 2).round(2))}


@pytest.mark.parametrize(
    ("model", "options", "inputs"),
    [
        (models.RaoYu, {}, areas()),
        (models.RaoYuGeneral, {}, areas()),
        (models.Dynamic, {}, areas(level=0)),
        (models.StateSpace, {}, areas()),
        (models.SpatioTemporal, {"spatial_rho": 0}, neighbouring()),
        (models.RaoYuPooled, {}, rates()),
        (models.UnitAr1, {}, rates()),
        (models.UnitAr1Panel, {}, rates(range(1, 28))),
        (models.UnitAr1Panel, RATE, rates()),
        (models.UnitAr1Panel, RATE | {"averaged": True}, rates()),
        (models.UnitAr1Log, {}, rates()),
        (models.UnitAr1Logit, {}, rates()),
        (models.UnitAr1Binomial, {}, rates()),
    ],
)
def test_the_errors_do_not_depend_on_where_the_search_starts(model, options, inputs, monkeypatch):
    formula, fits = "y ~ x" if model is models.StateSpace else "y ~ 1", []
    for start in (0.7, -0.4):
        monkeypatch.setattr(effects, "_RHO_STARTS", (start,))
        monkeypatch.setattr(effects, "_RHO_GRID", np.array([start]))
        fits.append(panelsae.fit(model(**options), formula, **inputs))
    assert fits[0].error.within == pytest.approx(fits[1].error.within, rel=1e-3)
    for fit in fits:
        for name in {"rho", "rho[x]"} & set(fit.parameters):
            assert fit.parameters[name] == 0
            assert NOTE.format(name) in fit.notes
    if not options.get("averaged"):
        fixed = panelsae.fit(model(**options, rho=0), formula, **inputs)
        assert fits[0].estimates.mse.to_numpy() == pytest.approx(fixed.estimates.mse, rel=1e-3)


def test_the_dynamic_models_area_effect_alone_identifies_rho():
    fit = panelsae.fit("dynamic", "y ~ 1", **areas())
    assert fit.parameters["sigma2_innovation"] == 0
    assert fit.parameters["rho"] == pytest.approx(1, abs=0.05)


def test_an_idle_rho_is_not_on_a_bound():
    data = areas()["data"]
    fit = panelsae.fit("rao_yu", "y ~ 1", data.assign(period=2 * data.period))
    assert fit.optimiser.at_bound == ("sigma2_innovation",)


def test_rho_from_a_rao_yu_fit_without_movement_is_zero():
    fit = panelsae.fit(models.UnitAr1(rho="rao_yu"), "y ~ 1", **rates())
    assert fit.parameters["rho"] == 0
    assert "The Rao-Yu fit finds no movement over time, so rho is fixed at 0." in fit.notes


def test_intervals_cover_where_real_movement_is_estimated_at_zero():
    generator, covered = np.random.default_rng(0), []
    data = simulated.cells(generator, 20, range(1, 7))
    for _ in range(60):
        truth = generator.normal(size=(20, 1)) + simulated.ar1(generator, 20, 6, 0.5, 0.2)
        variance = generator.uniform(0.3, 2, len(data))
        y = generator.normal(truth.ravel(), variance**0.5)
        fit = panelsae.fit("rao_yu", "y ~ 1", data.assign(y=y, variance=variance))
        if fit.parameters["sigma2_innovation"] == 0:
            # Each period's level, then each change.
            contrasts = np.hstack([np.eye(6), np.diff(np.eye(6))])
            errors = (fit.error.estimate - truth) @ contrasts
            mse = np.einsum("sc,ast,tc->ac", contrasts, fit.error.within, contrasts)
            covered.append(errors**2 < 1.96**2 * mse)
    assert len(covered) >= 5
    assert np.mean(np.array(covered)[..., :6]) > 0.92
    assert np.mean(np.array(covered)[..., 6:]) > 0.92
