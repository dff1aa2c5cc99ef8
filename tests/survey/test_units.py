import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.survey import UNITS
from panelsae.config.survey import Measure
from panelsae.errors import InputError
from panelsae.periods import period_range
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from tests.survey.small_survey import RATE, persons

NAN = np.nan


def units_of(records, measure=RATE, scheme="4"):
    units, report = build_units(records, assign_panels(records, scheme), measure)
    return UNITS.check(units), report


@pytest.fixture(scope="module")
def survey():
    return SimulatedSurvey(SurveyDesign((12, 4), quarters=6), 3)


def test_a_unit_by_hand_and_everyone_accounted_for():
    each = persons(
        wave=2,
        weight=[1.0, 2, 5, 9, 9, 9, 9],
        labour_force=[1, 1, 1, 0, 0, NAN, 1],
        unemployed=[1, 1, 0, 1, NAN, 1, NAN],
    )
    units, report = units_of({"2021Q1": each})
    assert units.iloc[0].tolist() == ["a", "2021Q1", "2020Q4", 2, 37.5, 3, 2, 8, 64 / 30]
    (count,) = report.persons
    assert (count.records, count.used) == (7, 3)
    assert count.left_out == {
        "outside_among": 2,
        "among_unknown": 1,
        "weight_zero": 0,
        "missing": 1,
    }
    assert report.notes[0].startswith("1 records with unemployed are outside labour_force")


@pytest.mark.parametrize(
    ("kind", "scheme"), [("panel", "4"), ("panel", "none"), ("household", "4")]
)
def test_units_add_up_to_the_direct_estimates(survey, kind, scheme):
    units, report = units_of(survey.records, RATE.model_copy(update={"units": kind}), scheme)
    sums = (
        units.assign(y=units.y * units.weight)
        .groupby(["area", "period"])[["y", "weight", "n"]]
        .sum()
    )
    direct = estimate_direct(survey.records, survey.areas, RATE, "none").areas
    np.testing.assert_allclose(sums.y / sums.weight, direct.direct)
    assert list(sums.n) == list(direct.n)
    assert report.repeated == (scheme == "4")
    assert kind == "household" or len(units) == 4 * len(direct)


@pytest.mark.parametrize("kind", ["unit", "household", "person"])
def test_units_are_anonymous_stable_and_free_of_the_files_order(kind):
    keys = np.array([987654321, -123456789, 555555555])
    first = persons(income=[1.0, 2, 3], **{kind: keys})
    second = persons(income=[30.0, 10], **{kind: keys[[2, 0]]})
    measure = Measure(kind="mean", variable="income", units=None if kind == "unit" else kind)
    units, report = units_of({"2021Q1": first, "2021Q3": second}, measure, "none")
    assert units.groupby("panel").y.agg(list).to_dict() == {"u1": [2], "u2": [3, 30], "u3": [1, 10]}
    assert (report.unit, "events" in units) == (kind, False)
    backwards, _ = units_of({"2021Q3": second[::-1], "2021Q1": first[::-1]}, measure, "none")
    pd.testing.assert_frame_equal(units, backwards)


def test_a_mean_with_its_own_weight():
    each = persons(wave=1, income=[10.0, 20, 0, NAN], own=[1, 3, 0, NAN])
    units, report = units_of(
        {"2021Q1": each}, Measure(kind="mean", variable="income", weight="own")
    )
    assert units[["y", "n", "weight", "size"]].iloc[0].tolist() == [17.5, 2, 4, 1.6]
    assert report.persons[0].left_out["weight_zero"] == report.persons[0].left_out["missing"] == 1


def test_unit_covariates_are_weighted_means_over_the_persons_used():
    each = persons(wave=1, weight=[1.0, 3, 5], age=[20, 40, NAN], labour_force=[1.0, 1, 0])
    units, _ = units_of({"2021Q1": each}, RATE.model_copy(update={"unit_covariates": ["age"]}))
    assert list(units.x_age) == [35]


def test_dropouts_of_unknown_wave_are_not_taken_for_rotation_group_bias():
    records = {}
    for quarter, period in enumerate(period_range("2020Q1", "2022Q4")):
        stayers = [quarter - offset for offset in range(4)]
        records[period] = persons(household=[*stayers, 100 + quarter], unemployed=[0.0] * 4 + [1])
    assert [each.difference for each in units_of(records)[1].by_wave] == [0, 0, 0, 0]


def test_a_period_without_answers_is_noted_and_none_at_all_is_an_error():
    silent = persons(wave=[1, 2], unemployed=NAN)
    units, report = units_of({"2021Q1": silent, "2021Q2": persons(wave=[1, 2])})
    assert set(units.period) == {"2021Q2"}
    assert report.notes == ["No person has a usable answer in 2021Q1."]
    with pytest.raises(InputError, match="no person in any period"):
        units_of({"2021Q1": silent})


def test_rotation_group_bias_is_found_where_it_is_and_only_there(survey):
    clean = units_of(survey.records)[1].by_wave
    assert [each.wave for each in clean] == [1, 2, 3, 4]
    assert all(abs(each.difference) < 3 * each.se for each in clean)
    biased = {
        period: each.assign(unemployed=each.unemployed.mask((each.wave == 1) & (each.age < 18), 1))
        for period, each in survey.records.items()
    }
    first = units_of(biased)[1].by_wave[0]
    assert first.difference > 4 * first.se


def test_the_error_of_a_waves_difference_under_simple_random_sampling():
    each = persons(wave=np.repeat([1, 2], 100), unemployed=np.tile([1.0, 0, 0, 0, 0], 40))
    first = units_of({"2021Q1": each})[1].by_wave[0]
    # Half the difference of two independent rates of 20%, each with a standard error of 4.
    assert (first.estimate, first.se) == pytest.approx((20, np.hypot(4, 4) / 2))


@pytest.mark.parametrize(
    ("columns", "settings", "message"),
    [
        ({"unemployed": [1.0, 2]}, {}, "unemployed: is neither 0 nor 1 for 1 persons"),
        ({"labour_force": [1.0, 2]}, {}, "labour_force: is neither 0 nor 1"),
        ({"own": [1.0, -1]}, {"weight": "own"}, "own: is a negative or infinite weight"),
        ({"own": [1.0, NAN]}, {"weight": "own"}, "own: is missing"),
        ({}, {"variable": "unemploy"}, "2021Q1: has no variable 'unemploy'.*mean 'unemployed'"),
        ({}, {"variable": "area"}, "is an identifier"),
        ({"age": [1.0, NAN]}, {"unit_covariates": ["age"]}, "age: is missing for 1 persons"),
        ({}, {"variable": None}, "names no variable"),
        ({}, {"units": "person"}, "no variable 'person'"),
    ],
)
def test_what_cannot_be_measured_is_explained(columns, settings, message):
    with pytest.raises(InputError, match=message):
        units_of({"2021Q1": persons(wave=[1, 2], **columns)}, RATE.model_copy(update=settings))
