from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy import stats

from panelsae.artifacts.cleaning import Departure
from panelsae.artifacts.survey import RotationReport, UnitsReport, WaveEstimate
from panelsae.config.quality import QualitySettings
from panelsae.quality.brown import standardised_gaps
from panelsae.quality.earlier_stages import InputReports
from panelsae.quality.residuals import summarise_residuals
from tests.benchmarking.cases import edited, make_inputs
from tests.quality.releases import FIT, gate, release, results_of

LARGE = {"1": 20, "2": 12}


def test_browns_diagnostics_are_their_textbook_forms(tmp_path):
    inputs = edited(make_inputs(), "direct", "area == '1a' and period < '2020Q4'", direct=14.0)
    tables, report = release(tmp_path, inputs)
    found, cells = report.indicators["jobless"].diagnostics.overall, tables["estimates"]
    direct, model, a, b = (cells[c] for c in ("direct", "model", "direct_se", "model_se"))

    line, regression = stats.linregress(model, direct), found.bias_regression
    assert [regression.slope, regression.slope_se, regression.intercept_se] == pytest.approx(
        [line.slope, line.stderr, line.intercept_stderr]
    )
    design = np.column_stack([np.ones(len(model)), model])
    away = design @ [line.intercept, line.slope - 1]
    variance = np.sum((direct - model - away) ** 2) / (len(model) - 2)
    wald = stats.f.sf(away @ away / 2 / variance, 2, len(model) - 2)
    assert regression.p_value == pytest.approx(wald, rel=1e-5)

    statistic = np.sum((direct - model) ** 2 / (a**2 + b**2))
    assert found.goodness_of_fit.p_value == pytest.approx(stats.chi2.sf(statistic, len(cells)))

    z = stats.norm.ppf(0.975) / (1 + b / a) * np.sqrt(1 + b**2 / a**2)
    overlap = np.maximum(direct - z * a, model - z * b) <= np.minimum(direct + z * a, model + z * b)
    assert found.interval_overlap.share == pytest.approx(100 * overlap.mean())
    assert overlap.mean() < 1

    means = cells.groupby(["province", "period"]).apply(
        lambda group: np.average(group["model"], weights=group["denominator"])
    )
    stated = tables["provinces"].set_index(["province", "period"])["estimate"]
    assert found.calibration.mean_absolute_gap == pytest.approx(
        100 * (stated - means).abs().mean() / stated.mean()
    )


def test_precision_shrinkage_and_adjustment_describe_the_published_figures(tmp_path):
    tables, report = release(tmp_path, make_inputs(["2021"], LARGE))
    found, cells = report.indicators["jobless"].diagnostics, tables["estimates"]
    assert found.precision.estimate_rse.median == pytest.approx(cells["rse"].median())
    assert found.shrinkage.ratio == pytest.approx(cells["model"].std() / cells["direct"].std())
    assert found.adjustment.mean_absolute == pytest.approx(
        (cells["estimate"] - cells["model"]).abs().mean(), rel=1e-5
    )
    assert (len(found.effects.time), found.effects.area) == (32, [])


def test_a_zero_rate_is_judged_on_a_binomial_variance():
    cell = {"direct": 0.0, "direct_se": 0.0, "model": 10.0, "model_se": 4.0, "size": 100.0}
    assert standardised_gaps(pd.DataFrame([cell]), "rate")[0] == pytest.approx(-10 / 5)
    assert standardised_gaps(pd.DataFrame([cell]), "mean").isna().all()


@pytest.mark.parametrize("minimum", [0, 10])
def test_no_persons_residual_is_published(minimum):
    values = np.random.default_rng(0).normal(size=60)
    persons = pd.DataFrame({"area": "1", "period": "2021", "fitted": 3.0, "standardised": values})
    found = summarise_residuals(persons, persons[:1], minimum)
    shown = [point.y for point in found.normal_plot] + [band.mean for band in found.by_fitted]
    assert not np.isclose(np.array(shown)[:, None], values, atol=1e-9, rtol=0).any()
    assert min(band.count for band in found.by_fitted) >= max(minimum, 5)
    assert found.skewness == pytest.approx(stats.skew(values))
    assert found.excess_kurtosis == pytest.approx(stats.kurtosis(values))


def test_a_healthy_fit_passes_however_small(tmp_path):
    for seed in range(4):
        _, report = release(tmp_path, make_inputs(["2021"], {"1": 3}, seed=seed))
        assert not report.draft


