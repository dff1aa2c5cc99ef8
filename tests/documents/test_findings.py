from dataclasses import replace

import numpy as np
import pytest

from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.news import findings, headline, key_figures
from tests.documents.made_up import publication

INTERVAL = ["change", "lower", "upper"]


@pytest.fixture
def made_up():
    """No change is clear until a test makes it so."""
    made_up = publication(names=list("ABCDEFGHIJ"))
    for name in ("changes", "province_changes", "total_changes"):
        made_up.tables[name][INTERVAL] = [2.0, -0.01, 4.01]
    made_up.tables["totals"]["estimate"] = 7.25
    return made_up


def told(made_up):
    return " ".join(point.striptags() for point in findings(figures_of(made_up, "rate_0")))


def set_area(made_up, table, name, where, columns, values):
    (code,) = made_up.areas.loc[made_up.areas["name"] == name, "area"]
    rows = made_up.tables[table]
    rows.loc[(rows["area"] == code) & rows.eval(where), columns] = values


@pytest.mark.parametrize(
    ("interval", "expected"),
    [
        ([0.4, 0.01, 0.79], "at 7.3%, up 0.4 percentage points on the year"),
        ([-0.4, -0.79, -0.01], "at 7.3%, down 0.4 percentage points on the year"),
        ([0.02, 0.01, 0.03], "at 7.3%, up less than 0.1 percentage points on the year"),
        ([3.0, 0.0, 6.0], "at 7.3%, with no clear change on the year"),
        ([3.0, np.nan, np.nan], "at 7.3%"),
    ],
)
def test_the_headline_follows_the_interval(made_up, interval, expected):
    made_up.tables["total_changes"][INTERVAL] = interval
    assert headline(figures_of(made_up, "rate_0")) == f"Unemployment rate {expected}"


def test_a_large_change_within_its_interval_is_no_rise(made_up):
    text = told(made_up)
    assert "Compared with Q1 2021 or Q4 2021, no district showed a clear change." in text
    assert "rose" not in text
    assert "fell" not in text


def test_clear_changes_are_named_under_their_own_lag(made_up):
    set_area(made_up, "changes", "D", "lag == 4", INTERVAL, [0.3, 0.1, 0.5])
    set_area(made_up, "changes", "E", "lag == 1", INTERVAL, [-0.3, -0.5, -0.1])
    text = told(made_up)
    assert "Compared with Q1 2021, the rate rose in D; the other 9 showed no clear" in text
    assert "Compared with Q4 2021, the rate fell in E; the other 9 showed no clear" in text


def test_many_changes_are_counted_and_the_largest_clear_one_is_named(made_up):
    for name, change in zip("DEFG", (-0.3, -1.2, -0.5, -0.4), strict=True):
        set_area(made_up, "changes", name, "lag == 4", INTERVAL, [change, -2, -0.1])
    set_area(made_up, "changes", "H", "lag == 4", INTERVAL, [-5, -11, 1])
    text = told(made_up)
    assert "fell in 4 of the 10 districts" in text
    assert "The largest fall was in E, by 1.2 percentage points." in text


def test_an_unreliable_figure_is_not_singled_out(made_up):
    now, columns = "period == '2022Q1'", ["estimate", "flag"]
    set_area(made_up, "estimates", "D", now, columns, [60.0, "unreliable"])
    set_area(made_up, "estimates", "E", now, columns, [40.0, "reliable"])
    assert "a usable figure, the estimate was highest in E, at 40.0%" in told(made_up)


def test_areas_of_one_name_are_told_apart():
    made_up = publication(names=["Bogor", "A", "B", "Bogor"])
    made_up.tables["estimates"].loc[4, ["estimate", "flag"]] = [40.0, "reliable"]
    assert "highest in Bogor (010000), at 40.0%" in told(made_up)


def test_without_a_total_the_headline_rests_on_no_unreliable_extreme():
    made_up = publication(names=list("ABCDE"), areas=5, periods=1, aggregates=False)
    estimates = made_up.tables["estimates"]
    estimates["estimate"], estimates["flag"] = [1.0, 2.0, 3.0, 4.0, 50.0], "reliable"
    assert "from 1.0% to 50.0%" in headline(figures_of(made_up, "rate_0"))
    estimates.loc[4, "flag"] = "unreliable"
    assert "at 3.0% in the median district" in headline(figures_of(made_up, "rate_0"))


def test_a_count_without_a_label_is_not_taken_for_the_population(made_up):
    made_up.tables["estimates"][["flag", "estimate", "count"]] = ["reliable", 7.0, 500]
    assert "had the most unemployed people" in told(made_up)
    figures = figures_of(made_up, "rate_0")
    figures = replace(figures, amounts=replace(figures.amounts, count_label=""))
    assert "had the most" not in " ".join(findings(figures))
    assert key_figures(figures)[1].label == "The rate as a number"
