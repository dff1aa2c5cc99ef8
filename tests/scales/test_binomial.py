import json

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit
from scipy.stats import binom

import panelsae
from panelsae.models import UnitAr1Binomial
from tests.scales.cases import counts, design, effect_covariance, same
from tests.shared_data import shared


def test_matches_glmmtmb():
    folder = shared("reference/unit_time")
    population = pd.read_csv(folder / "population.csv").drop(columns="N")
    units = pd.read_csv(folder / "units.csv")
    fit = panelsae.fit("unit_ar1_binomial", "events ~ x1 + x2", units, population=population)
    expected = json.loads((folder / "fit.json").read_text())["binomial"]
    assert fit.method == "ml"
    assert fit.loglik == pytest.approx(expected.pop("loglik"), abs=1e-5)
    coefficients = fit.coefficients.set_index("term")["estimate"].to_dict()
    assert coefficients == pytest.approx(expected.pop("beta"), rel=1e-4)
    assert fit.parameters == pytest.approx(expected, rel=1e-3)
    cells = fit.estimates.merge(pd.read_csv(folder / "expected.csv"))
    assert len(cells) == 27 * 13
    predictor = cells["linear_predictor_binomial"]
    np.testing.assert_allclose(cells["linear_predictor"], predictor, rtol=1e-4)
    np.testing.assert_allclose(cells["estimate"], expit(predictor), rtol=1e-4)


def dense_laplace(units, values):
    """With one random effect for each unit, whose covariance holds all the structure."""
    covariance = effect_covariance(values, units, units)
    covariance += values["sigma2_panel"] * (
        same(units, units, "area") & same(units, units, "panel")
    )
    regression = design(units, "x") @ [values["Intercept"], values["x"]]
    events, trials = units["events"].to_numpy(), units["trials"].to_numpy()
    random = np.zeros(len(units))
    for _ in range(12):
        rate = expit(regression + random)
        weights = trials * rate * (1 - rate)
        system = np.eye(len(units)) + weights[:, None] * covariance
        dual = np.linalg.solve(system, weights * random + events - trials * rate)
        random = covariance @ dual
    penalty = dual @ random + np.linalg.slogdet(system)[1]
    return binom.logpmf(events, trials, rate).sum() - penalty / 2


def test_with_a_panel_effect_it_maximises_the_dense_laplace_likelihood():
    units, _ = counts()
    fit = panelsae.fit(UnitAr1Binomial(panel_effect=True), "events ~ x", units)
    best = {**fit.parameters, **fit.coefficients.set_index("term")["estimate"]}
    assert not fit.optimiser.at_bound
    assert dense_laplace(units, best) == pytest.approx(fit.loglik, abs=1e-6)
    for name, value in best.items():
        up, down = (dense_laplace(units, {**best, name: value + step}) for step in (1e-4, -1e-4))
        assert abs(up - down) / 2e-4 < 5e-3, name
        assert up + down < 2 * fit.loglik + 1e-6, name


def test_the_mean_predictor_is_the_exact_posterior_mean():
    rng = np.random.default_rng(1)
    cells = pd.DataFrame({"area": range(61), "trials": rng.integers(15, 80, 61)})
    cells["events"] = rng.binomial(cells["trials"], expit(rng.normal(-2.7, 0.7, 61)))
    fits = {
        name: panelsae.fit(
            UnitAr1Binomial(predictor=name), "events ~ 1", cells[1:], population=cells[["area"]]
        )
        for name in ("mean", "mode")
    }
    fit, nodes = fits["mean"], np.linspace(-7, 7, 2001)
    rates = expit(fit.coefficients["estimate"][0] + fit.parameters["sigma2_v"] ** 0.5 * nodes)
    likelihood = binom.pmf(cells[["events"]], cells[["trials"]], rates)
    likelihood[0] = 1
    posterior = likelihood * np.exp(-(nodes**2) / 2)
    exact = posterior @ rates / posterior.sum(axis=1)
    np.testing.assert_allclose(fit.estimates["estimate"], exact, rtol=0.02)
    assert fits["mode"].estimates["estimate"][0] < 0.9 * exact[0]


