"""Input that cannot be used stops with the cause in plain words."""

import numpy as np
import pandas as pd
import pytest

import panelsae
from panelsae.errors import InputError
from panelsae.models import RaoYu, UnitAr1
from panelsae.models.catalogue import specification
from tests.models import simulated

UNITS, POPULATION = simulated.units()
DIRECT, COVARIANCE = simulated.direct()


def changed(table, name, value, row=2):
    return table.assign(**{name: table[name].mask(table.index == row, value)})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "unit_ar"}, "Did you mean 'unit_ar1'"),
        ({"method": "REML"}, "Use reml or ml"),
        ({"mse": "jackknife"}, "Use analytic or bootstrap"),
        ({"replicates": 0}, "replicates: it is 0"),
        ({"covariance": COVARIANCE}, "does not use this table"),
        ({"data": UNITS.to_dict()}, "not a table"),
        ({"data": UNITS[:0]}, "too few areas"),
        ({"data": UNITS[UNITS.area < "A002"]}, "too few areas"),
        ({"data": UNITS.drop(columns="panel")}, "no column 'panel'"),
        ({"data": UNITS.drop(columns="period")}, "no column 'period'"),
        (
            {"data": UNITS[UNITS.period == 1], "population": POPULATION},
            "the only one with a sample",
        ),
        ({"data": UNITS.assign(y=3.0)}, "y is constant"),
        ({"data": UNITS.assign(y="1,5")}, "y is not numeric"),
        (
            {"data": UNITS.assign(period=UNITS.period.map("round {}".format))},
            "a period is unusable",
        ),
        ({"data": UNITS.assign(period=UNITS.period / 2)}, "not a whole number"),
        ({"data": changed(UNITS, "y", np.nan)}, "y is missing or infinite in rows 3\n"),
        ({"data": changed(UNITS, "x", np.inf)}, "x is missing or infinite in rows 3\n"),
        ({"data": changed(UNITS, "area", None)}, "area is missing"),
        ({"data": changed(UNITS, "panel", np.nan)}, "panel is missing"),
        ({"data": changed(UNITS, "size", 0)}, "size is zero or negative in rows 3\n"),
        ({"formula": "y ~ xx"}, "no column 'xx'. Did you mean 'x'"),
        ({"formula": "y ~ x + I(2 * x)"}, r"collinear.* I\(2 \* x\) follows from x\n"),
        ({"formula": "y ~ C(area)"}, r"cannot identify the variance between areas \(sigma2_v\)\n"),
        ({"formula": "y ~ log(x)"}, r"log\(x\) is infinite or undefined"),
        ({"formula": "y ~ log(area)"}, "need numeric columns"),
        ({"formula": "log(y) ~ x"}, "left side is not one column"),
        ({"formula": "y ~ y"}, "on both sides"),
        ({"formula": "y ~ 0"}, "right side is empty"),
        ({"formula": "x"}, "cannot be read"),
        ({"formula": "y ~ (x"}, "cannot be read"),
        ({"formula": "y ~ x + (1 | area)"}, "cannot be read"),
        ({"population": POPULATION.assign(N=2)}, "more units than N"),
        ({"population": POPULATION[5:]}, "lacks the sampled areas A000"),
        ({"population": POPULATION.drop(columns="x")}, "population: it has no column 'x'"),
        ({"population": POPULATION.assign(x="low")}, "numbers in one table and text in the other"),
        ({"population": POPULATION.assign(area=POPULATION.index)}, "codes differ in type"),
        ({"population": pd.concat([POPULATION, POPULATION[:1]])}, "duplicates.* rows 1, 61"),
        (
            {"formula": "y ~ C(period)", "population": POPULATION.replace({"period": {6: 4}})},
            r"\[T.4\] is zero in every sampled row",
        ),
        (
            {
                "model": UnitAr1(rho=0),
                "data": UNITS.drop_duplicates(["area", "period"]).assign(size=1),
            },
            r"identify the variance of an area.*innovation\) apart from [a-z ]*\(sigma2_e",
        ),
        ({"model": UnitAr1(scale="linearised_logit")}, "outside 0 to 1 "),
    ],
)
def test_units(arguments, message):
    with pytest.raises(InputError, match=message):
        panelsae.fit(**{"model": "unit_ar1_panel", "formula": "y ~ x", "data": UNITS, **arguments})


