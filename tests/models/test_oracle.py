"""Every linear model against the dense textbook formulas."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import panelsae
from panelsae.models import UnitAr1Panel
from panelsae.models.catalogue import specification
from panelsae.models.effects import StationaryAr1
from panelsae.models.engine.driver import result_of
from panelsae.models.families.unit_linear import LinearUnits, UnitModel
from panelsae.models.inputs.unit_data import read_unit_data
from panelsae.models.request import FitRequest
from tests.models import simulated
from tests.models.oracle import Oracle, design, same

AREA_MODELS = ["rao_yu", "rao_yu_general", "dynamic", "random_walk"]


def case(model, method, **options):
    """A fit, and the oracle of the same model."""
    chosen, covariance, population = specification(model, **options), None, None
    if model == "fay_herriot":
        data = simulated.direct(areas=40, periods=(1,))[0].drop(columns="period")
        data = cells = data.assign(multiplier=np.linspace(0.5, 2, len(data)))
    elif model in AREA_MODELS:
        data, covariance = simulated.direct()
        cells = data
    elif model == "nested_error":
        data, cells = (t.drop(columns="period") for t in simulated.units(areas=30, periods=(1,)))
        population = cells
    else:
        data, cells = simulated.units()
        population = cells
    fit = panelsae.fit(chosen, "y ~ x", data, covariance, population=population, method=method)
    return fit, Oracle(model, data.dropna(), cells, ("x",), method, covariance)


def cell_covariance(fit):
    """The error covariance between all cells, put together as Prediction describes."""
    areas, periods, _ = fit.error.shared.shape
    shared = fit.error.shared.reshape(areas * periods, -1)
    total = (shared @ shared.T).reshape(areas, periods, areas, periods)
    total[range(areas), :, range(areas), :] = fit.error.within
    return total.reshape(areas * periods, -1)


@pytest.mark.parametrize("method", ["reml", "ml"])
@pytest.mark.parametrize(
    ("model", "options"),
    [
        *((name, {}) for name in ["fay_herriot", "nested_error", "unit_ar1", "unit_ar1_panel"]),
        *((name, {}) for name in AREA_MODELS),
        ("unit_ar1_panel", {"rho": -0.3}),
        ("dynamic", {"rho": 1.1}),
    ],
)
def test_fit_is_the_textbook_one(model, options, method):
    fit, oracle = case(model, method, **options)
    parameters = dict(fit.parameters)
    fixed = ["rho"] if options or model == "random_walk" else []
    free = [name for name in parameters if name not in fixed]
    # A free rho is held to the oracle's own maximum below.
    assert ("rho" in parameters) == (model not in ("fay_herriot", "nested_error"))
    if fixed:
        assert parameters["rho"] == options.get("rho", 1)
    assert fit.free_parameters == 2 + len(free)
    assert fit.loglik == pytest.approx(oracle.loglik(parameters), abs=1e-8)
    assert fit.ml_loglik == pytest.approx(oracle.loglik(parameters, "ml"), abs=1e-8)

    start = {**parameters, **{name: 0.4 if name == "rho" else 1.5 for name in free}}
    highest, where = oracle.maximum(start, free)
    assert fit.loglik > highest - 1e-7
    found, expected = ([values[name] for name in free] for values in (parameters, where))
    assert found == pytest.approx(expected, rel=1e-3, abs=1e-3)

    _, coefficients, covariance, _ = oracle.gls(parameters)
    assert_allclose(fit.coefficients.estimate, coefficients, rtol=1e-9)
    assert_allclose(fit.coefficients.se, np.sqrt(np.diag(covariance)), rtol=1e-9)
    assert_allclose(fit.estimates.estimate, oracle.predict(parameters), rtol=1e-9)
    expected = oracle.error_covariance(parameters, free)
    assert_allclose(cell_covariance(fit), expected, rtol=1e-5, atol=1e-7)
    assert_allclose(fit.estimates.mse, np.diag(expected), rtol=1e-5)


@pytest.mark.parametrize("model", ["unit_ar1_panel", "rao_yu", "fay_herriot"])
def test_residuals_and_components(model):
    fit, oracle = case(model, "reml")
    expected = oracle.standardised_residuals(fit.parameters)
    assert_allclose(fit.residuals.standardised, expected, rtol=1e-7)
    inverse, coefficients, _, residuals = oracle.gls(fit.parameters)
    area_only = {**fit.parameters, "sigma2_innovation": 0}
    area_effect = oracle.effects(area_only, oracle.cells, oracle.data) @ inverse @ residuals
    assert_allclose(fit.components.area_effect, area_effect, atol=1e-9)
    assert_allclose(fit.components.regression, design(oracle.cells, ["x"]) @ coefficients)
    assert_allclose(fit.components.other, 0, atol=1e-9)
    sampled = same(oracle.cells, oracle.data, "area") & same(oracle.cells, oracle.data, "period")
    assert fit.estimates.sampled.tolist() == sampled.any(axis=1).tolist()


@pytest.mark.parametrize("repeated", [True, False])
@pytest.mark.parametrize("method", ["reml", "ml"])
def test_lasting_error_is_in_the_observations_and_not_in_the_target(method, repeated):
    data, cells = simulated.units()
    data = data if repeated else data.assign(panel=data.index)
    pilot, fit = (
        panelsae.fit(UnitAr1Panel(lasting_share=r), "y ~ x", data, population=cells, method=method)
        for r in (0, 0.4)
    )
    by_cell = data.groupby(["area", "period"]).agg(
        size=("size", "sum"), panels=("panel", "nunique")
    )
    means = by_cell.assign(size=1 / by_cell["size"]).groupby("area").mean()
    lasting = 0.4 * means["size"] * (1 - means.panels / data.groupby("area").panel.nunique())
    lasting *= 1 + pilot.parameters.get("sigma2_panel", 0) / pilot.parameters["sigma2_e"]

    class LastingOracle(Oracle):
        def errors(self, parameters):
            shared = same(data, data, "area") * lasting[data.area].to_numpy()
            return super().errors(parameters) + parameters["sigma2_e"] * shared

    oracle, parameters = (
        LastingOracle("unit_ar1", data, cells, ("x",), method),
        dict(fit.parameters),
    )
    assert fit.loglik == pytest.approx(oracle.maximum(parameters, list(parameters))[0], abs=1e-6)
    assert_allclose(fit.estimates.estimate, oracle.predict(parameters))
    expected = oracle.error_covariance(parameters, list(parameters))
    assert_allclose(cell_covariance(fit), expected, rtol=1e-5, atol=1e-7)
    assert_allclose(fit.residuals.standardised, oracle.standardised_residuals(parameters), 1e-6)


def test_the_effects_of_two_groupings_add():
    data, cells = simulated.units()
    rng = np.random.default_rng(0)
    data["block"] = rng.integers(3, size=len(data))
    block = data.groupby(["area", "block"]).ngroup()
    data["y"] += rng.normal(size=block.max() + 1)[block] / np.sqrt(data["size"])
    request = FitRequest("y ~ x", data, population=cells)
    units = read_unit_data(request, over_time=True, groupings=["block", "panel"])
    model = UnitModel(units, StationaryAr1(units.grid.times), "reml")
    fit = result_of("two", request, LinearUnits(model))

    class BlockOracle(Oracle):
        def errors(self, parameters):
            blocks = same(data, data, "area") & same(data, data, "block")
            blocks = blocks / np.sqrt(np.outer(data["size"], data["size"]))
            return super().errors(parameters) + parameters["sigma2_block"] * blocks

    oracle, parameters = BlockOracle("unit_ar1", data, cells, ("x",)), dict(fit.parameters)
    assert parameters["sigma2_block"] > 0.3
    assert fit.loglik == pytest.approx(oracle.maximum(parameters, list(parameters))[0], abs=1e-6)
    assert_allclose(fit.estimates.estimate, oracle.predict(parameters))
    expected = oracle.error_covariance(parameters, list(parameters))
    assert_allclose(cell_covariance(fit), expected, rtol=1e-5, atol=1e-7)
    assert_allclose(fit.residuals.standardised, oracle.standardised_residuals(parameters), 1e-6)


def test_finite_population_is_the_sample_plus_the_predicted_rest():
    data, population = simulated.units()
    data = data.drop(columns="size")
    population["N"] = 4 + np.arange(len(population)) % 5
    fit = panelsae.fit("unit_ar1", "y ~ x", data, population=population)
    member = same(population, data, "area") & same(population, data, "period")
    others = (population.N - member.sum(axis=1)).to_numpy()
    rest = population.assign(x=(population.N * population.x - member @ data.x) / others)
    oracle, parameters = Oracle("unit_ar1", data, rest, ("x",)), dict(fit.parameters)
    total = member @ data.y + others * oracle.predict(parameters)
    assert_allclose(fit.estimates.estimate, total / population.N)
    error = others**2 * np.diag(oracle.error_covariance(parameters, list(parameters)))
    error += others * parameters["sigma2_e"]
    assert_allclose(fit.estimates.mse, error / population.N**2, rtol=1e-5)


def test_a_census_of_a_cell_has_no_error():
    data, population = simulated.units()
    first = data[(data.area == "A000") & (data.period == 1)]
    population["N"] = np.where(population.index == 0, len(first), 100)
    row = panelsae.fit("unit_ar1", "y ~ 1", data, population=population).estimates.iloc[0]
    assert (row.estimate, row.mse) == pytest.approx((first.y.mean(), 0))


def cell_means(data):
    totals = data.assign(y=data.y * data["size"]).groupby(["area", "period"])[["y", "size"]].sum()
    return totals.assign(y=totals.y / totals["size"]).reset_index()


def test_pooled_model_is_rao_yu_on_the_unit_models_variance():
    data, population = simulated.units()
    fit = panelsae.fit("rao_yu_pooled", "y ~ x", data, population=population)
    sigma2_e = panelsae.fit("unit_ar1", "y ~ x", data).parameters["sigma2_e"]
    means = population.merge(cell_means(data), how="left")
    expected = panelsae.fit("rao_yu", "y ~ x", means.assign(variance=sigma2_e / means["size"]))
    assert fit.parameters == pytest.approx({**expected.parameters, "sigma2_e": sigma2_e}, 1e-4)
    assert_allclose(
        fit.estimates[["estimate", "mse"]], expected.estimates[["estimate", "mse"]], 1e-4
    )


@pytest.mark.parametrize("model", ["unit_ar1", "rao_yu_pooled"])
def test_rho_can_come_from_a_rao_yu_fit(model):
    data = simulated.units(areas=30)[0].drop(columns="size")
    data = data[data.groupby(["area", "period"]).y.transform("size") > 1]
    means = data.groupby(["area", "period"]).y.agg(y="mean", variance=lambda y: y.sem() ** 2)
    expected = panelsae.fit("rao_yu", "y ~ 1", means.reset_index()).parameters["rho"]
    fit = panelsae.fit(specification(model, rho="rao_yu"), "y ~ 1", data)
    assert fit.parameters["rho"] == pytest.approx(expected, abs=1e-4)
