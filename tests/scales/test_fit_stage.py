"""The scales and the covariates with error, as the pipeline sets them up."""

import io
from contextlib import chdir
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from panelsae import InputError
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.config.model import ModelSettings
from panelsae.config.simulation import SimulationSettings
from panelsae.config.survey import Measure
from panelsae.estimation.earlier_round import from_round
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.task import Task
from panelsae.estimation.user_tables import read_frame, read_replicated
from panelsae.reading.areas import read_areas
from panelsae.runner.plan import make_plan
from panelsae.simulation.scenarios import scenario_contents
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from tests.estimation.tasks import survey_task, with_model
from tests.shared_data import ROOT, shared

MARCH = {"march": {"round": "2015H1"}}


@cache
def susenas():
    contents = scenario_contents(SimulationSettings(scenario="susenas", seed=2))
    codes = {"area": "str", "kode_kab": "str"}
    return {
        name: pd.read_csv(io.BytesIO(content), dtype=codes)
        for name, content in contents
        if name.endswith(".csv")
    }


@cache
def susenas_task(units="unit", covariates=(), tilt=0):
    """`tilt` gives richer households more weight."""
    records = {}
    for period, month in (("2015H1", "03"), ("2015H2", "09")):
        raw = susenas()[f"susenas_2015-{month}.csv"]
        unit = raw["kode_kab"].astype(int) * 1000 + raw["kode_kec"]
        columns = {"area": raw["kode_kab"], "weight": raw["weind"] * raw["kapita"] ** tilt}
        records[period] = pd.DataFrame(columns).assign(
            unit=unit, household=unit * 100 + raw["no_ruta"], y=raw["kapita"], stalls=raw["warung"]
        )
    measure = Measure(kind="mean", variable="y", units=units, unit_covariates=list(covariates))
    table, _ = build_units(records, assign_panels(records, "none"), measure)
    areas = susenas()["areas.csv"].astype({"province": "str"})
    direct = estimate_direct(records, areas, measure, "none").areas
    return Task("y", "mean", [], ModelSettings(), areas, direct, units=table, unit_kind=units)


def relative_errors(table, column):
    cells = table.merge(susenas()["truth.csv"]).query("period == '2015H2'")
    return cells[column] / cells["mean"] - 1


def test_the_march_covariate_and_a_frame_beat_the_direct_estimates(tmp_path):
    susenas()["subdistricts.csv"].to_csv(tmp_path / "frame.csv", index=False)
    frame = {"file": str(tmp_path / "frame.csv"), "read": {"columns": {"weight": "population"}}}
    task = susenas_task(covariates=("stalls",))
    task = with_model(task, name="unit_ar1_me", panel_effect=True, measured=MARCH, frame=frame)
    task = replace(task, frame=read_frame(task.model, task.areas, task.units, "half_yearly"))
    fit = fit_indicator(task)
    errors = relative_errors(fit.predictions, "model")
    assert (errors**2).mean() < 0.7 * (relative_errors(task.direct, "direct") ** 2).mean()
    coefficients = {each.term: each.estimate for each in fit.record.fits[0].coefficients}
    assert coefficients["x_stalls"] == pytest.approx(0.04, abs=0.012)
    assert coefficients["march"] == pytest.approx(1, abs=0.2)
    assert fit.record.fits[0].observations == 2 * (task.units["period"] == "2015H2").sum()
    assert (fit.record.covariates, fit.record.options["scale"]) == (["stalls", "march"], "log")


def test_a_round_gives_the_weighted_mean_of_the_units_that_do_not_return():
    units = pd.DataFrame(
        [
            ("a", "1", "u1", 10, 1),
            ("a", "1", "u2", 20, 3),
            ("a", "1", "u3", 99, 1),
            ("a", "2", "u3", 77, 1),
            ("b", "1", "u4", 50, 1),
            ("b", "2", "u4", 60, 1),
        ],
        columns=["area", "period", "panel", "y", "weight"],
    )
    taken = from_round(units, ["a", "b"], "1", "w", None, "here")
    assert taken.units["panel"].tolist() == ["u3", "u3", "u4", "u4"]
    # Two units estimate their variance as half their squared difference, whatever their weights.
    assert taken.values.iloc[0].tolist() == ["a", 17.5, pytest.approx(50 * (1 + 9) / 16)]
    assert taken.values["w_variance"][1] == np.inf


