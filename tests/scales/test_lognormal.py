import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

import panelsae
from panelsae.models import UnitAr1Log, UnitAr1Me
from panelsae.models.families.lognormal.true_covariate import true_covariate_of
from panelsae.models.inputs.measured import from_replicates
from panelsae.models.inputs.weighting import Weighting
from tests.scales.cases import KEYS, consumption, design, effect_covariance, same


def dense_means(fit, sample, population, further=0.0):
    """Each cell's mean, with every unit outside the sample at its conditional lognormal mean.

    `further` is one more variance for each unit's area.
    """
    parameters, coefficients = fit.parameters, fit.coefficients["estimate"].to_numpy()
    further = pd.Series(further, population.index)

    def covariance(rows):
        extra = same(rows, sample, "area") * further[rows.index].to_numpy()[:, None]
        return effect_covariance(parameters, rows, sample) + extra

    total = covariance(sample) + parameters["sigma2_e"] * np.eye(len(sample))
    gain = np.linalg.solve(total, covariance(population).T).T
    regression = pd.Series(design(population, "x", "w") @ coefficients, population.index)
    mean = regression + gain @ (np.log(sample["y"]) - regression[sample.index])
    variance = effect_covariance(parameters, sample[:1], sample[:1])[0] + further
    variance += parameters["sigma2_e"] - (gain * covariance(population)).sum(axis=1)
    values = np.exp(mean + variance / 2)
    values[sample.index] = sample["y"]
    density = multivariate_normal(regression[sample.index], total).logpdf(np.log(sample["y"]))
    means = values.groupby([population["area"], population["period"]]).mean()
    return means, density - np.log(sample["y"]).sum()


def test_a_frame_gives_the_dense_best_predictor_and_the_density_of_y():
    sample, population = consumption()
    fit = panelsae.fit("unit_ar1_log", "y ~ x + w", sample, population=population)
    means, density = dense_means(fit, sample, population)
    np.testing.assert_allclose(fit.estimates["estimate"], means, rtol=1e-8)
    assert (fit.ml_loglik, fit.likelihood_of) == (pytest.approx(density), "units")


def test_with_error_in_w_it_is_the_dense_predictor_given_the_observed_w():
    sample, population = consumption()
    fit = panelsae.fit("unit_ar1_me", "y ~ x + w", sample, population=population)
    spread, slope = fit.parameters["sigma2_w"], fit.coefficients["estimate"].iloc[-1]
    areas = population.drop_duplicates("area")
    centre = np.average(areas["w"], weights=1 / (spread + areas["w_variance"]))
    assert ((areas["w"] - centre) ** 2 / (spread + areas["w_variance"])).sum() == pytest.approx(19)
    reliability = spread / (spread + population["w_variance"])
    calibrated = population.assign(w=centre + reliability * (population["w"] - centre))
    further = slope**2 * (1 - reliability) * spread
    assert fit.parameters["sigma2_v"] > 0
    means, _ = dense_means(fit, calibrated.loc[sample.index], calibrated, further)
    np.testing.assert_allclose(fit.estimates["estimate"], means, rtol=1e-4)


def test_equal_error_variances_correct_the_slope_and_leave_the_predictions():
    sample, population = consumption(error_variances=(0.08,))
    naive, fit = (
        panelsae.fit(name, "y ~ x + w", sample, population=population)
        for name in ("unit_ar1_log", "unit_ar1_me")
    )
    reliability = 1 - 0.08 / population.groupby("area")["w"].first().var()
    slopes = [each.coefficients["estimate"].iloc[-1] for each in (naive, fit)]
    assert slopes[1] == pytest.approx(slopes[0] / reliability, rel=1e-5)
    np.testing.assert_allclose(fit.estimates["estimate"], naive.estimates["estimate"], rtol=1e-5)


