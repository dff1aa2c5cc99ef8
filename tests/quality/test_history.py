import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from panelsae.artifacts.cleaning import AreaCount, CleaningReport
from panelsae.artifacts.published import PUBLISHED_TABLES
from panelsae.artifacts.quality import QualityReport, SeriesBreak
from panelsae.quality.breaks import find_breaks
from tests.benchmarking.cases import PERIODS, assert_adds_up, make_inputs
from tests.quality.releases import assert_changes_follow_levels, release
from tests.quality.years import SPLIT, corrected, split_release, until

FIXTURE = Path(__file__).parents[1] / "audit/fixture/2021Q2/v1"


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return release(tmp_path_factory.mktemp("first"), until(make_inputs(), "2021Q1"))


def test_a_correction_that_is_kept_out_is_named_until_it_is_taken_in(tmp_path, first):
    _, report = release(tmp_path, make_inputs(), first, revisions="keep")
    assert report.warnings == []
    tables, report = release(tmp_path, corrected(), first, revisions="keep")
    assert report.indicators["jobless"].history.outdated == ["2020Q3"]
    assert [(each.code, each.places) for each in report.warnings] == [("kept_outdated", ["2020Q3"])]

    asked = {"revisions": "keep", "revise_periods": ["2020Q3", "2019Q3"]}
    tables, report = release(tmp_path, corrected(), first, **asked)
    alone, _ = release(tmp_path, corrected())
    for name in ("estimates", "provinces", "totals"):
        for source, query in ((alone, "period == '2020Q3'"), (first[0], "period == '2020Q2'")):
            found, expected = (each[name].query(query) for each in (tables, source))
            assert found.reset_index(drop=True).equals(expected.reset_index(drop=True))
    assert set(tables["revisions"].query("applied")["period"]) == {"2020Q3"}
    assert_adds_up(tables["estimates"], tables["provinces"], 1e-7)
    assert_changes_follow_levels(tables)
    history = report.indicators["jobless"].history
    assert [(each.reason, each.periods, each.cells) for each in history.not_kept] == [
        ("asked", ["2020Q3"], 9)
    ]
    assert [(each.code, each.places) for each in report.warnings] == [
        ("nothing_to_revise", ["2019Q3"])
    ]


def test_a_correction_keeps_the_past_of_its_earlier_version_and_not_its_own_period(tmp_path):
    replaced = release(tmp_path, make_inputs())
    tables, report = release(tmp_path, corrected(), replaced, revisions="keep")
    for name in ("estimates", "provinces", "totals"):
        found, expected = (each[name].query("period < '2021Q2'") for each in (tables, replaced[0]))
        assert found.equals(expected)
    assert set(tables["revisions"].query("applied")["period"]) == {"2021Q2"}
    history = report.indicators["jobless"].history
    assert [(each.reason, each.periods) for each in history.not_kept] == [("corrected", ["2021Q2"])]
    assert history.outdated == ["2020Q3"]
    assert_changes_follow_levels(tables)


def test_a_direct_estimate_that_is_newly_withheld_is_counted(tmp_path, first):
    before = first[0]["estimates"]
    stricter = int(before.query("direct.notna()")["n"].min()) + 1
    tables, report = release(
        tmp_path, make_inputs(), first, revisions="keep", minimum_respondents=stricter
    )
    both = before.merge(tables["estimates"], on=["area", "period"])
    lost = both.query("direct_x.notna() and direct_y.isna()")
    assert lost["estimate_y"].notna().any()
    assert report.indicators["jobless"].history.newly_withheld == len(lost)


def test_a_total_over_other_provinces_is_said_to_be_revised(tmp_path, first):
    _, report = release(tmp_path, make_inputs(sizes={"1": 5, "2": 3}), first, revisions="keep")
    (found,) = report.indicators["jobless"].history.not_kept
    assert (found.reason, found.periods) == ("provinces_changed", PERIODS[:5])