def test_a_rate_with_its_size_is_the_same_as_counts():
    units, _ = counts()
    rates = units.assign(y=100 * units["events"] / units["trials"])
    rates = rates.rename(columns={"trials": "size"})
    as_counts = panelsae.fit("unit_ar1_binomial", "events ~ x", units).estimates
    as_rates = panelsae.fit(UnitAr1Binomial(maximum=100), "y ~ x", rates).estimates
    np.testing.assert_allclose(as_rates["estimate"], 100 * as_counts["estimate"], rtol=1e-6)
    np.testing.assert_allclose(as_rates["mse"], 1e4 * as_counts["mse"], rtol=1e-4)


def test_the_dispersion_finds_counts_that_overstate_their_information():
    units, _ = counts(areas=40)
    model = UnitAr1Binomial(panel_effect=True, dispersion="estimated")
    tripled = units.assign(events=3 * units["events"], trials=3 * units["trials"])
    fit, other = (panelsae.fit(model, "events ~ x", each) for each in (units, tripled))
    assert other.parameters["dispersion"] == pytest.approx(3 * fit.parameters["dispersion"], 1e-3)
    assert 0.7 < fit.parameters["dispersion"] < 1.5
    np.testing.assert_allclose(other.estimates["mse"], fit.estimates["mse"], rtol=1e-2)


def test_a_lasting_error_shrinks_the_area_effects_and_raises_the_mse():
    units, _ = counts()
    plain, lasting = (
        panelsae.fit(UnitAr1Binomial(panel_effect=True, lasting_share=share), "events ~ x", units)
        for share in (0, 0.5)
    )
    assert (lasting.components["area_effect"].abs() < plain.components["area_effect"].abs()).all()
    relative = [(fit.estimates.eval("mse / estimate**2")).mean() for fit in (plain, lasting)]
    assert relative[1] > 1.02 * relative[0]


def test_an_area_without_any_event_gets_a_low_positive_rate():
    units, _ = counts()
    units = units.assign(events=units["events"].where(units["area"] != 3, 0))
    estimates = panelsae.fit("unit_ar1_binomial", "events ~ x", units).estimates
    by_area = estimates.groupby("area")[["estimate", "mse"]].mean()
    assert by_area["estimate"].idxmin() == 3
    assert (by_area.loc[3] > [1e-3, 1e-6]).all()


def test_a_period_without_any_event_is_noted():
    units, _ = counts()
    units = units.assign(events=units["events"].where(units["period"] != 3, 0))
    fit = panelsae.fit(UnitAr1Binomial(predictor="mean"), "events ~ C(period)", units)
    assert any("cannot tell the rate from 0" in note for note in fit.notes)
    rates = fit.estimates.groupby("period")["estimate"].max()
    assert logit(rates[3]) < -10 < logit(rates.drop(3)).min()


def test_no_rate_claims_more_error_than_a_rate_can_have():
    units = counts()[0].assign(trials=1, events=lambda u: (u.index == 40).astype(int))
    model = UnitAr1Binomial(panel_effect=True, predictor="mean")
    estimates = panelsae.fit(model, "events ~ x + C(period)", units).estimates
    furthest = np.maximum(estimates["estimate"], 1 - estimates["estimate"])
    assert (estimates["mse"] <= furthest**2 * (1 + 1e-12)).all()
    assert np.isclose(estimates["mse"], furthest**2).any()


@pytest.mark.parametrize("model", ["unit_ar1_binomial", "unit_ar1_logit"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda u: u.assign(events=u["trials"] + 1), "outside 0 to trials in rows 1, 2"),
        (lambda u: u.assign(events=-u["events"]), "outside 0 to trials"),
        (lambda u: u.assign(events=0), "happens to nobody"),
        (lambda u: u.assign(trials=0), "trials is zero or negative"),
        (lambda u: u.assign(events=u["events"] / u["trials"]), "looks like a rate"),
        (lambda u: u.drop(columns="trials"), "neither a column trials nor a column size"),
        (lambda u: u.rename(columns={"trials": "size"}), "outside 0 to 1 in rows"),
    ],
)
def test_counts_that_cannot_be_are_refused(model, change, message):
    with pytest.raises(panelsae.InputError, match=message):
        panelsae.fit(model, "events ~ x", change(counts()[0]))