def test_the_papers_predictor_gives_an_unsampled_area_the_average_w():
    sample, population = consumption(error_variances=(0.08,))
    fit = panelsae.fit(UnitAr1Me(predictor="paper"), "y ~ x + w", sample, population=population)
    (intercept, of_x, of_w), parameters = fit.coefficients["estimate"], fit.parameters
    variance = of_w**2 * parameters["sigma2_w"] + parameters["sigma2_e"]
    units = population.query("area == 0 and period == 1")
    logs = intercept + of_x * units["x"] + of_w * population["w"].mean() + variance / 2
    assert fit.estimates["estimate"][0] == pytest.approx(np.exp(logs).mean())


def test_an_infinite_error_variance_means_that_w_is_unknown():
    sample, population = consumption()
    estimates = []
    for value in (0.0, 9.0):
        unknown = population.copy()
        unknown.loc[unknown["area"] == 0, ["w", "w_variance"]] = value, np.inf
        fit = panelsae.fit("unit_ar1_me", "y ~ x + w", sample, population=unknown)
        estimates.append(fit.estimates["estimate"])
    np.testing.assert_allclose(*estimates)


def test_measurements_in_several_periods_are_pooled_where_w_persists():
    rng = np.random.default_rng(0)
    true = rng.normal(size=(400, 1)) + np.zeros(4)
    observed, variance = rng.normal(true, 1), np.ones(true.shape)
    found = true_covariate_of(observed, variance, np.zeros((400, 4, 0)), variance > 0)
    assert np.mean((found.mean - true) ** 2) == pytest.approx(1 / (1 + 4), rel=0.2)
    assert found.covariance[0, 0, 0] == pytest.approx(1 / (1 + 4), rel=0.3)


def test_cell_means_stand_in_for_a_frame_with_a_note():
    sample, population = consumption()
    means = population.groupby(KEYS, as_index=False).mean().assign(N=60)
    framed, fit = (
        panelsae.fit("unit_ar1_log", "y ~ x + w", sample, population=each)
        for each in (population, means)
    )
    ratio = fit.estimates["estimate"] / framed.estimates["estimate"]
    assert ratio.mean() == pytest.approx(1, abs=0.04)
    assert [any("only their means" in n for n in f.notes) for f in (framed, fit)] == [False, True]


def test_a_fully_sampled_cell_is_its_own_mean_without_error():
    sample, population = consumption()
    whole = population.query("area == 0 and period == 1")
    fit = panelsae.fit("unit_ar1_log", "y ~ x", pd.concat([sample, whole]), population=population)
    assert fit.estimates.loc[0, ["estimate", "mse"]].tolist() == pytest.approx(
        [whole["y"].mean(), 0]
    )


def test_weights_undo_a_sample_that_favours_the_rich():
    _, population = consumption(size=600)
    chance = 0.05 + 0.45 * (population.groupby(KEYS)["y"].rank(pct=True))
    drawn = np.random.default_rng(0).random(len(chance)) < chance
    truth = population.groupby(KEYS)["y"].mean().to_numpy()
    weighted, unweighted = (
        panelsae.fit("unit_ar1_log", "y ~ x + w", each[drawn], population=population).estimates
        for each in (population.assign(weight=1 / chance), population)
    )
    assert (weighted["estimate"] / truth).mean() == pytest.approx(1, abs=0.02)
    assert (unweighted["estimate"] / truth).mean() > 1.1


def test_weighting_keeps_the_weighted_mean_its_variance_and_sigma2_e():
    rng = np.random.default_rng(0)
    cell = np.repeat(np.arange(20_000), 4)
    weight, size = np.tile([1.0, 2, 3, 14], 20_000), np.tile([2.0, 1, 5, 1], 20_000)
    weighting, y = Weighting.of(cell, weight, size), rng.normal(0, size**-0.5)
    means = np.bincount(cell, weight * y) / 20
    deviations = weighting.stretched(y) - means[cell]
    np.testing.assert_allclose(np.bincount(cell, weighting.size * deviations), 0, atol=1e-9)
    assert means.var() == pytest.approx(1 / weighting.size[:4].sum(), rel=0.03)
    assert (weighting.size * deviations**2).sum() / 60_000 == pytest.approx(1, rel=0.03)


