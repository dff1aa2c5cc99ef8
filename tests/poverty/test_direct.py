import numpy as np
import pandas as pd
import pytest

from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.reading.poverty_lines import read_lines
from panelsae.survey.direct import estimate_direct
from panelsae.survey.income_units import build_income_units
from panelsae.survey.poverty_lines import WithLines
from tests.poverty.oracle import measures_of
from tests.survey.small_survey import AREAS, persons, small_sample

# From reference.R, for the areas a, b and c, the province P, and the total.
FROM_R = {
    "gini": [0.2947322, 0.3224227, 0.3141268, 0.3042272, 0.3077435],
    "gini_se": [0.01465952, 0.01973002, 0.01831492, 0.01116826, 0.009831947],
    "jackknife": [0.0146571, 0.0204594, 0.01846767, 0.01113395, 0.009797037],
    "median": [2131.072, 2264.391, 2369.029, 2192.729, 2220.481],
    "median_se": [145.4751, 182.4962, 192.3163, 131.3454, 115.1242],
    "low": [1311.335, 1476.651, 1236.077, 1311.335, 1284.34],
    "low_se": [82.3205, 121.1045, 104.5541, 70.92118, 44.44628],
    "gap": [7.970753, 7.099325, 9.31949, 7.722011, 8.215537],
    "gap_se": [1.160239, 1.73014, 1.679866, 0.8934733, 0.6492199],
}
KINDS = {
    "gini": {"kind": "gini"},
    "median": {"kind": "quantile"},
    "low": {"kind": "quantile", "probability": 0.2},
    "gap": {"kind": "poverty", "measure": "gap", "line": 1500},
    "severity": {"kind": "poverty", "measure": "severity", "line": 1500},
    "headcount": {"kind": "poverty", "line": 1500},
}


def measure(name, **settings):
    return Measure(variable="income", **KINDS[name] | settings)


def direct(records, name, rotation="none", **settings):
    records = {"2021": records} if isinstance(records, pd.DataFrame) else records
    return estimate_direct(records, AREAS, measure(name, **settings), rotation)


@pytest.mark.parametrize("name", ["gini", "median", "low", "gap"])
def test_figures_and_errors_match_the_r_package_survey(name):
    found = direct(small_sample().query("stratum < 5"), name)
    rows = pd.concat([found.areas, found.provinces[:1], found.total])
    np.testing.assert_allclose(rows["direct"], FROM_R[name], rtol=1e-5)
    np.testing.assert_allclose(rows["variance"] ** 0.5, FROM_R[f"{name}_se"], rtol=1e-5)
    if name == "gini":
        np.testing.assert_allclose(rows["variance"] ** 0.5, FROM_R["jackknife"], rtol=0.04)


@pytest.mark.parametrize("name", ["headcount", "gap", "severity", "gini", "median"])
def test_a_household_with_its_size_is_its_members(name):
    homes = small_sample().assign(income=lambda table: (table["income"] - 700).round(-2))
    homes = homes.assign(size=1.0 + homes.index % 5, household=homes.index)
    members = homes.loc[homes.index.repeat(homes["size"])].reset_index(drop=True)
    one, each = direct(homes, name, members="size").areas, direct(members, name).areas
    columns = ["direct", "variance", "denominator", "households", "dominance"]
    pd.testing.assert_frame_equal(one[columns], each[columns])
    own = members[members["area"] == "b"]
    assert (own["income"] < 0).any()
    expected = measures_of(own["income"].to_numpy(), own["weight"].to_numpy(), 1500)[name]
    assert one["direct"][1] == pytest.approx(expected)


def test_an_unchanged_panel_has_no_error_in_the_change_of_its_gini():
    sample = small_sample().query("stratum < 5")
    found = direct(
        {"2021": sample, "2022": sample.assign(income=2 * sample["income"])}, "gini", "2"
    )
    np.testing.assert_allclose(found.covariance["covariance"], found.areas["variance"][::2])