MIRRORED = COVARIANCE.rename(columns={"period": "other_period", "other_period": "period"})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": changed(DIRECT, "variance", 0, row=0)}, "variance is zero or negative in rows 1"),
        ({"data": changed(DIRECT, "variance", np.nan, row=0)}, "variance is missing"),
        ({"data": changed(DIRECT, "y", np.inf)}, "y is infinite"),
        ({"data": pd.concat([DIRECT, DIRECT[:1]])}, "same area and period"),
        ({"data": DIRECT[DIRECT.period < 3]}, "cannot identify"),
        ({"model": "fay_herriot"}, "several periods"),
        (
            {
                "model": "fay_herriot",
                "formula": "y ~ area",
                "data": DIRECT.query("period == 1").dropna(),
            },
            "observations are too few",
        ),
        ({"covariance": COVARIANCE.assign(covariance=5.0)}, "not positive definite in A000"),
        ({"covariance": changed(COVARIANCE, "area", "B")}, "area is not among the data's"),
        ({"covariance": pd.concat([COVARIANCE, COVARIANCE])}, "duplicates"),
        (
            {"covariance": pd.concat([COVARIANCE, MIRRORED.assign(covariance=0)])},
            "triangles differ",
        ),
        ({"covariance": DIRECT.assign(other_period=DIRECT.period, covariance=9)}, "diagonal"),
    ],
)
def test_direct_estimates(arguments, message):
    with pytest.raises(InputError, match=message):
        panelsae.fit(**{"model": "rao_yu", "formula": "y ~ x", "data": DIRECT, **arguments})


@pytest.mark.parametrize(
    "term",
    [
        "I(open({path!r}, 'w'))",
        "{{x.to_csv({path!r})}}",
        "C(x, open({path!r}, 'w'))",
        "I(`x` + x.mean())",
        "I([x for x in x])",
        "np.log(x)",
        "I(x[0])",
        "I(x + 9**9**9)",
    ],
)
def test_a_formula_cannot_run_code(term, tmp_path):
    with pytest.raises(InputError, match="is not allowed"):
        panelsae.fit("rao_yu", "y ~ " + term.format(path=str(tmp_path / "written")), DIRECT)
    assert not list(tmp_path.iterdir())


def test_a_formula_may_quote_names_and_do_arithmetic():
    data = DIRECT.assign(
        **{"night light": DIRECT.x, "a": np.sqrt(DIRECT.x**2 + 1), "b": DIRECT.x**2}
    )
    formula = "y ~ `night light` + sqrt(`night light`**2 + 1) + I(x * x)"
    fit, expected = (panelsae.fit("rao_yu", text, data) for text in (formula, "y ~ x + a + b"))
    assert fit.loglik == pytest.approx(expected.loglik)


def test_an_empty_estimate_needs_no_variance():
    data = DIRECT.assign(variance=DIRECT.variance.where(DIRECT.y.notna(), 0))
    assert len(panelsae.fit("rao_yu", "y ~ x", data).estimates) == len(data)


def test_two_periods_do_with_rho_fixed():
    fit = panelsae.fit(RaoYu(rho=0), "y ~ x", DIRECT[DIRECT.period < 3])
    assert fit.parameters["rho"] == 0


def test_panels_seen_once_leave_the_model_without_a_panel_effect():
    fit = panelsae.fit("unit_ar1_panel", "y ~ x", UNITS.assign(panel=UNITS.index))
    assert fit.parameters == panelsae.fit("unit_ar1", "y ~ x", UNITS).parameters
    assert "no panel effect" in fit.notes[-1]


@pytest.mark.parametrize("model", ["unit_ar1", "unit_ar1_panel"])
def test_two_periods_fix_rho_at_zero_and_say_so(model):
    short = UNITS[UNITS.period < 3]
    fit = panelsae.fit(model, "y ~ x", short)
    fixed = panelsae.fit(specification(model, rho=0), "y ~ x", short)
    pd.testing.assert_frame_equal(fit.estimates, fixed.estimates)
    assert "Two periods cannot identify rho, so it is fixed at 0." in fit.notes


def test_one_period_is_the_nested_error_model_and_says_so():
    first = UNITS[UNITS.period == 1]
    fit, nested = (panelsae.fit(model, "y ~ x", first) for model in ("unit_ar1", "nested_error"))
    pd.testing.assert_frame_equal(fit.estimates, nested.estimates)
    assert "no effect over time" in " ".join(fit.notes)
