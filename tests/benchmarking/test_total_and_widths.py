"""The total's design-based error, and that no interval lacks a width."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.benchmarking.benchmark import benchmark
from panelsae.config.quality import DisclosureRule
from panelsae.config.survey import Measure
from tests.benchmarking.cases import Case, assert_adds_up, edited, make_inputs, row, run
from tests.survey.whole_design import AREAS, estimated, raw_survey, textbook

PERIODS = ["2021Q1", "2021Q2"]
TABLES = ("estimates", "provinces", "totals", "changes", "province_changes", "total_changes")


def from_survey(folder, tables):
    direct = estimated(folder, tables, Measure(kind="mean", variable="income"))
    cells = AREAS[["area"]].merge(pd.DataFrame({"period": PERIODS}), how="cross")
    case = Case(
        AREAS,
        cells.assign(model=6.0, mse=0.3),
        direct.areas,
        direct_provinces=direct.provinces,
        province_covariance=direct.province_covariance,
    )
    return replace(case.inputs, direct_total=direct.total, total_covariance=direct.total_covariance)


def assert_wide(result):
    for name in TABLES:
        table = getattr(result, name)
        assert (table["upper"] - table["lower"] > 1e-3).all(), name


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    tables = raw_survey(3, PERIODS)
    return tables, from_survey(tmp_path_factory.mktemp("survey"), tables)


def test_the_total_and_its_change_have_the_designs_error(survey):
    tables, inputs = survey
    result = benchmark(inputs, "mean")
    (first, a), (second, b) = (textbook(t, t.pay, True, t.h, t.k) for t in tables.values())
    np.testing.assert_allclose(result.totals["estimate"], [first, second])
    np.testing.assert_allclose(result.totals["se"], [np.linalg.norm(a), np.linalg.norm(b)])
    assert result.total_changes["se"][0] == pytest.approx(np.linalg.norm(b.sub(a, fill_value=0)))
    independent = benchmark(replace(inputs, direct_total=None), "mean").totals["se"]
    assert (independent < 0.9 * result.totals["se"]).all()


def test_the_design_says_nothing_of_official_figures(survey):
    _, inputs = survey
    official = inputs.direct_provinces[["province", "period"]].assign(estimate=5.0, se=0.25)
    provinces = (result := benchmark(replace(inputs, official=official), "mean")).provinces
    sizes = provinces.loc[provinces["period"] == PERIODS[0], "denominator"]
    assert result.totals["se"][0] == pytest.approx(0.25 * np.linalg.norm(sizes) / sizes.sum())


def test_a_province_without_sample_adds_its_models_error_to_the_designs(tmp_path):
    tables = raw_survey(3, PERIODS)
    later = tables["2021Q2"] = tables["2021Q2"].query("district < 20")
    result = benchmark(from_survey(tmp_path, tables), "mean")
    other = row(result.provinces, province="2", period="2021Q2")
    last_known = row(result.provinces, province="2", period="2021Q1")["denominator"]
    share = last_known / (last_known + later.w.sum())
    design = np.linalg.norm(textbook(later, later.pay, True, later.h, later.k)[1])
    expected = np.hypot((1 - share) * design, share * other["se"])
    assert result.totals["se"][1] == pytest.approx(expected)


@pytest.mark.parametrize("sample", [{"households": 2}, {"dominance": 0.9}])
def test_a_withheld_provincial_figure_moves_nothing(sample):
    case = edited(make_inputs(), "direct_provinces", "province == '2'", **sample)
    rule = DisclosureRule(minimum_households=3, maximum_dominance=0.7)
    result, other = (
        benchmark(each.inputs, "mean", disclosure=rule)
        for each in (case, edited(case, "direct_provinces", "province == '2'", direct=30.0))
    )
    assert set(result.provinces.query("source == 'model'")["province"]) == {"2"}
    assert [note.code for note in result.record.notes] == ["few_households"]
    assert_adds_up(result.estimates, result.provinces)
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(result, name), getattr(other, name))


def test_a_panel_in_which_nothing_changed_gives_changes_an_error(tmp_path):
    table = raw_survey(3)["2021Q1"]
    result = benchmark(from_survey(tmp_path, dict.fromkeys(PERIODS, table)), "mean")
    assert_wide(result)
    assert result.total_changes["se"][0] == pytest.approx(np.sqrt(2) * result.totals["se"][0])


@pytest.mark.parametrize("mse", [0.0, 1e-29])
def test_a_model_without_error_takes_the_sampling_variance(mse):
    case = make_inputs(unsampled=[("1a", "2020Q1")])
    case = edited(case, "predictions", "area == area", mse=mse, shared_0=0.0, shared_1=0.0)
    result = run(replace(case, error_covariance=None), method="none")
    assert_wide(result)
    typical = result.estimates["model_se"].pow(2).mean()
    assert typical == pytest.approx(case.direct["variance"].mean(), rel=0.1)
    assert "no_model_error" in [note.code for note in result.record.notes]


@pytest.mark.parametrize("se", [0.0, 5e-15])
def test_an_official_figure_is_not_published_as_exact(se):
    case = make_inputs()
    official = case.direct_provinces[["province", "period"]].assign(estimate=8.0, se=se)
    result = run(replace(case, official=official), official="official.csv")
    assert_wide(result)
    provinces = result.provinces
    expected = np.hypot(provinces["model_se"], 8 - provinces["model"])
    np.testing.assert_allclose(provinces["se"], expected)
