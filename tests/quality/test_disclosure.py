from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.estimation import Break, Contradiction, GroupFit
from panelsae.quality.flags import flag_aggregates
from tests.benchmarking.cases import PERIODS, edited, make_inputs, row
from tests.documents.made_up import quality_report
from tests.quality.releases import FIT, assert_changes_follow_levels, release, results_of

CELL = {"area": "1b", "period": "2020Q3"}
AT_CELL = "area == '1b' and period == '2020Q3'"
ALONE = "area == '10a' and period == '2020Q3'"


def hidden(tables, column):
    estimates = tables["estimates"]
    return estimates.loc[estimates[column].isna(), ["area", "period"]].to_numpy().tolist()


def small_cell(periods=PERIODS):
    inputs = edited(make_inputs(periods), "direct", AT_CELL, n=9)
    return edited(inputs, "direct", "area == '1d'", n=20)


def test_no_statistic_depends_on_the_figure_that_covers_another(tmp_path):
    """With the model and the provinces held fixed, any trace of it would show as a difference."""
    inputs, cover = small_cell(), "area == '1d' and period == '2020Q3'"
    tables, report = release(tmp_path, inputs)
    assert hidden(tables, "direct") == [["1b", "2020Q3"], ["1d", "2020Q3"]]
    other = edited(inputs, "direct", cover, direct=77.0, variance=9.0)
    other = edited(other, "predictions", f"({cover}) or ({AT_CELL})", time_effect=5.0)
    assert release(tmp_path, other)[1] == report


def test_no_break_or_contradiction_tells_of_a_small_sample_or_its_cover(tmp_path):
    inputs, areas = small_cell(), ("1a", "1b", "1d")
    breaks = [Break(area=a, period="2020Q2", probability=0.9, direction="rise") for a in areas]
    far = [
        Contradiction(area=area, period=period, direction="above")
        for area in areas
        for period in ("2020Q2", "2020Q3")
    ]
    fit = FIT.model_copy(update={"breaks": breaks, "contradictions": far})
    results = {"jobless": replace(results_of(inputs), fit=fit)}
    published = release(tmp_path, inputs, results=results)[1].indicators["jobless"].fit
    assert published.breaks == breaks[:1]
    assert published.contradictions == [*far[:3], far[4]]


def test_the_run_warns_of_new_surprises_but_not_of_a_withheld_one(tmp_path):
    inputs, now = small_cell(), PERIODS[-1]
    chances = [("1a", now, 1), ("1b", now, 1), ("1c", now, 0.9), ("2a", "2020Q2", 1)]
    breaks = [Break(area=a, period=t, probability=p, direction="rise") for a, t, p in chances]
    far = [Contradiction(area="2b", period=now, direction="above")]
    fit = FIT.model_copy(update={"breaks": breaks, "contradictions": far})
    results = {"jobless": replace(results_of(inputs), fit=fit)}
    warnings = release(tmp_path, inputs, results=results)[1].warnings
    (found,) = (each for each in warnings if each.stage == "fit")
    assert f"in {now} are far from what the model expected: 1a, 2b." in found.reason


def test_effects_and_residuals_that_offset_a_withheld_cells_are_not_shown(tmp_path):
    inputs = small_cell()
    on_units = results_of(inputs)
    on_units = replace(on_units, residuals=pd.concat([on_units.residuals] * 2))
    results = {"areas": results_of(inputs), "units": on_units}
    covered, bare = (
        release(tmp_path, inputs, results=results, protect_by_difference=protect)[1].indicators
        for protect in (True, False)
    )
    assert [each.diagnostics.effects.time for each in covered.values()] == [[], []]
    assert covered["units"].diagnostics.residuals.count == 2 * (len(inputs.direct) - 2)
    assert covered["areas"].diagnostics.residuals is bare["units"].diagnostics.residuals is None