@pytest.mark.parametrize("name", ["unit_ar1_me", "fay_herriot_me"])
def test_replicates_and_a_variance_column_give_the_same_fit(name, tmp_path):
    truth = susenas()["truth.csv"].groupby("area")["mean"].mean()
    rows = truth.repeat(4).reset_index()
    rows["w"] = np.random.default_rng(0).normal(np.log(rows.pop("mean")), 0.2)
    rows.to_csv(tmp_path / "w.csv", index=False)
    measured = {"w": {"replicates": str(tmp_path / "w.csv")}}
    task = with_model(susenas_task(), name=name, measured=measured)
    replicated = replace(task, replicated=read_replicated(task.model, task.areas, "half_yearly"))
    by_area = rows.groupby("area")["w"]
    auxiliary = pd.DataFrame({"w": by_area.mean(), "W_Variance": by_area.sem() ** 2}).reset_index()
    given = replace(with_model(task, ["w"], name=name), auxiliary=auxiliary)
    first, second = (fit_indicator(each).predictions for each in (replicated, given))
    np.testing.assert_allclose(first[["model", "mse"]], second[["model", "mse"]], rtol=1e-5)


@pytest.mark.parametrize("name", ["unit_ar1_log", "unit_ar1", "nested_error"])
def test_households_count_by_their_weights(name):
    task = with_model(susenas_task("household", tilt=0.5), name=name)
    if name == "unit_ar1":
        task = with_model(task, name=name, rho=0)
    model = fit_indicator(task).predictions["model"].mean()
    assert model == pytest.approx(task.direct["direct"].mean(), rel=0.025)
    assert model > 1.1 * susenas_task().direct["direct"].mean()


@pytest.mark.parametrize("smoothed", [True, False])
@pytest.mark.parametrize("scale", ["log", "logit"])
@pytest.mark.parametrize("name", ["fay_herriot", "rao_yu"])
def test_direct_rates_of_0_and_100_fit_on_any_scale(name, scale, smoothed):
    task = survey_task(quarters=4, mean_rate=1.0, blocks=(2, 6))
    direct = task.direct.copy()
    direct.loc[0, ["direct", "variance", "n", "size"]] = 100, 0, 1, 1
    assert (direct["direct"] == 0).sum() > 10
    task = replace(task, direct=direct, covariance=task.covariance.query("period != '2011Q1'"))
    fit = fit_indicator(with_model(task, name=name, scale=scale, smoothed_variances=smoothed))
    assert fit.predictions["model"].between(0, 100, inclusive="neither").all()
    if smoothed:
        level = np.average(direct["direct"], weights=direct["size"])
        assert fit.predictions["model"].mean() == pytest.approx(level, rel=0.12)


@pytest.mark.parametrize("name", ["unit_ar1_binomial", "unit_ar1_logit"])
def test_the_models_for_rates_publish_percentages(name):
    task = with_model(survey_task(quarters=4), name=name, panel_effect=True)
    fit = fit_indicator(task)
    assert fit.predictions["model"].mean() == pytest.approx(task.direct["direct"].mean(), rel=0.04)
    assert fit.record.method == ("ml" if name == "unit_ar1_binomial" else "reml")


@pytest.mark.parametrize(
    ("covariates", "model", "message"),
    [
        ((), {"name": "unit_ar1_binomial"}, "needs a rate"),
        ((), {"name": "fay_herriot_me", "measured": MARCH}, "sees no units"),
        ((), {"name": "unit_ar1_me", "measured": {"w": {"round": "2014H1"}}}, "no units in 2014H1"),
        (("stalls",), {"name": "unit_ar1_log"}, "need their values in the population"),
    ],
)
def test_settings_that_cannot_work_are_refused(covariates, model, message):
    with pytest.raises(InputError, match=message):
        fit_indicator(with_model(susenas_task(covariates=covariates), **model))


def test_the_eph_example_repairs_the_incomes_of_2020q3():
    raw = pd.read_csv(shared("data/eph/microdata/eph_2020Q3.csv.gz"), sep=";", decimal=",")
    right = raw["ITF"] / raw.groupby(["CODUSU", "NRO_HOGAR"])["ITF"].transform("size")
    with chdir(ROOT / "examples/eph"):
        plan = make_plan(load_config(CONFIG_FILE, {}))
        geography = Geography(read_areas(plan.config.areas.table)["area"].tolist())
        records, _ = clean_period("2020Q3", plan.raw_files["2020Q3"], geography)
    assert raw["IPCF"].mean() > 10 * right.mean()
    np.testing.assert_allclose(np.sort(records["income"]), np.sort(right), atol=0.011)