@pytest.mark.parametrize(
    ("code", "table", "values"),
    [
        ("goodness_of_fit", "predictions", {"model": 14.0}),
        ("interval_overlap", "predictions", {"model": 14.0}),
        ("calibration", "direct_provinces", {"direct": 0.08}),
    ],
)
def test_a_fault_in_the_latest_period_alone_makes_a_draft(tmp_path, code, table, values):
    inputs = make_inputs(sizes=LARGE)
    assert {each.status for each in release(tmp_path, inputs)[1].gates} == {"pass"}
    _, report = release(tmp_path, edited(inputs, table, "period == '2021Q2'", **values))
    assert (gate(report, code).status, gate(report, code).period) == ("fail", "2021Q2")
    assert report.draft


def test_a_model_that_claims_no_error_makes_a_draft(tmp_path):
    inputs = edited(make_inputs(), "predictions", "mse > 0", mse=0.0)
    assert gate(release(tmp_path, inputs)[1], "zero_errors").status == "fail"


def test_a_model_far_less_precise_than_the_survey_makes_a_draft(tmp_path):
    inputs = edited(make_inputs(), "predictions", "mse > 0", mse=50.0)
    assert gate(release(tmp_path, inputs)[1], "precision").status == "fail"


def test_a_release_period_without_sample_makes_a_draft(tmp_path):
    holes = [(area, "2021Q2") for area in make_inputs().areas["area"]]
    _, report = release(tmp_path, make_inputs(unsampled=holes))
    assert gate(report, "unsampled_share").status == "fail"


def test_gates_follow_the_config(tmp_path):
    gates = {"goodness_of_fit": {"fail": 0.01}, "precision": {"warn": 0.1}, "calibration": False}
    _, report = release(tmp_path, make_inputs(), gates=gates)
    fit = gate(report, "goodness_of_fit")
    assert (fit.status, fit.within_chance, fit.warn) == ("pass", True, 1.5)
    assert (gate(report, "precision").status, report.draft) == ("warn", False)
    assert "calibration" not in {each.code for each in report.gates}
    _, report = release(tmp_path, make_inputs(), gates={**gates, "significance": 1})
    assert report.draft
    assert "above the limit of 0.01" in gate(report, "goodness_of_fit").reason


def test_settings_survive_their_own_dump_and_refuse_nonsense():
    settings = QualitySettings(gates={"calibration": False, "precision": {"fail": 2}})
    assert QualitySettings(**settings.model_dump()) == settings
    for bad in ({"caution_rse": 60}, {"gates": {"precison": False}}):
        with pytest.raises(ValidationError):
            QualitySettings(**bad)


def test_residuals_that_run_along_the_map_warn(tmp_path):
    inputs = make_inputs(["2021"], {"1": 20})
    codes = list(inputs.areas["area"])
    neighbours = pd.DataFrame(
        {"area": codes[1:] + codes[:-1], "neighbour": codes[:-1] + codes[1:], "weight": 1.0}
    )
    _, report = release(tmp_path, inputs, neighbours=neighbours)
    assert gate(report, "residual_autocorrelation").status == "pass"
    trend = inputs.predictions["model"].to_numpy() + np.linspace(-2, 2, 20)
    inputs = edited(inputs, "direct", "n > 0", direct=trend)
    _, report = release(tmp_path, inputs, neighbours=neighbours)
    assert gate(report, "residual_autocorrelation").status == "warn"


def test_the_earlier_stages_reports_reach_the_record(tmp_path):
    inputs = make_inputs()
    units = UnitsReport.model_construct(
        unit="panel",
        persons=[],
        by_wave=[WaveEstimate(wave=1, n=500, estimate=9, difference=1, se=0.3)],
        notes=["From the units."],
    )
    results = replace(
        results_of(inputs), units=units, fit=FIT.model_copy(update={"notes": ["From the fit."]})
    )
    overlap = {"period": "2020Q2", "lag": 1, "found": 30, "expected": 75}
    reports = InputReports(
        departures=[Departure(period="2020Q3", kind="level", found=9, message="From cleaning.")],
        rotation=RotationReport(scheme="4", source="wave", overlap_by_period=[overlap]),
    )
    _, report = release(tmp_path, inputs, results={"x": results}, reports=reports)
    assert [warning.stage for warning in report.warnings] == ["cleaning", "survey", "fit"]
    assert report.warnings[0].numbers == {"found": 9}
    assert report.indicators["x"].diagnostics.waves[0].index == 112.5
    assert (gate(report, "rotation_overlap").value, report.draft) == (45, False)