def test_no_statistic_depends_on_a_suppressed_figure(tmp_path):
    inputs = edited(make_inputs(), "predictions", AT_CELL, mse=49.0)
    other = edited(inputs, "direct", AT_CELL, direct=77.0, variance=5.0)
    first, second = (
        release(tmp_path, each, suppress_rse=50)[1].indicators["jobless"].diagnostics
        for each in (inputs, other)
    )
    assert first.overall.bias_regression == second.overall.bias_regression
    assert first.model_dump(exclude={"overall"}) == second.model_dump(exclude={"overall"})


def test_a_dominant_household_is_covered_by_an_area_large_enough(tmp_path):
    inputs = make_inputs(["2021"], {"1": 4})
    direct = inputs.direct.assign(
        n=[50, 40, 60, 70],
        direct=8.0,
        denominator=[1000.0, 100, 500, 9000],
        dominance=[0.9, 0.1, 0.1, 0.1],
    )
    inputs = replace(inputs, direct=direct)
    tables, _ = release(tmp_path, inputs, results={"x": results_of(inputs, kind="mean")})
    # With 1b the household still gives 900 of 1100; with 1c, 900 of 1500.
    assert hidden(tables, "direct") == [["1a", "2021"], ["1c", "2021"]]


def test_a_cover_is_not_a_figure_that_readers_already_have(tmp_path):
    previous = release(tmp_path, small_cell(PERIODS[:5]))
    corrected = edited(small_cell(), "direct", "area == '1e'", n=15)
    tables, _ = release(tmp_path, corrected, previous)
    assert hidden(tables, "direct") == hidden(previous[0], "direct")


@pytest.mark.parametrize("model", [30.0, 29.0])
def test_a_model_figure_that_repeats_a_withheld_one_is_suppressed(tmp_path, model):
    inputs = edited(small_cell(), "direct", AT_CELL, direct=30.0)
    tables, _ = release(tmp_path, edited(inputs, "predictions", AT_CELL, model=model))
    assert (
        hidden(tables, "model") == hidden(tables, "count") == [["1b", "2020Q3"], ["1d", "2020Q3"]]
    )
    assert tables["provinces"]["estimate"].notna().all()
    assert_changes_follow_levels(tables)
    tables, _ = release(tmp_path, edited(inputs, "predictions", AT_CELL, model=19.0))
    assert hidden(tables, "estimate") == []


def test_a_province_of_one_small_area_and_its_total_go_with_it(tmp_path):
    inputs = edited(make_inputs(), "direct", ALONE, n=9, direct=30.0)
    inputs = edited(inputs, "direct_provinces", "province == '10' and period == '2020Q3'", n=9)
    tables, report = release(tmp_path, edited(inputs, "predictions", ALONE, model=30.0))
    for name in ("provinces", "totals"):
        flags = flag_aggregates(tables[name], report)
        assert list(tables[name].loc[flags == "suppressed", "period"]) == ["2020Q3"]
        assert tables[name].loc[flags == "suppressed", ["estimate", "count"]].isna().all(axis=None)
    assert_changes_follow_levels(tables)


def test_what_an_earlier_rule_let_through_is_not_repeated(tmp_path):
    def survey(periods):
        inputs = edited(make_inputs(periods), "direct", "province == '2'", n=3)
        return edited(inputs, "direct_provinces", "province == '2'", n=9)

    previous = release(tmp_path, survey(PERIODS[:5]), minimum_respondents=0)
    tables, report = release(tmp_path, survey(PERIODS), previous, revisions="keep")
    for name in ("estimates", "provinces"):
        assert tables[name].query("province == '2' and period < '2021Q2'")["estimate"].isna().all()
    revisions = tables["revisions"].query("area in ['2a', '2b', '2c']")
    assert revisions[["previous", "previous_se", "revised", "revision"]].isna().all(axis=None)
    assert (
        report.indicators["jobless"].history.newly_withheld == 15 + 5 + 5
    )  # with the levels above


