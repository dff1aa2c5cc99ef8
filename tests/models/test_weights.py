"""Survey weights in the models of units, and input that a model has no use for."""

import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelsae
from panelsae.errors import UnusedInputWarning
from panelsae.models import FayHerriot, UnitAr1, UnitAr1Binomial, UnitAr1Panel
from tests.models import simulated


def oversampled(areas=12, periods=3, units=500):
    """Those with the event are drawn four times as often as the others."""
    rng = np.random.default_rng(0)
    cells = simulated.cells(rng, areas, range(1, periods + 1))[["area", "period"]]
    cells["truth"] = rng.uniform(0.1, 0.3, areas).repeat(periods) + rng.uniform(
        -0.03, 0.03, len(cells)
    )
    data = cells.loc[cells.index.repeat(rng.integers(units // 2, units, len(cells)))]
    y = rng.random(len(data)) < 4 * data.truth / (1 + 3 * data.truth)
    return data.assign(
        y=y.astype(float), weight=np.where(y, 1, 4) * rng.uniform(1, 2, len(y))
    ), cells


@pytest.mark.parametrize(
    "model",
    [
        "nested_error",
        "unit_ar1",
        "rao_yu_pooled",
        UnitAr1(scale="linearised_logit"),
        UnitAr1Binomial(),
    ],
)
def test_weights_undo_an_informative_design(model):
    data, cells = oversampled(periods=1 if model == "nested_error" else 3)
    errors = panelsae.fit(model, "y ~ 1", data).estimates.estimate - cells.truth
    assert abs(errors.mean()) < 0.01
    assert errors.abs().max() < 0.06
    unweighted = panelsae.fit(model, "y ~ 1", data.drop(columns="weight")).estimates
    assert (unweighted.estimate - cells.truth).mean() > 0.2


def test_weighted_units_are_their_weighted_means_with_kish_s_variance():
    data, _ = oversampled(areas=25, periods=1, units=40)
    fit = panelsae.fit("nested_error", "y ~ 1", data)
    share = data.weight / data.groupby("area").weight.transform("sum")
    mean, kish = ((each).groupby(data.area).sum() for each in (share * data.y, share**2))
    total = fit.parameters["sigma2_v"] + fit.parameters["sigma2_e"] * kish
    centre = np.average(mean, weights=1 / total)
    expected = centre + fit.parameters["sigma2_v"] / total * (mean - centre)
    assert fit.parameters["sigma2_v"] > 0
    assert_allclose(fit.estimates.estimate, expected)


def test_a_census_is_its_own_mean_whatever_the_weights():
    data, population = simulated.units()
    data["weight"] = np.linspace(1, 9, len(data)) ** 2
    first = data[(data.area == "A000") & (data.period == 1)]
    population["N"] = np.where(population.index == 0, len(first), 100)
    fit = panelsae.fit("unit_ar1_panel", "y ~ x", data, population=population)
    assert fit.estimates.estimate[0] == pytest.approx(first.y.mean())


def test_a_weight_in_the_formula_is_a_variable():
    data = simulated.units()[0]
    named = panelsae.fit("unit_ar1_panel", "y ~ weight", data.rename(columns={"x": "weight"}))
    pd.testing.assert_frame_equal(
        named.estimates, panelsae.fit("unit_ar1_panel", "y ~ x", data).estimates
    )


UNITS, CELLS = simulated.units()
DIRECT = simulated.direct(periods=(1,))[0]


@pytest.mark.parametrize(
    ("model", "data", "arguments", "note"),
    [
        ("unit_ar1", UNITS, {}, "column panel of data"),
        ("unit_ar1_panel", UNITS.assign(trials=3), {}, "column trials of data"),
        ("unit_ar1_panel", UNITS.assign(x_variance=1), {}, "column x_variance of data"),
        ("unit_ar1_panel", UNITS, {"population": CELLS.assign(weight=2)}, "weight of population"),
        ("rao_yu_pooled", UNITS.drop(columns="panel"), {"population": CELLS.assign(N=99)}, "N of"),
        ("fay_herriot", DIRECT.assign(weight=2), {}, "column weight of data"),
        ("fay_herriot", DIRECT, {"replicates": 999}, "replicates is used only with"),
        (FayHerriot(maximum=100), DIRECT, {}, "maximum is not used"),
        ("fay_herriot_me", DIRECT.assign(x_variance=0.1), {"method": "ml"}, "fitted by moments"),
    ],
)
def test_nothing_is_ignored_in_silence(model, data, arguments, note):
    with pytest.warns(UnusedInputWarning, match=note) as caught:
        fit = panelsae.fit(model, "y ~ x", data, **arguments)
    assert [str(each.message) for each in caught] == [fit.notes[0]]


@pytest.mark.parametrize("informative", [True, False])
def test_weights_that_bias_the_panel_model_are_named(informative):
    rng = np.random.default_rng(0)
    data = pd.MultiIndex.from_product(
        [range(20), range(4), range(12)], names=["area", "period", "panel"]
    ).to_frame(index=False)
    high = rng.random(len(data)) < 0.5
    lasting = rng.normal(size=(20, 12))[data.area, data.panel]
    data["y"] = 10 + 4 * high + lasting + rng.normal(size=len(data))
    data["weight"] = np.where(high if informative else rng.permutation(high), 1, 9)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit = panelsae.fit("unit_ar1_panel", "y ~ 1", data)
    error = fit.estimates.estimate.mean() - np.average(data.y, weights=data.weight)
    is_named = any("biased" in note for note in fit.notes)
    assert is_named == bool(caught) == (abs(error) > 0.3) == informative


def test_a_cell_far_larger_than_the_rest_keeps_its_error():
    data = simulated.units(periods=range(1, 13))[0]
    large = ((data.area == "A001") & (data.period == 6)).to_numpy()
    data.loc[large, "y"] = data.y[large].mean()
    data.loc[large, "size"] *= 1e5
    fit = panelsae.fit(UnitAr1Panel(rho=0.999), "y ~ 1", data)

    # Henderson's equations for that area, which subtract nothing.
    own, found = data[data.area == "A001"], fit.parameters
    root, panel, times = own["size"].to_numpy() ** -0.5, own.panel.to_numpy(), np.arange(1, 13)
    errors = found["sigma2_e"] * np.eye(len(own)) + found["sigma2_panel"] * (
        panel[:, None] == panel
    )
    series = found["sigma2_innovation"] / (1 - 0.999**2) * 0.999 ** np.abs(times[:, None] - times)
    z = (own.period.to_numpy()[:, None] == times) / root[:, None]
    precision = np.linalg.inv(found["sigma2_v"] + series) + z.T @ np.linalg.solve(errors, z)
    g1 = np.linalg.inv(precision)[5, 5]
    assert g1 < fit.estimates.query("area == 'A001' and period == 6").mse.item() < 1.05 * g1
