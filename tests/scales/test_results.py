"""What every model's result must satisfy."""

import numpy as np
import pytest

import panelsae
from panelsae.models import FayHerriotMe, UnitAr1Binomial, UnitAr1Log, UnitAr1Logit, UnitAr1Me
from tests.scales.cases import consumption, counts
from tests.scales.test_area_level import estimates_with_error

CASES = {
    "binomial": lambda: (
        UnitAr1Binomial(panel_effect=True, predictor="mean", lasting_share=0.2),
        "events ~ x",
        *counts(areas=25, periods=4),
    ),
    "logit": lambda: (UnitAr1Logit(panel_effect=True), "events ~ x", *counts(areas=25, periods=4)),
    "log": lambda: (UnitAr1Log(), "y ~ x + w", *consumption()),
    "me": lambda: (UnitAr1Me(), "y ~ x + w", *consumption()),
    "area": lambda: (
        FayHerriotMe(scale="log"),
        "y ~ x",
        estimates_with_error(80)[0].query("y > 3"),
        None,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_result_is_coherent_and_the_bootstrap_agrees_cell_by_cell(case):
    model, formula, data, population = CASES[case]()
    fit = panelsae.fit(model, formula, data, population=population)
    parts = fit.components[["regression", "area_effect", "time_effect", "other"]]
    assert parts["other"].abs().mean() < 0.1 * fit.estimates["estimate"].mean()
    assert fit.residuals["standardised"].std() == pytest.approx(1, abs=0.15)
    own = fit.error.within - fit.error.shared @ fit.error.shared.mT
    assert np.linalg.eigvalsh(own).min() > 0

    shuffled = data.sample(frac=1, random_state=0)
    resampled = panelsae.fit(
        model, formula, shuffled, population=population, mse="bootstrap", replicates=150
    ).estimates
    np.testing.assert_allclose(resampled["estimate"], fit.estimates["estimate"], rtol=1e-4)
    ratios = np.log(resampled["mse"] / fit.estimates["mse"])
    assert abs(ratios.mean()) < 0.2
    assert ratios.std() < 0.3


@pytest.mark.parametrize("case", ["binomial", "logit", "log", "me"])
@pytest.mark.parametrize(("periods", "note"), [(1, "With one period"), (2, "Two periods")])
def test_one_or_two_periods_fit_what_they_identify(case, periods, note):
    model, formula, data, population = CASES[case]()
    data, population = (each[each["period"] <= periods] for each in (data, population))
    fit = panelsae.fit(model, formula, data, population=population)
    assert any(note in each for each in fit.notes)
    assert fit.parameters.get("rho") == (0 if periods == 2 else None)
    relative = fit.estimates.eval("mse / estimate**2").groupby(fit.estimates["sampled"]).mean()
    assert relative[False] > relative[True]
