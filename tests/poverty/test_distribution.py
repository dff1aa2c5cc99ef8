import json
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.stats import kurtosis, skew

import panelsae
from panelsae.models import UnitAr1Log
from tests.poverty.oracle import census, measures_of
from tests.scales.cases import consumption
from tests.shared_data import shared

LINE = 600


def fitted(frame, sample, model="unit_ar1_log", **arguments):
    return panelsae.fit(model, "y ~ x", sample, population=frame.drop(columns="y"), **arguments)


def wide(table, column="estimate"):
    return table.pivot_table(column, [key for key in ("area", "period") if key in table], "measure")


def truth(frame):
    rows = {
        area: measures_of(own["y"].to_numpy(), own["weight"].to_numpy(), LINE)
        for area, own in frame.groupby("area")
    }
    return pd.DataFrame(rows).T


def test_it_matches_the_r_package_sae():
    folder = shared("reference/poverty")
    expected = pd.read_csv(folder / "expected.csv", index_col="area")
    stated = json.loads((folder / "fit.json").read_text())
    units, frame = (pd.read_csv(folder / name) for name in ("units.csv", "frame.csv.gz"))
    fit = panelsae.fit("unit_ar1_log", "y ~ educated + members", units, population=frame)
    np.testing.assert_allclose(fit.coefficients["estimate"], stated["coefficients"], rtol=1e-4)
    table = fit.distribution(line=stated["line"])
    assert list(table) == ["area", "measure", "estimate", "mse"]
    for measure, tolerance in {
        "headcount": 0.03,
        "gap": 0.03,
        "gini": 0.01,
        "median": 0.01,
    }.items():
        np.testing.assert_allclose(wide(table)[measure], expected[measure], rtol=tolerance)


@pytest.mark.parametrize(("power", "shift"), [(0, 0), (0, 400), (0, -30), (0.4, 0), (0.4, 400)])
def test_it_is_the_mean_of_simulated_censuses(power, shift):
    frame, sample = census(areas=8, size=2000, power=power, shift=shift)
    sample = sample.drop(columns="weight")
    model = UnitAr1Log(shift=shift, box_cox=power, finite_population=False)
    fit = fitted(frame, sample, model)
    found = wide(fit.distribution(LINE, quantiles=[0.1]))
    found["mean"] = fit.estimates["estimate"].to_numpy()

    centre = np.exp(np.log(sample["y"] + shift).mean())
    (intercept, slope), rng = fit.coefficients["estimate"], np.random.default_rng(1)
    between, within = fit.parameters["sigma2_v"], fit.parameters["sigma2_e"]
    relative = (sample["y"] + shift) / centre
    z = np.log(centre) + ((relative**power - 1) / power if power else np.log(relative))
    residuals = z - intercept - slope * sample["x"]
    for area in (0, 7):
        own, residual = frame[frame["area"] == area], residuals[sample["area"] == area]
        gain = between / (between + within / len(residual)) if len(residual) else 0
        mean = intercept + slope * own["x"].to_numpy() + (gain and gain * residual.mean())
        effects = rng.normal(size=300)
        draws = []
        for effect in np.r_[effects, -effects] / np.sqrt(np.mean(effects**2)):
            z = mean + effect * np.sqrt(between * (1 - gain)) - np.log(centre)
            z += rng.normal(0, within**0.5, len(own))
            y = np.maximum(1 + power * z, 0) ** (1 / power) if power else np.exp(z)
            draws.append(measures_of(centre * y - shift, own["weight"].to_numpy(), LINE))
        expected = pd.DataFrame(draws).mean()
        # An income's error goes with its size before the shift.
        size = expected + shift * expected.index.isin(["median", "quantile_0.1", "mean"])
        assert ((found.loc[area] - expected) / size).abs().max(skipna=False) < 0.01


def test_a_census_that_is_all_sampled_gives_its_own_poverty_without_error():
    frame, _ = census(size=30)
    table = fitted(frame, frame).distribution(LINE, ["headcount", "gap", "severity"])
    np.testing.assert_allclose(
        wide(table).values, truth(frame)[wide(table).columns].values, atol=1e-9
    )
    assert (table["mse"] == 0).all()


def test_the_analytic_mse_is_the_true_one():
    errors, stated = [], []
    for seed in range(30):
        frame, sample = census(seed, areas=30, size=400, sampled=20)
        table = fitted(frame, sample).distribution(LINE)
        errors.append((wide(table) - truth(frame)).dropna(axis=1) ** 2)
        stated.append(wide(table, "mse"))
    ratio = pd.concat(stated).mean() / pd.concat(errors).mean()
    assert len(ratio) == 5
    assert ratio.between(0.8, 1.3).all(), ratio


@pytest.mark.parametrize("power", [0, 0.4])
def test_the_bootstrap_agrees_and_is_seeded(power):
    frame, sample = census(areas=25, size=300, power=power)
    model = UnitAr1Log(box_cox=power)
    resampled = fitted(frame, sample, model, mse="bootstrap", replicates=100, seed=3)
    analytic = fitted(frame, sample, model)
    ratio = wide(resampled.distribution(LINE), "mse") / wide(analytic.distribution(LINE), "mse")
    assert ratio.mean().between(0.85, 1.15).all(), ratio.mean()
    assert (resampled.estimates["mse"] / analytic.estimates["mse"]).mean() == pytest.approx(1, 0.15)
    pd.testing.assert_frame_equal(*(resampled.distribution(LINE, "headcount") for _ in range(2)))


