import numpy as np
import pandas as pd
import pytest

import panelsae
from panelsae.models import Spatial, SpatioTemporal
from tests.spatial.oracle import Oracle
from tests.spatial.samples import sample

DATA, NEIGHBOURS, _ = sample()


def fit(data=DATA, neighbours=NEIGHBOURS, model="spatial", **arguments):
    return panelsae.fit(model, "y ~ x", data, neighbours=neighbours, **arguments)


def test_an_unsampled_area_borrows_from_neighbours_and_an_unsampled_island_cannot():
    result = fit()
    borrowed = result.components.set_index("area")["area_effect"]
    assert abs(borrowed[3]) > 0.05
    assert borrowed[59] == 0
    assert result.estimates["mse"][59] > result.parameters["sigma2_v"]
    assert "independent effects: 58, 59." in result.notes[0]
    assert "3 unconnected groups" in result.notes[1]


def test_unsampled_areas_may_come_from_the_population():
    result = fit(DATA.dropna(), population=DATA[["area", "x"]])
    pd.testing.assert_frame_equal(result.estimates, fit().estimates)


def test_weights_default_to_one_and_their_scale_does_not_matter():
    unweighted = fit(neighbours=NEIGHBOURS[["area", "neighbour"]])
    scaled = fit(neighbours=NEIGHBOURS.assign(weight=1.0 + NEIGHBOURS["area"]))
    pd.testing.assert_frame_equal(unweighted.estimates, scaled.estimates)


@pytest.mark.parametrize("unit", [1e-5, 1e6])
def test_the_unit_of_y_does_not_matter(unit):
    scaled = fit(DATA.assign(y=DATA["y"] * unit, variance=DATA["variance"] * unit**2))
    np.testing.assert_allclose(scaled.estimates["mse"], fit().estimates["mse"] * unit**2, rtol=1e-4)


def test_a_nearly_exact_estimate_is_kept():
    result = fit(DATA.assign(variance=DATA["variance"].mask(DATA["area"] == 7, 1e-9)))
    assert result.estimates["estimate"][7] == pytest.approx(DATA["y"][7])
    assert result.estimates["mse"][7] == pytest.approx(1e-9, rel=1e-3)


def test_no_area_variance():
    result = fit(DATA.assign(variance=DATA["variance"] * 1000))
    assert result.parameters == {"sigma2_v": 0, "spatial_rho": 0}
    assert result.optimiser.at_bound == ("sigma2_v",)
    assert (result.components["area_effect"] == 0).all()
    assert (result.estimates["mse"] > 0).all()


@pytest.mark.parametrize("sign", [1, -1])
def test_rho_at_its_bound(sign):
    # In a set of separate pairs, twins (or opposites) have a correlation of 1 (or -1).
    rng = np.random.default_rng(0)
    y = np.outer(rng.normal(0, 3, 15), [1, sign]).ravel()
    data = pd.DataFrame({"area": range(30), "y": y, "variance": rng.uniform(0.5, 1, 30)})
    pairs = pd.DataFrame({"area": data["area"], "neighbour": data["area"] ^ 1})
    result = panelsae.fit("spatial", "y ~ 1", data, neighbours=pairs)
    assert result.parameters["spatial_rho"] == sign * 0.999
    assert "spatial_rho is at its bound" in result.notes[0]
    assert result.estimates["mse"].between(0.1, 1).all()


@pytest.mark.parametrize("method", ["reml", "ml"])
def test_flat_likelihoods_give_their_maximum_and_a_sensible_mse(method):
    for seed in range(8):
        data, neighbours, _ = sample(20, spatial_rho=0, seed=seed)
        data["variance"] *= 3
        result = fit(data, neighbours, method=method)
        assert result.loglik > Oracle(data, neighbours).maximum(method, (-0.5, 0.8)) - 1e-4
        ratio = (result.estimates["mse"] / data["variance"]).dropna()
        assert ratio.between(0.01, 10).all()


@pytest.mark.parametrize(
    ("model", "periods"),
    [(Spatial(), None), (Spatial(unsampled="synthetic"), None), (SpatioTemporal(), [1, 2, 4, 5])],
)
def test_the_bootstrap_agrees_with_the_analytic_mse(model, periods):
    data, neighbours, covariance = sample(periods=periods)
    analytic = fit(data, neighbours, model, covariance=covariance)
    replicated = fit(data, neighbours, model, covariance=covariance, mse="bootstrap")
    ratio = replicated.estimates["mse"] / analytic.estimates["mse"]
    assert ratio.groupby(analytic.estimates["sampled"]).mean().between(0.88, 1.1).all()


def test_the_bootstrap_depends_on_its_seed_alone():
    data, neighbours, _ = sample(205)
    one, two, other = (
        fit(data, neighbours, mse="bootstrap", replicates=9, **options).estimates["mse"]
        for options in ({}, {"workers": 2}, {"seed": 1})
    )
    assert one.equals(two)
    assert not one.equals(other)


@pytest.mark.parametrize(
    ("neighbours", "message"),
    [
        (
            NEIGHBOURS.replace({"area": {0: 77}, "neighbour": {0: 77}}),
            "lacks these areas: 77.*lack these: 0",
        ),
        (NEIGHBOURS.astype({"area": str, "neighbour": str}), "one type"),
        (NEIGHBOURS.assign(neighbour=NEIGHBOURS["area"]), "its own neighbour"),
        (pd.concat([NEIGHBOURS, NEIGHBOURS[:1]]), "duplicates"),
        (NEIGHBOURS.assign(weight=-1), "negative"),
        (NEIGHBOURS.assign(weight=np.nan), "weight is missing"),
        (NEIGHBOURS.drop(columns="neighbour"), "no column 'neighbour'"),
        (NEIGHBOURS[:0], "no two areas"),
    ],
)
def test_faulty_neighbours(neighbours, message):
    with pytest.raises(panelsae.InputError, match=message):
        fit(neighbours=neighbours)


def test_the_synthetic_mse_leaves_out_the_level_that_all_areas_share():
    everyone = DATA[["area"]].merge(DATA["area"].rename("neighbour"), how="cross")
    everyone = everyone.query("area != neighbour")
    everyone["weight"] = 1 / (everyone["area"] - everyone["neighbour"]).abs()
    model = Spatial(unsampled="synthetic", spatial_rho=0.99)
    analytic, replicated = (
        fit(DATA, everyone, model, mse=mse) for mse in ("analytic", "bootstrap")
    )
    assert analytic.estimates["mse"][3] < 0.05 * analytic.coefficients["se"][0] ** 2
    assert analytic.estimates["mse"][3] == pytest.approx(replicated.estimates["mse"][3], rel=0.25)
