from copy import deepcopy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from panelsae.artifacts.published import PUBLISHED_TABLES
from panelsae.errors import InputError
from panelsae.quality.previous import find_previous_release
from tests.benchmarking.cases import PERIODS, SIZES, assert_adds_up, edited, make_inputs, row
from tests.quality.releases import assert_changes_follow_levels, gate, release, results_of

SERIES = ["estimates", "provinces", "totals", "changes", "province_changes", "total_changes"]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    inputs = make_inputs(PERIODS[:5], seed=1, unsampled=[("1b", "2020Q3")])
    return release(tmp_path_factory.mktemp("first"), inputs)


@pytest.fixture
def first(published):
    return deepcopy(published)


def history(table, before="2021Q2"):
    return table[table["period"] < before].reset_index(drop=True)


def assert_provinces_make_the_total(tables):
    for period, group in tables["provinces"].groupby("period"):
        total = row(tables["totals"], period=period)
        mean = np.average(group["estimate"], weights=group["denominator"])
        assert total["estimate"] == pytest.approx(mean, abs=2e-7)
        assert total["count"] == group["count"].sum()


def test_revising_shows_the_revisions_and_changes_nothing_else(tmp_path, first):
    alone, _ = release(tmp_path, make_inputs())
    tables, report = release(tmp_path, make_inputs(), first)
    assert all(tables[name].equals(alone[name]) for name in SERIES)
    revision = history(tables["estimates"])["estimate"] - first[0]["estimates"]["estimate"]
    assert_allclose(tables["revisions"]["revision"], revision, atol=1e-9)
    assert tables["revisions"]["applied"].all()
    summary = report.indicators["jobless"].revisions
    assert (summary.cells, summary.kept, report.previous.period) == (45, 0, "2021Q1")
    assert summary.mean_absolute == pytest.approx(revision.abs().mean())
    assert gate(report, "revision_size").value == pytest.approx(
        (revision.abs() / first[0]["estimates"]["se"]).mean()
    )


def test_keeping_repeats_every_published_row(tmp_path, first):
    tables, report = release(tmp_path, make_inputs(), first, revisions="keep")
    for name in SERIES:
        pd.testing.assert_frame_equal(history(tables[name]), first[0][name], check_exact=True)
    assert_adds_up(tables["estimates"], tables["provinces"], 1e-7)
    assert_changes_follow_levels(tables)
    assert not tables["revisions"]["applied"].any()
    assert report.indicators["jobless"].revisions.mean_absolute > 0
    # The first release had another sample.
    assert [(w.code, w.places) for w in report.warnings] == [("kept_outdated", PERIODS[:5])]

    later = make_inputs([*PERIODS, "2021Q3"], seed=2)
    third, _ = release(tmp_path, later, (tables, report), revisions="keep")
    for name in SERIES:
        pd.testing.assert_frame_equal(history(third[name], "2021Q3"), tables[name])


def test_a_change_from_a_kept_figure_carries_the_revision_in_its_error(tmp_path, first):
    revised, _ = release(tmp_path, make_inputs())
    kept, _ = release(tmp_path, make_inputs(), first, revisions="keep")
    base = row(revised["estimates"], area="1a", period="2021Q1")["estimate"]
    published = row(first[0]["estimates"], area="1a", period="2021Q1")["estimate"]
    today, change = (row(t["changes"], area="1a", period="2021Q2", lag=1) for t in (revised, kept))
    assert abs(base - published) > 0.1
    assert change["se"] ** 2 == pytest.approx(today["se"] ** 2 + (base - published) ** 2, rel=1e-5)


@pytest.mark.parametrize("sizes", [{**SIZES, "2": 4}, {**SIZES, "2": 2}])
def test_a_province_whose_areas_changed_is_revised_whole(tmp_path, first, sizes):
    tables, report = release(tmp_path, make_inputs(sizes=sizes), first, revisions="keep")
    vintages = history(tables["estimates"]).groupby("province")["vintage"].agg(set)
    assert vintages.to_dict() == {"1": {"2021Q1"}, "10": {"2021Q1"}, "2": {"2021Q2"}}
    assert [w.places for w in report.warnings if w.code == "not_kept"] == [["2"]]
    assert_adds_up(tables["estimates"], tables["provinces"], 1e-7)
    assert_provinces_make_the_total(tables)
    assert_changes_follow_levels(tables)


@pytest.mark.parametrize("sizes", [{**SIZES, "3": 2}, {"1": 5, "2": 3}, {"7": 2}])
def test_the_total_follows_a_new_or_lost_province(tmp_path, first, sizes):
    tables, _ = release(tmp_path, make_inputs(sizes=sizes), first, revisions="keep")
    assert_provinces_make_the_total(tables)
    assert_changes_follow_levels(tables)


def test_a_new_indicator_has_no_history_to_keep(tmp_path, first):
    inputs = make_inputs()
    results = {"new": results_of(inputs), "jobless": results_of(inputs)}
    tables, report = release(tmp_path, inputs, first, results=results, revisions="keep")
    assert set(tables["estimates"].query("indicator == 'new'")["vintage"]) == {"2021Q2"}
    assert set(tables["revisions"]["indicator"]) == {"jobless"}
    assert report.indicators["new"].revisions is None


def test_a_figure_that_was_suppressed_stays_so_when_kept(tmp_path):
    cell = "area == '1a' and period == '2021Q1'"
    noisy = edited(make_inputs(PERIODS[:5]), "predictions", cell, mse=49.0)
    previous = release(tmp_path, noisy, suppress_rse=50)
    tables, report = release(tmp_path, make_inputs(), previous, revisions="keep")
    assert list(tables["estimates"].query(cell)["flag"]) == ["suppressed"]
    assert_changes_follow_levels(tables)
    assert gate(report, "adding_up").status == "pass"


def test_kept_figures_that_do_not_add_up_make_a_draft(tmp_path, first):
    first[0]["estimates"].loc[0, "estimate"] += 0.01
    _, report = release(tmp_path, make_inputs(), first, revisions="keep")
    assert (gate(report, "adding_up").status, report.draft) == ("fail", True)


def test_the_previous_release_is_the_last_version_of_an_earlier_period(tmp_path):
    for name in ("2020Q4/v3", "2021Q1/v2", "2021Q1/v10", "2021Q1/v11.tmp", "2021Q2/v1", "old/v1"):
        (tmp_path / name).mkdir(parents=True)
        for table in PUBLISHED_TABLES:
            (tmp_path / name / table.file_name).touch()
    found = find_previous_release(str(tmp_path), "2021Q2")
    assert (found.period, found.version) == ("2021Q1", 10)
    assert find_previous_release(str(tmp_path), "2020Q4") is None
    assert find_previous_release(str(tmp_path / "absent"), "2021Q2") is None
    Path(found.tables["changes"]).unlink()
    with pytest.raises(InputError, match=r"lacks changes\.csv"):
        find_previous_release(str(tmp_path), "2021Q2")
