import numpy as np
import pytest
import statsmodels.api as sm
from matplotlib import pyplot

import panelsae
from panelsae.errors import InputError
from tests.models.simulated import direct, units


@pytest.fixture(scope="module")
def fit():
    data, covariance = direct(periods=range(1, 13))
    return panelsae.fit("rao_yu", "y ~ C(period) + x", data, covariance=covariance)


@pytest.fixture(autouse=True)
def no_window():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def test_a_fit_prints_as_a_short_table_with_its_covariates(fit):
    lines = repr(fit).splitlines()
    assert len(lines) <= 26
    assert max(map(len, lines)) <= 80
    assert lines[0] == "rao_yu, fitted by REML, with analytic MSE"
    (printed,) = (line.split() for line in lines if line.startswith("x "))
    slope = fit.coefficients.set_index("term").loc["x"]
    assert list(map(float, printed[1:3])) == pytest.approx(list(slope), rel=1e-3)
    assert "Coefficients: 5 more rows; summary() prints them." in lines
    assert all(term in str(fit.summary()) for term in fit.coefficients["term"])


def test_the_tests_and_intervals_are_those_of_weighted_least_squares():
    data = direct(periods=(1,))[0].dropna().drop(columns="period")
    data["<b>"] = np.cos(np.arange(len(data)))
    fit = panelsae.fit("fay_herriot", "y ~ x + `<b>`", data)
    weights = 1 / (data["variance"] + fit.parameters["sigma2_v"])
    known = sm.WLS(data["y"], sm.add_constant(data[["x", "<b>"]]), weights)
    wanted = known.fit(cov_type="fixed scale", use_t=False)
    table = fit.summary().tables["Coefficients"]
    np.testing.assert_allclose(table["p"], wanted.pvalues, rtol=1e-5)
    np.testing.assert_allclose(table[["lower", "upper"]], wanted.conf_int(), rtol=1e-6)
    assert "&lt;b&gt;" in fit._repr_html_()
    assert "<b>" not in fit._repr_html_()
    assert fit.plot().axes[0].get_title() == "Estimates"


@pytest.mark.parametrize("model", ["state_space", "unit_ar1"])
def test_other_results_print_and_plot_too(model):
    data = direct(areas=6)[0].dropna() if model == "state_space" else units()[0]
    fit = panelsae.fit(model, "y ~ x", data.drop(columns="panel", errors="ignore"))
    assert repr(fit).startswith(f"{model}, fitted by")
    assert len(repr(fit).splitlines()) < 30
    assert len(fit.plot().axes) == 3


@pytest.mark.parametrize(
    ("choice", "rows"),
    [({}, "period == 12"), ({"period": 3}, "period == 3"), ({"area": "A004"}, "area == 'A004'")],
)
def test_the_plot_draws_the_estimates_with_their_intervals(fit, choice, rows):
    axes, wanted = fit.plot(**choice).axes[0], fit.estimates.query(rows)
    key = "period" if "area" in choice else "area"
    wanted = wanted.set_index(wanted[key].astype(str))
    wanted = wanted.loc[[label.get_text() for label in axes.get_xticklabels()]]
    ends = np.array(axes.collections[0].get_segments())[:, :, 1]
    assert len(ends) == len(fit.estimates.query(rows))
    np.testing.assert_allclose(ends.mean(axis=1), wanted["estimate"])
    np.testing.assert_allclose(np.ptp(ends, axis=1), 3.92 * np.sqrt(wanted["mse"]), rtol=1e-4)


def test_a_plot_of_what_the_fit_lacks_is_refused(fit):
    with pytest.raises(InputError, match=r"(?s)no area 'B'.*A000"):
        fit.plot(area="B")
    with pytest.raises(InputError, match="both an area and a period"):
        fit.plot(area="A000", period=1)