@pytest.mark.parametrize("noisy", ["before", "now"])
@pytest.mark.parametrize("policy", ["revise", "keep"])
def test_revisions_show_no_figure_that_the_release_suppresses(tmp_path, noisy, policy):
    surveys = {"before": make_inputs(PERIODS[:5]), "now": make_inputs()}
    surveys[noisy] = edited(surveys[noisy], "predictions", AT_CELL, mse=49.0)
    previous = release(tmp_path, surveys["before"], suppress_rse=50)
    tables, _ = release(tmp_path, surveys["now"], previous, suppress_rse=50, revisions=policy)
    suppressed = (noisy, policy) in [("now", "revise"), ("before", "keep")]
    assert (row(tables["estimates"], **CELL)["flag"] == "suppressed") == suppressed
    shown = row(tables["revisions"], **CELL)[["previous", "previous_se", "revised", "revision"]]
    assert shown.isna().all() == suppressed


def test_coefficients_that_would_give_a_withheld_figure_back_are_withheld(tmp_path):
    group = quality_report({"x": "rate"}, "2021", False).indicators["x"].fit.fits[0]
    fits = [GroupFit(**dict(group) | {"province": code}) for code in ("1", "2")]
    inputs = small_cell()
    results = replace(results_of(inputs), fit=FIT.model_copy(update={"fits": fits}))

    def published(results):
        report = release(tmp_path, inputs, results={"x": results})[1]
        return report.indicators["x"].fit.fits, [each.code for each in report.warnings]

    (small, large), warnings = published(results)
    assert (small.coefficients, small.ml_loglik, large) == ([], -1230, fits[1])
    assert warnings == ["coefficients_withheld"]
    on_units = replace(results, residuals=pd.concat([results.residuals] * 2))
    assert published(on_units) == ([small, large], warnings)
    # The small cell out of the fit is not enough: its cover's figure would give it by difference.
    left_out = edited(inputs, "predictions", AT_CELL, sampled=False)
    assert published(replace(results, predictions=left_out.predictions))[1] == warnings
    neither = edited(left_out, "predictions", "area == '1d'", sampled=False)
    assert published(replace(results, predictions=neither.predictions)) == (fits, [])


def test_a_rate_of_0_or_100_from_a_small_sample_is_never_reliable(tmp_path):
    inputs = make_inputs(["2021"], {"1": 6})
    rates = [100, 99.8, 0.2, 0, 99.8, 97]
    inputs = edited(inputs, "direct", "n > 0", n=[40, 40, 40, 40, 900, 40])
    inputs = edited(inputs, "predictions", "mse > 0", model=rates, mse=1e-4)
    tables, _ = release(tmp_path, inputs, results={"x": results_of(inputs, method="none")})
    assert " ".join(tables["estimates"]["flag"]) == (
        "caution caution caution unreliable reliable reliable"
    )


def test_provinces_and_the_total_are_flagged_by_the_areas_limits():
    nan, report = np.nan, quality_report({"x": "rate"}, "2021", False)
    rows = [
        (8, 2, 500, "survey", "reliable"),
        (8, 3, 500, "survey", "caution"),
        (8, 5, 500, "survey", "unreliable"),
        (100, 4, 30, "survey", "caution"),
        (8, nan, nan, "official", "reliable"),
        (8, 1, 0, "model", "no_sample"),
        (nan, nan, 9, "model", "suppressed"),
        (nan, nan, 0, "none", ""),
    ]
    table = pd.DataFrame(rows, columns=["estimate", "se", "n", "source", "expected"])
    table = table.assign(indicator="x", period="2021", rse=100 * table["se"] / table["estimate"])
    assert list(flag_aggregates(table, report)) == list(table["expected"])
    totals = table.drop(columns=["n", "source"]).iloc[[0, 1, 2, 3, 7]]
    assert list(flag_aggregates(totals, report)) == list(totals["expected"])
