"""Seasonally adjusted tables, and what the documents make of them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.quality import SeriesBreak
from panelsae.artifacts.survey import UnitsReport
from panelsae.documents.area_tables import latest_table
from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.news import findings, key_figures
from panelsae.documents.sdmx import write_sdmx
from panelsae.errors import InputError
from panelsae.periods import period_range, too_short_for_seasons
from panelsae.quality.seasons.structural import find_seasons
from panelsae.runner.plan import make_plan
from tests.benchmarking.cases import aggregate, edited, make_inputs, pairs, row
from tests.cleaning.test_discovery import config, touch
from tests.documents.test_history import contents_of
from tests.quality.releases import release, results_of

PERIODS = period_range("2018Q1", "2022Q4")
FACTORS = {"1": 1.3, "2": 0.9, "3": 1.05, "4": 0.8}
ADJUSTED = {"seasonal": ["jobless"]}


def with_seasons(periods=PERIODS, factors=FACTORS, shock=lambda periods: 1, **options):
    case = make_inputs(periods, spread=0.4, **options)

    def times(table, column):
        factor = table["period"].str[-1].map(factors) * shock(table["period"])
        return table.assign(**{column: table[column] * factor})

    direct = times(case.direct, "direct")
    provinces = aggregate(direct)
    return replace(
        case,
        predictions=times(case.predictions, "model"),
        direct=direct,
        direct_provinces=provinces,
        province_covariance=pairs(provinces, "province", "variance", 0.5),
    )


@pytest.fixture(scope="module")
def adjusted(tmp_path_factory):
    return release(tmp_path_factory.mktemp("seasons"), with_seasons(), context=ADJUSTED)


def assert_adds_up(tables):
    seasonal = tables["seasonal"].set_index(["level", "code", "period"])["estimate"]
    for table, level, above in (
        ("estimates", "area", "province"),
        ("provinces", "province", "total"),
    ):
        rows = tables[table].assign(total="total")
        rows["mass"] = rows.join(seasonal[level].rename("x"), on=[level, "period"]).eval(
            "x * denominator"
        )
        sums = rows.groupby([above, "period"])[["mass", "denominator"]].sum()
        stated = seasonal[above].reindex(sums.index)
        np.testing.assert_allclose(sums["mass"] / sums["denominator"], stated, rtol=1e-6)


def assert_changes_follow(tables):
    figures = tables["seasonal"].set_index(["level", "code", "period"])["estimate"]
    changes = tables["seasonal_changes"]
    now, base = (
        figures.reindex(changes.set_index(["level", "code", end]).index).to_numpy()
        for end in ("period", "base_period")
    )
    np.testing.assert_allclose(changes["change"], now - base, atol=1e-6)


def test_the_pattern_is_gone_and_the_figures_add_up(adjusted):
    tables, report = adjusted
    by_quarter = tables["seasonal"].assign(quarter=lambda rows: rows["period"].str[-1])
    means = by_quarter.groupby(["level", "quarter"])[["unadjusted", "estimate"]].mean()
    ranges = means.groupby("level").agg(np.ptp)
    assert (ranges["unadjusted"] > 3.5).all()
    assert (ranges["estimate"] < 0.2).all()
    assert report.indicators["jobless"].seasonal.p_value < 1e-6
    assert_adds_up(tables)
    assert_changes_follow(tables)


@pytest.mark.parametrize(("level", "scale"), [(800.0, "log"), (0.0, "linear")])
def test_means_are_adjusted_too(tmp_path, level, scale):
    inputs = with_seasons(level=level)
    results = {"jobless": results_of(inputs, kind="mean", method="difference")}
    tables, report = release(tmp_path, inputs, results=results, context=ADJUSTED)
    assert report.indicators["jobless"].seasonal.scale == scale
    assert tables["seasonal"]["se"].gt(0).all()


def test_adjusted_totals_are_sums(tmp_path):
    inputs = with_seasons()
    results = {"jobless": results_of(inputs, kind="total")}
    tables, _ = release(tmp_path, inputs, results=results, context=ADJUSTED)
    sums = tables["seasonal"].groupby(["period", "level"])["estimate"].sum().unstack()
    np.testing.assert_allclose(sums[["area", "province"]], sums[["total", "total"]], rtol=1e-6)


def test_a_window_repeats_the_adjusted_figures_before_it(tmp_path, adjusted):
    inputs = with_seasons([*PERIODS[2:], "2023Q1"], seed=1)
    tables, _ = release(tmp_path, inputs, adjusted, context=ADJUSTED | {"window_start": PERIODS[2]})
    assert len(tables["seasonal"].merge(adjusted[0]["seasonal"])) == 2 * (9 + 3 + 1)
    assert len(tables["seasonal_changes"]) == (20 + 17) * (9 + 3 + 1)
    assert_changes_follow(tables)


def test_a_series_without_seasons_draws_a_warning(tmp_path):
    inputs = with_seasons(factors=dict.fromkeys(FACTORS, 1))
    _, report = release(tmp_path, inputs, context=ADJUSTED)
    assert "no_seasons" in [each.code for each in report.warnings]


def test_a_withheld_figure_moves_no_adjusted_one(tmp_path):
    def published(direct):
        where = "province == '10' and period == '2020Q2'"
        inputs = edited(with_seasons(), "direct", where, n=4, direct=direct)
        inputs = edited(inputs, "direct_provinces", where, n=4, direct=direct)
        inputs = edited(inputs, "predictions", "area == '10a' and period == '2020Q2'", model=direct)
        return release(tmp_path, inputs, context=ADJUSTED)[0]

    tables = published(7.0)
    hidden = row(tables["seasonal"], level="area", code="10a", period="2020Q2")
    assert hidden["flag"] == "suppressed"
    assert hidden[["unadjusted", "estimate", "se", "lower", "upper"]].isna().all()
    assert_changes_follow(tables)
    pd.testing.assert_series_equal(
        tables["seasonal"]["estimate"], published(30.0)["seasonal"]["estimate"]
    )


def test_no_change_is_taken_across_a_break(tmp_path):
    inputs = with_seasons()
    results = {
        "jobless": replace(
            results_of(inputs),
            units=UnitsReport.model_construct(unit="panel", persons=[], notes=[]),
        )
    }
    breaks = [SeriesBreak(period="2021Q1", areas=["1a"], provinces=[], total=True)]
    tables, report = release(tmp_path, inputs, results=results, breaks=breaks, context=ADJUSTED)
    (shock,) = report.indicators["jobless"].seasonal.shocks
    assert (shock.period, shock.shape) == ("2021Q1", "step")
    assert row(tables["seasonal"], code="1a", period="2021Q1")["series_break"]
    across = tables["seasonal_changes"].query("period == '2021Q1' and lag == 1").set_index("code")
    assert across.index[across["change"].isna()].tolist() == ["total", "1a"]


def test_a_period_that_is_named_unusual_does_not_move_the_pattern(tmp_path):
    def others(factor):
        inputs = with_seasons(shock=lambda periods: np.where(periods == "2020Q2", factor, 1))
        tables, report = release(tmp_path, inputs, context=ADJUSTED, unusual_periods=["2020Q2"])
        assert [each.period for each in report.indicators["jobless"].seasonal.shocks] == ["2020Q2"]
        return tables["seasonal"].query("period != '2020Q2'")["estimate"]

    # Taken as an ordinary quarter, it would move the other second quarters by about 0.1.
    assert (others(1.1) - others(1)).abs().max() < 0.005


@pytest.mark.parametrize(
    ("named", "is_adjusted", "message"),
    [("2020Q2", False, "has no effect"), ("2020", True, "names 2020,"), ("2002Q2", True, "2002Q2")],
)
def test_unusual_periods_that_would_do_nothing_are_refused(
    tmp_path, monkeypatch, named, is_adjusted, message
):
    monkeypatch.chdir(tmp_path)
    touch("areas.csv", *(f"s_{period}.csv" for period in PERIODS))
    indicators = {"u": {"variable": "unemployed", "seasonal_adjustment": is_adjusted}}
    given = config("s_{period}.csv", indicators=indicators, quality={"unusual_periods": [named]})
    with pytest.raises(InputError, match=f"unusual_periods: .*{message}"):
        make_plan(given)


def test_a_known_step_does_not_move_the_pattern():
    times = np.arange(16)
    series = np.random.default_rng(0).normal(size=(1, 16)).cumsum(axis=1)

    def moved(stated):
        before, after = (
            find_seasons(each, np.eye(16)[None], times, 4, shrunk=False, stated=stated).pattern
            for each in (series, series + 2 * (times >= 6))
        )
        return np.abs(after - before).max()

    assert moved([(0, 6, "step")]) < 0.001 < 0.1 < moved([])


@pytest.mark.parametrize("policy", ["revise", "keep"])
def test_adjusted_figures_follow_the_policy_on_revisions(tmp_path, adjusted, policy):
    inputs = with_seasons([*PERIODS, "2023Q1"], seed=1)
    tables, report = release(tmp_path, inputs, adjusted, context=ADJUSTED, revisions=policy)
    for name in ("seasonal", "seasonal_changes"):
        earlier = tables[name].query("period < '2023'").reset_index(drop=True)
        assert earlier.equals(adjusted[0][name]) == (policy == "keep")
    assert report.indicators["jobless"].seasonal.mean_revision > 0
    assert_adds_up(tables)
    assert_changes_follow(tables)


def test_a_short_series_is_refused(tmp_path):
    with pytest.raises(InputError, match="takes 4 years of figures, which is 16 periods"):
        release(tmp_path, with_seasons(PERIODS[:15]), context=ADJUSTED)
    twice_a_year = period_range("2010Q1", "2022Q4")[::2]
    assert "part 2 of 4 has 0" in next(too_short_for_seasons(twice_a_year))
    assert "part 2 of 4 has 2" in next(too_short_for_seasons(PERIODS[:16], ["2019Q2", "2020Q2"]))
    assert "annual" in next(too_short_for_seasons(period_range("2010", "2022")))


def test_the_bulletin_takes_its_change_on_the_period_from_the_adjusted_figures(adjusted):
    tables, report = adjusted
    figures = figures_of(contents_of(tables, report), "jobless")
    on_quarter, on_year = key_figures(figures)[-2:]
    change = row(tables["seasonal_changes"], level="total", period="2022Q4", lag=1)["change"]
    assert row(tables["total_changes"], period="2022Q4", lag=1)["change"] < -1.5 < change
    assert on_quarter.label == "Change on Q3 2022 (seasonally adjusted)"
    assert on_quarter.value.endswith(figures.amounts.plain(change, signed=True))
    assert on_year.label == "Change on Q4 2021"
    level = figures.amounts.plain(
        row(tables["seasonal"], level="total", period="2022Q4")["estimate"]
    )
    assert f"Seasonally adjusted, the rate was {level}%" in findings(figures)[0].striptags()
    assert level in latest_table(figures, with_areas=True).rows[0].cells


def test_sdmx_has_them_as_an_indicator_of_their_own(adjusted, tmp_path):
    write_sdmx(contents_of(*adjusted), tmp_path / "sdmx.csv")
    rows = pd.read_csv(tmp_path / "sdmx.csv").query("INDICATOR == 'jobless@SA'")
    np.testing.assert_allclose(rows["OBS_VALUE"], adjusted[0]["seasonal"]["estimate"])
