"""What must not change a result: row order, units, and how areas and periods are spelt."""

import formulaic
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import panelsae
from panelsae.models.inputs.formula import parse_formula
from tests.models import simulated

MODELS = ["unit_ar1_panel", "nested_error", "rao_yu_pooled", "rao_yu", "dynamic", "random_walk"]


def inputs(model):
    if model in MODELS[:3]:
        data, population = simulated.units()
        return {"data": data, "population": population.assign(N=20)}
    data, covariance = simulated.direct()
    return {"data": data, "covariance": covariance}


def figures(model, tables, **arguments):
    return panelsae.fit(model, "y ~ x", **tables, **arguments).estimates[["estimate", "mse"]]


@pytest.mark.parametrize("mse", ["analytic", "bootstrap"])
@pytest.mark.parametrize("model", MODELS)
def test_row_order(model, mse):
    tables = inputs(model)
    shuffled = {name: table.sample(frac=1, random_state=0) for name, table in tables.items()}
    results = [figures(model, given, mse=mse, replicates=5) for given in (tables, shuffled)]
    assert_allclose(*results, rtol=1e-5)


@pytest.mark.parametrize("factor", [1e-6, 1e7])
@pytest.mark.parametrize("model", MODELS)
def test_scale_and_origin_of_outcome_and_covariate(model, factor):
    tables = inputs(model)
    expected = figures(model, tables)
    changes = {"y": lambda y: (y + 1e4) * factor, "x": lambda x: (x + 2000) / factor}
    changes |= dict.fromkeys(["variance", "covariance"], lambda value: value * factor**2)
    changes["size"] = lambda size: size * 1000
    for table in tables.values():
        for name in changes.keys() & set(table):
            table[name] = changes[name](table[name])
    result = figures(model, tables)
    assert_allclose(result.estimate / factor - 1e4, expected.estimate, rtol=1e-5)
    assert_allclose(result.mse / factor**2, expected.mse, rtol=1e-4)


@pytest.mark.parametrize(
    "spell",
    [
        lambda period: period + 2015,
        lambda period: float(period),
        lambda period: str(period + 7),
        lambda period: str(pd.Period("2020Q2") + period),
        lambda period: pd.Period("2020Q2") + period,
        lambda period: pd.Period("2020-10") + period,
    ],
)
def test_periods_are_calendar_positions_and_keep_their_type(spell):
    data, covariance = simulated.direct()
    expected = panelsae.fit("rao_yu", "y ~ x + C(period)", data, covariance).estimates
    data["period"] = data.period.map(spell)
    for name in ("period", "other_period"):
        covariance[name] = covariance[name].map(spell)
    result = panelsae.fit("rao_yu", "y ~ x + C(period)", data, covariance).estimates
    pd.testing.assert_series_equal(result.period, data.period)
    assert_allclose(result[["estimate", "mse"]], expected[["estimate", "mse"]], rtol=1e-5)


@pytest.mark.parametrize("kind", ["int64", "Int32", "str", "object", "category"])
def test_areas_keep_their_type(kind):
    data, population = simulated.units()
    expected = panelsae.fit("unit_ar1", "y ~ x", data, population=population).estimates
    for table in (data, population):
        table["area"] = (100 + table.area.str[1:].astype(int)).astype(kind)
    result = panelsae.fit("unit_ar1", "y ~ x", data, population=population).estimates
    assert result.area.tolist() == population.area.tolist()
    assert result.area.dtype == population.area.dtype
    assert_allclose(result.estimate, expected.estimate)


def test_covariance_may_be_either_triangle_or_the_whole():
    data, upper = simulated.direct()
    lower = upper.rename(columns={"period": "other_period", "other_period": "period"})
    own = data.assign(other_period=data.period, covariance=data.variance)[upper.columns]
    expected = figures("rao_yu", {"data": data, "covariance": upper})
    for covariance in (lower, pd.concat([lower, own, upper])):
        assert_allclose(figures("rao_yu", {"data": data, "covariance": covariance}), expected)
    assert not np.allclose(figures("rao_yu", {"data": data}), expected, rtol=1e-2)


def test_cells_to_predict_may_be_empty_rows_or_in_the_population():
    data, _ = simulated.direct()
    apart = {"data": data.dropna(), "population": data[["area", "period", "x"]]}
    assert_allclose(figures("rao_yu", apart), figures("rao_yu", {"data": data}))


def test_without_a_population_units_give_the_cells_that_they_can():
    data, _ = simulated.units(areas=30)
    sampled, grid = len(data.groupby(["area", "period"])), 29 * len(simulated.PERIODS)
    assert len(panelsae.fit("unit_ar1", "y ~ x", data).estimates) == sampled < grid
    data["z"] = data.groupby("area").x.transform("mean")
    fit = panelsae.fit("unit_ar1", "y ~ z + C(period)", data)
    areas = data[["area", "z"]].drop_duplicates()
    expected = panelsae.fit("unit_ar1", "y ~ z + C(period)", data, population=areas)
    assert len(fit.estimates) == grid
    pd.testing.assert_frame_equal(fit.estimates, expected.estimates)


def test_the_callers_tables_are_left_alone():
    for model in ("unit_ar1_panel", "rao_yu"):
        tables = inputs(model)
        figures(model, tables)
        for name, table in inputs(model).items():
            pd.testing.assert_frame_equal(tables[name], table)


@pytest.mark.parametrize(
    "right_side", ["1", "x", "C(period) + x", "x + C(area)", "x:period", "0 + x"]
)
def test_designs_are_those_of_formulaic(right_side):
    data = simulated.units()[0].sample(frac=1, random_state=0)
    terms, (x,) = parse_formula(f"y ~ {right_side}").design({"data": data})
    expected = formulaic.model_matrix(right_side, data)
    assert terms == tuple(expected.columns)
    assert_allclose(x, expected)
