from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from panelsae.benchmarking.user_tables import read_denominators, read_official
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from tests.benchmarking.cases import PERIODS, assert_adds_up, edited, make_inputs, row, run

HOLE = {"area": "1b", "period": "2020Q3"}
ITS_PROVINCE = {"province": "1", "period": "2020Q3"}
EMPTY_PROVINCE = [(area, "2020Q3") for area in ("2a", "2b", "2c")]


def with_hole():
    return make_inputs(unsampled=[tuple(HOLE.values())])


def with_table(inputs, unit=1.0):
    cells = inputs.predictions[["area", "period"]]
    sizes = unit * np.random.default_rng(3).uniform(3e4, 6e4, len(cells))
    return replace(inputs, denominators=cells.assign(denominator=sizes))


def with_official(inputs, **columns):
    official = inputs.direct_provinces[["province", "period"]]
    rates = np.linspace(7, 10, len(official))
    return replace(inputs, official=official.assign(estimate=rates, **columns))


def without_denominators(inputs):
    direct = inputs.direct.assign(denominator=np.nan, n=pd.NA)
    return replace(inputs, direct=direct, direct_provinces=None, province_covariance=None)


def codes(result):
    return [note.code for note in result.record.notes]


def test_an_unsampled_area_without_denominator_stays_outside():
    result = run(with_hole())
    hole = row(result.estimates, **HOLE)
    assert (hole["estimate"], hole["n"], hole["benchmarked"]) == (hole["model"], 0, False)
    assert hole[["count", "denominator", "direct"]].isna().all()
    assert_adds_up(result.estimates, result.provinces)
    assert result.record.notes[0].places == ["1b (2020Q3)"]


@pytest.mark.parametrize("covers", ["all", "sampled"])
def test_a_table_is_scaled_over_the_areas_that_the_province_covers(covers):
    inputs = with_table(with_hole(), unit=0.001)
    result = run(inputs, covers=covers)
    block = "period == '2020Q3' and area.str.match('1[a-e]')"
    table = inputs.denominators.query(block).set_index("area")["denominator"]
    covered = table if covers == "all" else table.drop("1b")
    province = row(inputs.direct_provinces, **ITS_PROVINCE)["denominator"]
    assert_allclose(result.estimates.query(block)["denominator"], table * province / covered.sum())
    hole = row(result.estimates, **HOLE)
    assert hole["benchmarked"] == (hole["estimate"] != hole["model"]) == (covers == "all")
    assert abs(hole["count"] - hole["estimate"] * hole["denominator"] / 100) < 1
    assert_adds_up(result.estimates, result.provinces)


def test_weights_fill_a_tables_gaps_only_in_the_same_units():
    inputs = with_table(make_inputs())
    inputs = replace(inputs, denominators=inputs.denominators.iloc[1:])
    result = run(inputs)
    assert "denominator_gap" in codes(result)
    assert_adds_up(result.estimates, result.provinces)
    in_thousands = inputs.denominators.eval("denominator = denominator / 1000")
    with pytest.raises(InputError, match="different scale"):
        run(replace(inputs, denominators=in_thousands))


def test_an_official_table_gives_figures_errors_and_denominators():
    inputs = with_official(make_inputs(), se=0.3, denominator=5e5)
    result = run(inputs, official="official.csv")
    found = result.provinces.merge(inputs.official, on=["province", "period"])
    assert_allclose(found["estimate_x"], found["estimate_y"])
    assert found.eval("se_x == 0.3 and denominator_x == 5e5 and source == 'official'").all()
    assert_allclose(result.province_changes["se"], 0.3 * np.sqrt(2))
    assert_adds_up(result.estimates, result.provinces)


def test_an_official_figure_does_not_borrow_the_surveys_error():
    result = run(with_official(make_inputs()), official="official.csv")
    for table in (result.provinces, result.province_changes, result.totals):
        assert table["se"].isna().all()
    assert result.province_changes["change"].notna().all()
    assert (result.estimates["se"] > 0).all()


def test_a_gap_in_the_official_table_stops_or_is_reported():
    inputs = with_official(make_inputs())
    inputs = replace(inputs, official=inputs.official.iloc[1:])
    with pytest.raises(InputError, match=r"official.csv: .* 1 \(2020Q1\)"):
        run(inputs, official="official.csv")
    result = run(inputs, official="official.csv", official_gaps="survey")
    assert codes(result) == ["official_gap"]
    assert row(result.provinces, province="1", period="2020Q1")["source"] == "survey"


def test_a_province_without_sample_takes_its_areas_mean_at_the_last_weights():
    inputs = make_inputs(unsampled=EMPTY_PROVINCE)
    result = run(inputs)
    areas = result.estimates.query("province == '2' and period == '2020Q3'")
    weights = inputs.direct.query("province == '2' and period == '2020Q2'")["denominator"]
    province = row(result.provinces, province="2", period="2020Q3")
    assert province["estimate"] == pytest.approx(np.average(areas["model"], weights=weights))
    assert (province["source"], codes(result)) == ("model", ["no_provincial_figure"])
    assert pd.isna(province["count"])
    assert pd.isna(row(result.totals, period="2020Q3")["count"])
    for table in (result.provinces, result.totals, result.province_changes):
        assert (table["se"] > 0).all()


def test_a_province_without_sample_adds_up_over_a_table():
    result = run(with_table(make_inputs(unsampled=EMPTY_PROVINCE)))
    assert result.estimates["benchmarked"].all()
    assert_adds_up(result.estimates, result.provinces)


