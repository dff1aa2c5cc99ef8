import numpy as np
import pandas as pd
import pytest

from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Measure
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.model_choice import specify
from panelsae.estimation.poverty import fit_measures, with_notes_of
from panelsae.estimation.task import Task
from panelsae.survey.direct import estimate_direct
from panelsae.survey.income_units import build_income_units
from tests.documents.made_up import publication
from tests.documents.test_findings import told
from tests.scales.test_fit_stage import susenas
from tests.survey.small_survey import AREAS, small_sample


@pytest.mark.parametrize("mse", ["analytic", "bootstrap"])
def test_a_covariate_from_whole_psus_of_march_maps_the_true_poverty(tmp_path, mse):
    files, names = susenas(), {"kode_kab": "area", "kode_kec": "psu", "weind": "weight"}
    records = {
        period: files[f"susenas_2015-{month}.csv"].rename(columns=names).astype({"area": "str"})
        for period, month in (("2015H1", "03"), ("2015H2", "09"))
    }
    files["poverty_lines.csv"].to_csv(tmp_path / "lines.csv", index=False)
    measure = Measure(kind="poverty", variable="kapita", line=str(tmp_path / "lines.csv"))
    areas = files["areas.csv"].astype({"area": "str", "province": "str"})
    direct = estimate_direct(records, areas, Measure(kind="mean", variable="kapita"), "none").areas
    units, _ = build_income_units(records, measure)
    measured = {"march": {"round": "2015H1"}}
    model = ModelSettings(name="unit_ar1_me", measured=measured, mse=mse, replicates=30)
    task = Task("poverty", "mean", [], model, areas, direct, units=units, unit_kind="person")
    fit = fit_measures(task, {"poverty": measure})["poverty"]
    repeated = 2 * len(records["2015H2"])
    assert (fit.record.fits[0].observations, fit.record.mse_method) == (repeated, mse)
    assert with_notes_of("rate", fit.record) == fit.record
    assert "too short" in with_notes_of("gini", fit.record).notes[-1]
    cells = fit.predictions.merge(files["truth.csv"].astype({"area": "str"}))
    squares = (cells["model"] - cells["headcount"]) ** 2
    assert squares.mean() < 0.4 * cells["headcount"].var()
    assert 0.6 < cells["mse"].mean() / squares.mean() < 2


@pytest.mark.parametrize("from_table", [False, True])
def test_a_gini_of_provinces_is_never_the_mean_of_their_areas(from_table):
    areas = pd.concat([AREAS, pd.DataFrame({"area": ["e"], "province": "R"})], ignore_index=True)
    measure = Measure(kind="gini", variable="income")
    direct = estimate_direct({"2021": small_sample()}, areas, measure, "none")
    fit = fit_indicator(Task("gini", "mean", [], ModelSettings(), areas, direct.areas))
    total = direct.total[:0] if from_table else direct.total
    inputs = BenchmarkInputs(
        areas, fit.prediction, direct.areas, direct.provinces, direct_total=total
    )
    found = benchmark(inputs, "gini", statistic=measure.statistic)
    np.testing.assert_allclose(found.estimates["estimate"], fit.predictions["model"])
    expected = [*direct.provinces["direct"], np.nan, *direct.total["direct"]]
    published = [*found.provinces["estimate"], *found.totals["estimate"]]
    np.testing.assert_allclose(published, [np.nan] * 4 if from_table else expected)


def medians(growth):
    rng, areas = (
        np.random.default_rng(0),
        pd.DataFrame({"area": list("abcdefghij"), "province": "P"}),
    )
    cells = areas[["area"]].merge(pd.Series(["2020", "2021", "2022"], name="period"), how="cross")
    level = 1000 * growth ** (cells["period"].astype(int) - 2020) * rng.lognormal(0, 0.1, 30)
    return areas, cells.assign(direct=level, variance=(0.1 * level) ** 2, n=30, size=30.0)


@pytest.mark.parametrize(
    ("growth", "scale", "warns"),
    [(1.6, "linear", True), (1.6, "log", False), (1.1, "linear", False)],
)
def test_inflation_on_the_linear_scale_gets_a_note(growth, scale, warns):
    model = ModelSettings(name="rao_yu", scale=scale)
    _, notes = specify(Task("median", "mean", [], model, *medians(growth)))
    assert any("inflation" in note for note in notes) == warns


def test_one_wild_variance_does_not_raise_every_area_on_the_log_scale():
    areas, direct = medians(1.0)
    direct.loc[0, "variance"] *= 3000
    task = Task("top", "mean", [], ModelSettings(name="rao_yu", scale="log"), areas, direct)
    found = fit_indicator(task).predictions.query("period == '2020'")
    assert found["model"].mean() == pytest.approx(1000, rel=0.1)


def test_no_district_is_called_the_highest_among_equals():
    made_up = publication(names=list("ABCDEFGHIJ"))
    assert "highest in" in told(made_up)
    estimates = made_up.tables["estimates"]
    estimates["estimate"] = 3.1 + 1e-6 * np.arange(len(estimates))
    assert "highest in" not in told(made_up)