@pytest.mark.parametrize(
    ("name", "settings", "dominance"),
    [
        ("gap", {"line": 150}, 1),
        ("low", {"probability": 0.03}, 1),
        ("low", {"probability": 0.1}, 1),
        ("low", {"probability": 0.15}, 1 / 3),
        ("low", {"probability": 0.95}, 1),
        ("median", {}, 0.1),
    ],
)
def test_a_figure_that_is_one_households_income_is_dominated_by_it(name, settings, dominance):
    records = persons(income=100.0 * np.arange(1, 21), household=np.arange(20))
    assert direct(records, name, **settings).areas["dominance"].item() == pytest.approx(dominance)


@pytest.mark.parametrize(
    ("every", "income", "settings", "message"),
    [
        (10, np.nan, {}, "unknown for over 5%"),
        (10, 0, {}, "codes for no answer"),
        (30, -9, {}, "codes for no answer"),
        (200, 999_999, {}, "codes for no answer"),
        (20, 1500, {}, "equals the poverty line"),
        (600, 1000, {"line": 1.5}, "under a tenth"),
        (600, 1000, {"line": 18_000}, "over four times"),
    ],
)
def test_doubtful_incomes_and_lines_get_a_note(every, income, settings, message):
    sound = small_sample().query("stratum < 5").reset_index(drop=True)
    spoilt = sound.assign(income=sound["income"].mask(sound.index % every == 0, income))
    assert not direct(sound, "headcount").report.notes
    (note,) = direct({"2021": spoilt}, "headcount", **settings).report.notes
    assert message in note
    assert "in 2021." in note


def test_members_is_refused_where_each_member_has_a_record():
    records = persons(income=[5.0, 5, 7, 7, 7, 9], household=[1, 1, 2, 2, 2, 3])
    records = records.assign(size=[2.0, 2, 3, 3, 3, 1], head=[1.0, 0, 1, 0, 0, 1])
    with pytest.raises(InputError, match="for each of its members"):
        direct(records, "median", members="size")
    heads = direct(records, "median", members="size", among="head")
    assert heads.areas["denominator"].item() == 6


def lines_in(tmp_path, text, periods=("2021", "2022")):
    (tmp_path / "lines.csv").write_text(text)
    return read_lines(TableFile(file=str(tmp_path / "lines.csv")), AREAS, periods)


def test_each_province_and_period_has_its_own_line(tmp_path):
    text = "province,period,line\nQ,2022,3000\nP,2021,1000\nP,2022,1500\nQ,2021,2000\n"
    records = dict.fromkeys(("2021", "2022"), small_sample())
    found = direct(WithLines(records, lines_in(tmp_path, text)), "headcount", line="lines.csv")
    for row, line in enumerate([1000, 1500, 1000, 1500, 2000, 3000]):
        own = small_sample()[lambda table, row=row: table["area"] == "abc"[row // 2]]
        expected = 100 * np.average(own["income"] < line, weights=own["weight"])
        assert found.areas["direct"][row] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "province,period,line\nP,2021,1\nP,2022,1\nQ,2021,1\n",
            r"no line for province Q \(2022\)",
        ),
        ("period,line\n2021,5\n2022,0\n", "is zero in row 3"),
        ("area,line\na,500\nb,5500\nc,600\nd,0.5\n", "lower than most for area b, d"),
        ("line,note\n5,x\n", "none of the columns"),
        ("period,line\n2021,5\n2021,6\n2022,6\n", "duplicate"),
    ],
)
def test_a_faulty_table_of_lines_says_where(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        lines_in(tmp_path, text)


def test_the_units_are_households_only_where_their_members_share_an_income():
    records = persons(income=[5.0, 5, 7, 9], household=[1, 1, 2, 3], psu=[8, 8, 8, 4])
    units, report = build_income_units({"2021": records}, measure("gini"))
    assert (report.unit, list(units["y"]), list(units["weight"])) == (
        "household",
        [5, 7, 9],
        [2, 1, 1],
    )
    assert units["panel"][0] == units["panel"][1] != units["panel"][2]
    wages = {"2021": records.assign(income=[4.0, 6, 7, 9])}
    assert list(build_income_units(wages, measure("gini"))[0]["y"]) == [4, 6, 7, 9]
    with pytest.raises(InputError, match="differs between the members of 1 households"):
        build_income_units(wages, measure("gini", units="household"))