def test_a_province_of_too_few_respondents_is_not_revealed_through_its_areas():
    block = "province == '10' and period == '2020Q2'"
    result = run(edited(make_inputs(), "direct_provinces", block, n=4), minimum=5)
    area, province = result.estimates.query(block).iloc[0], result.provinces.query(block).iloc[0]
    assert province["estimate"] == area["estimate"] == area["model"]
    assert province["se"] == pytest.approx(area["model_se"])
    assert codes(result) == ["few_respondents"]


def test_without_denominators_nothing_is_benchmarked_and_the_record_says_so():
    inputs = without_denominators(make_inputs())
    result = run(inputs, minimum=10)
    assert (result.record.method, codes(result)) == ("none", ["no_denominators"])
    assert result.estimates["estimate"].equals(result.estimates["model"])
    assert result.provinces["estimate"].isna().all()
    assert result.totals["estimate"].isna().all()
    for settings in ({"method": "ratio"}, {"official": "official.csv"}):
        with pytest.raises(InputError, match="no denominators"):
            run(inputs, **settings)


def test_a_table_of_denominators_makes_provincial_figures_from_the_areas():
    inputs = make_inputs()
    table = inputs.direct[["area", "period", "denominator"]]
    found, expected = run(replace(without_denominators(inputs), denominators=table)), run(inputs)
    assert_allclose(found.estimates["estimate"], expected.estimates["estimate"])
    assert_allclose(found.provinces[["estimate", "se"]], expected.provinces[["estimate", "se"]])
    with pytest.raises(InputError, match=r"no denominator: 1a \(2020Q1\)"):
        run(replace(without_denominators(inputs), denominators=table.iloc[1:]))


@pytest.fixture
def table_file(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text)
        return TableFile(file=str(tmp_path / "table.csv"))

    return write


def test_denominators_by_year_or_without_period_serve_each_period(table_file):
    areas = make_inputs().areas
    by_year = table_file("area,period,denominator\n1a,2020,10\n1a,2021Q2,20\nxx,2020,5\n")
    found = read_denominators(by_year, areas, PERIODS).set_index("period")["denominator"]
    assert found.to_dict() == {**dict.fromkeys(PERIODS[:4], 10), "2021Q2": 20}
    always = read_denominators(table_file("area,denominator\n1a,10\n2a,30\n"), areas, PERIODS)
    assert list(always["denominator"]) == [10] * 6 + [30] * 6


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1a,2020,10\n1a,2020Q2,20", "twice for one period"),
        ("1a,2020Q1,0", "is 0 in rows"),
        ("1a,2015Q1,4", "no figure for any"),
    ],
)
def test_bad_denominators_are_refused(table_file, rows, message):
    table = table_file(f"area,period,denominator\n{rows}\n")
    with pytest.raises(InputError, match=message):
        read_denominators(table, make_inputs().areas, PERIODS)


def test_an_official_table_is_read_in_the_projects_codes(table_file):
    areas = make_inputs().areas
    text = "province;period;estimate\n01;Februari 2020;7,5\n2;2020Q1;\n99;2020Q1;3,1\n"
    official = read_official(table_file(text), areas, PERIODS, "rate")
    assert official.to_dict("records") == [{"province": "1", "period": "2020Q1", "estimate": 7.5}]
    timeless = table_file("province,estimate\n1,750\n")
    assert list(read_official(timeless, areas, ["2021"], "mean")["period"]) == ["2021"]
    with pytest.raises(InputError, match="no column period"):
        read_official(timeless, areas, PERIODS, "mean")
    with pytest.raises(InputError, match="estimate"):
        read_official(timeless, areas, ["2021"], "rate")


def test_a_population_smaller_than_its_sample_is_named():
    inputs = with_table(make_inputs(), unit=0.001)
    run(inputs, denominators="table.csv")
    inputs = edited(inputs, "denominators", "area == '1b' and period == '2020Q3'", denominator=0.01)
    with pytest.raises(InputError, match=r"larger than the population for area 1b \(2020Q3\)"):
        run(inputs, denominators="table.csv")


@pytest.mark.parametrize("gap", ["blank", "no row", "period"])
def test_official_denominators_mix_with_the_surveys_only_in_the_same_units(gap):
    inputs = make_inputs()
    survey = inputs.direct_provinces
    whole = survey[["province", "period", "denominator"]].assign(estimate=survey["direct"])
    kept = whole["period"] != PERIODS[0] if gap == "period" else whole["province"] != "1"
    gappy = whole.assign(denominator=whole["denominator"].where(kept))
    gappy = whole[kept] if gap == "no row" else gappy

    def total(official, unit):
        official = official.assign(denominator=official["denominator"] / unit)
        return run(replace(inputs, official=official)).totals["estimate"]

    for official, unit in ((whole, 1000), (gappy, 1)):
        assert_allclose(total(official, unit), run(inputs).totals["estimate"])
    with pytest.raises(InputError, match="different scale"):
        total(gappy, 1000)


@pytest.mark.parametrize("periods", [PERIODS, PERIODS[-1:]])
def test_official_rates_as_fractions_are_refused_and_truly_low_ones_are_not(periods):
    inputs = with_official(make_inputs())
    rates = inputs.official["estimate"]
    low = rates.mask(inputs.official["period"].isin(periods), rates / 100)
    inputs = replace(inputs, official=inputs.official.assign(estimate=low))
    with pytest.raises(InputError, match="look like fractions"):
        run(inputs)
    rare = inputs.direct.assign(direct=inputs.direct["direct"] / 30)
    assert_allclose(sorted(run(replace(inputs, direct=rare)).provinces["estimate"]), sorted(low))