def test_areas_that_differ_in_inequality_are_noted():
    _, population = consumption(size=600)
    noise = np.random.default_rng(0).normal(0, 0.8, len(population)) * (population["area"] % 2)
    notes = [
        " ".join(panelsae.fit("unit_ar1_log", "y ~ x + w", each).notes)
        for each in (population, population.assign(y=population["y"] * np.exp(noise)))
    ]
    assert ["differs between areas" in text for text in notes] == [False, True]


def test_values_without_a_log_are_counted_and_can_be_shifted_or_left_out():
    sample, _ = consumption()
    low = sample.assign(y=sample["y"] - sample["y"].nsmallest(3).max())
    counted = f"zero or negative in 3 of {len(low)} units"
    with pytest.raises(panelsae.InputError, match=f"(?s){counted}.*shift.*leave_out"):
        panelsae.fit("unit_ar1_log", "y ~ w", low)
    left = panelsae.fit(UnitAr1Log(non_positive="leave_out"), "y ~ w", low)
    assert left.observations == len(low) - 3
    assert counted in left.notes[-1]
    shift = sample["y"].nsmallest(3).max()
    shifted = panelsae.fit(UnitAr1Log(shift=shift), "y ~ w", low).estimates["estimate"]
    original = panelsae.fit("unit_ar1_log", "y ~ w", sample).estimates["estimate"]
    np.testing.assert_allclose(shifted + shift, original)


@pytest.mark.parametrize(
    ("formula", "change", "message"),
    [
        ("y ~ x", {}, "no covariate has a column of error variances"),
        ("y ~ log(w)", {}, "a term by itself"),
        ("y ~ w + w:x", {}, "a term by itself"),
        ("y ~ w", {"w_variance": -1}, "w_variance is negative"),
        ("y ~ w", {"w_variance": np.nan}, "w_variance is missing"),
        ("y ~ w", {"w": lambda d: d["x"]}, "w varies within a cell"),
        ("y ~ w", {"w_variance": lambda d: d["x"]}, "w_variance varies within a cell"),
        ("y ~ w + x", {"x_variance": 1}, "takes one covariate with error"),
    ],
)
def test_an_unusable_covariate_with_error_is_refused(formula, change, message):
    with pytest.raises(panelsae.InputError, match=message):
        panelsae.fit("unit_ar1_me", formula, consumption()[0].assign(**change))


def test_a_covariate_that_is_all_error_is_noted_and_does_no_harm():
    sample = consumption()[0].assign(w_variance=5.0)
    fit, naive = (panelsae.fit(name, "y ~ w", sample) for name in ("unit_ar1_me", "unit_ar1_log"))
    assert any("no more than its errors" in note for note in fit.notes)
    np.testing.assert_allclose(fit.estimates["estimate"], naive.estimates["estimate"], rtol=1e-4)


def test_a_useless_covariate_with_unequal_errors_does_not_inflate_an_unsampled_area():
    sample, population = (
        each.assign(w_variance=np.where(each["area"] % 2, 0.3, 20)) for each in consumption()
    )
    fit, naive = (
        panelsae.fit(name, "y ~ w", sample, population=population).estimates["estimate"]
        for name in ("unit_ar1_me", "unit_ar1_log")
    )
    assert 0.5 < fit[0] / naive[0] < 2


def test_replicates_of_each_kind_give_the_variance_of_a_mean():
    values = np.array([3.0, 8, 4, 9, 1])
    left_out = (values.sum() - values) / 4
    for kind, replicates in (("repeats", values), ("jackknife", left_out)):
        found = from_replicates(pd.DataFrame({"area": "a", "w": replicates}), "w", kind)
        assert found.iloc[0].tolist() == ["a", 5, pytest.approx(values.var(ddof=1) / 5)]
    with pytest.raises(panelsae.InputError, match="only one in b"):
        from_replicates(pd.DataFrame({"area": list("aab"), "w": [1, 2, 3]}), "w")