def test_areas_that_differ_in_spread_get_a_note_and_honest_errors():
    frame, sample = census(areas=60, size=600, sampled=60, uneven=0.2)
    table = fitted(frame, sample).distribution(measures=["gini"])
    squares = (wide(table)["gini"] - truth(frame)["gini"]) ** 2
    assert table["mse"].mean() == pytest.approx(squares.mean(), rel=0.35)
    assert "spread of incomes differs" in table.attrs["notes"][0]
    assert not fitted(*census()).distribution().attrs["notes"]


def test_leaving_out_the_units_without_income_gets_a_note():
    frame, sample = census(size=100)
    sample = sample.assign(y=sample["y"] * (sample.index % 10 > 0))
    table = fitted(frame, sample, UnitAr1Log(non_positive="leave_out")).distribution(LINE)
    assert any("are too low" in note for note in table.attrs["notes"])


@pytest.mark.parametrize(
    ("option", "value", "tolerance"), [("shift", 500, 100), ("box_cox", 0.35, 0.06)]
)
def test_the_scale_is_found_from_the_data_and_makes_the_residuals_normal(option, value, tolerance):
    frame, sample = census(size=300, sampled=300, **{option.replace("box_cox", "power"): value})
    fit = fitted(frame, sample, UnitAr1Log(**{option: "estimated"}))
    assert fit.parameters[option] == pytest.approx(value, abs=tolerance)
    logs = fitted(frame, sample[sample["y"] > 0])
    assert abs(fit.normality["skewness"]) < 0.1 < 0.3 < abs(logs.normality["skewness"])
    assert fit.normality["normal_fit"] > 0.995 > logs.normality["normal_fit"]
    residuals = logs.residuals["standardised"]
    assert logs.normality["skewness"] == pytest.approx(skew(residuals))
    assert logs.normality["excess_kurtosis"] == pytest.approx(kurtosis(residuals))
    assert fit.free_parameters == logs.free_parameters + 1


def test_a_power_near_zero_is_the_log_and_its_likelihood_compares():
    frame, sample = census()
    sample = sample.drop(columns="weight")
    logs, near = (fitted(frame, sample, UnitAr1Log(box_cox=power)) for power in (0, 1e-6))
    np.testing.assert_allclose(near.estimates["estimate"], logs.estimates["estimate"], rtol=1e-4)
    np.testing.assert_allclose(near.estimates["mse"], logs.estimates["mse"], rtol=0.03)
    assert near.ml_loglik == pytest.approx(logs.ml_loglik, abs=1e-3)


def test_rows_that_count_their_units_are_those_units():
    frame, sample = census()
    frame, sample = (each.assign(x=each["x"].round()) for each in (frame, sample))
    counted = frame.assign(units=1, squared_weights=frame["weight"] ** 2)
    counted = counted.groupby(["area", "x"], as_index=False).sum()
    pd.testing.assert_frame_equal(*(fitted(f, sample).distribution(LINE) for f in (frame, counted)))


@pytest.mark.parametrize("model", ["unit_ar1_log", "unit_ar1_me"])
def test_each_cell_takes_its_own_line(model):
    sample, population = consumption()
    fit = panelsae.fit(model, "y ~ x + w", sample, population=population)
    low, high = sample["y"].quantile([0.2, 0.5])
    lines = fit.estimates[["area", "period"]].assign(line=low)
    lines.loc[::3, "line"] = high
    found, at_low, at_high = (
        fit.distribution(line, ["headcount"]) for line in (lines[::-1], low, high)
    )
    assert list(found) == ["area", "period", "measure", "estimate", "mse"]
    expected = at_low["estimate"].where(lines["line"] == low, at_high["estimate"])
    np.testing.assert_allclose(found["estimate"], expected)
    assert at_high["estimate"].mean() == pytest.approx(50, abs=5)
    with pytest.raises(panelsae.InputError, match="line: it has none for"):
        fit.distribution(lines[1:])
    assert pickle.loads(pickle.dumps(fit)).distribution(low, ["headcount"]).equals(at_low)


def test_what_has_no_distribution_says_why():
    frame, sample = census(size=100)
    fit, means = fitted(frame, sample), frame.groupby("area", as_index=False)[["x", "y"]].mean()
    refused = {
        "needs a frame": lambda: fitted(means, sample).distribution(LINE),
        "have a size": lambda: fitted(frame, sample.assign(size=2)).distribution(LINE),
        "no distribution": lambda: fitted(means, sample, "nested_error").distribution(LINE),
        "positive number": lambda: fit.distribution(-1),
        "gap needs one": lambda: fit.distribution(measures=["gap"]),
        "Did you mean 'gini'": lambda: fit.distribution(measures=["ginni"]),
        "between 0 and 1": lambda: fit.distribution(quantiles=[50]),
    }
    for message, call in refused.items():
        with pytest.raises(panelsae.InputError, match=message):
            call()