def test_no_change_is_taken_across_a_split(tmp_path):
    tables, report = split_release(tmp_path)
    (found,) = report.indicators["jobless"].history.not_kept
    assert (found.reason, found.provinces, found.cells) == ("areas_changed", ["2"], 15)
    assert tables["revisions"]["applied"].sum() == 15
    marked = tables["estimates"].query("series_break")
    assert marked[["area", "period"]].to_numpy().tolist() == [["2c", "2021Q2"], ["2d", "2021Q2"]]
    changes = tables["changes"]
    across = changes.eval("area in ['2c', '2d'] and period == '2021Q2'")
    for column in ("change", "se", "lower", "upper"):
        assert list(changes[column].isna()) == list(across)
    assert tables["province_changes"]["change"].notna().all()


def test_a_break_of_the_total_takes_the_changes_on_the_year_for_a_year(tmp_path):
    lost = SeriesBreak(period="2020Q3", areas=SPLIT.areas, provinces=["2"], total=True)
    tables, _ = split_release(tmp_path, [lost])
    empty = tables["total_changes"].query("change.isna()")
    assert sorted(zip(empty["period"], empty["lag"], strict=True)) == [
        ("2020Q3", 1),
        ("2021Q1", 4),
        ("2021Q2", 4),
    ]
    assert list(tables["provinces"].query("series_break")["province"]) == ["2"]


def test_a_new_area_that_no_concordance_explains_draws_a_warning(tmp_path):
    _, report = split_release(tmp_path, [])
    assert [each.places for each in report.warnings if each.code == "new_areas"] == [["2d"]]


@pytest.mark.parametrize(
    ("parts", "last", "subarea", "earlier", "expected"),
    [
        (["2c", "2d"], None, None, [9, 0], ([], False)),  # splits: largest
        (["2c", "2d"], "2020Q2", None, [9, 0], ([], False)),
        (["2c", "1a"], None, None, [9, 0], (["1", "2"], False)),
        (["2c", "2d"], None, None, [0, 0], (["2"], True)),  # splits: leave_out
        (["2c", "2d"], "2020Q2", "010", [5, 4], None),  # a finer code divides the records
        (["2c", "2d"], "2019", None, [5, 4], None),  # before the first period
        (["2c", "2c"], "2020Q2", None, [9, 9], None),  # a recode
    ],
)
def test_a_split_breaks_a_series_unless_its_records_can_be_divided(
    parts, last, subarea, earlier, expected
):
    concordance = pd.DataFrame(
        {"old": "2c", "new": parts, "first": None, "last": last, "subarea": [None, subarea]}
    )
    cleaning = [
        CleaningReport.model_construct(
            period=period,
            left_out={} if any(counts) else {"split_area": 9},
            areas={
                part: AreaCount(kept=count, left_out={}, weight_total=count)
                for part, count in zip(parts, counts, strict=True)
            },
        )
        for period, counts in zip(PERIODS, [earlier, earlier, [5, 4], [5, 0]], strict=False)
    ]
    found = find_breaks(concordance, cleaning, make_inputs(sizes={"1": 1, "2": 4}).areas)
    assert [(each.period, each.areas, each.provinces, each.total) for each in found] == (
        [("2020Q3", sorted(parts), *expected)] if expected else []
    )


@pytest.mark.parametrize("policy", ["revise", "keep"])
def test_the_stored_release_loads_and_is_revised(tmp_path, policy):
    stored = {table.name: table.read(FIXTURE / table.file_name) for table in PUBLISHED_TABLES}
    report = QualityReport(**json.loads((FIXTURE / "quality.json").read_text()))
    areas = stored["estimates"].drop_duplicates("area")
    inputs = make_inputs(["2021Q1", "2021Q2", "2021Q3"], areas.groupby("province").size().to_dict())
    codes = dict(zip(inputs.areas["area"], areas["area"], strict=True))
    renamed = {
        name: table.replace({"area": codes})
        for name, table in vars(inputs).items()
        if table is not None
    }
    stored = {name: table.assign(indicator="jobless") for name, table in stored.items()}
    tables, _ = release(tmp_path, replace(inputs, **renamed), (stored, report), revisions=policy)
    assert list(tables["revisions"]["previous"]) == list(stored["estimates"]["estimate"])
    assert set(tables["revisions"]["applied"]) == {policy == "revise"}
    assert not tables["estimates"]["series_break"].any()
