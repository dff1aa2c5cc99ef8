import numpy as np
import pandas as pd
import pytest
import yaml
from pydantic import TypeAdapter, ValidationError

from panelsae.artifacts.survey import PANELS
from panelsae.config.survey import RotationScheme
from panelsae.errors import InputError
from panelsae.periods import parse_period, period_range
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.panels import assign_panels
from panelsae.survey.schedule import expected_overlap
from tests.survey.real_surveys import eph_records
from tests.survey.small_survey import persons

START = parse_period("2020Q1")
OFFSETS = {"4": [0, 1, 2, 3], "2-2-2": [0, 1, 4, 5], "1-3-1": [0, 4], "2-1-3": [0, 1, 3, 4, 5]}


def rotating(scheme, quarters, extra=None):
    """One household enters each quarter. `extra` gives further households' quarters."""
    records = {}
    for now in quarters:
        rows = [(now - offset, wave) for wave, offset in enumerate(OFFSETS[scheme], 1)]
        rows += [(key, 1) for key, seen in (extra or {}).items() if now in seen]
        household, wave = zip(*rows, strict=True)
        records[str(START.shifted(now))] = persons(household=household, true_wave=wave)
    return records


@pytest.mark.parametrize(
    ("written", "scheme"),
    [
        ("4", "4"),
        ("2-2-2", "2-2-2"),
        ("2-(2)-2", "2-2-2"),
        ("none", "none"),
        ("~", "none"),
        ("no", "none"),
    ],
)
def test_schemes_as_yaml_gives_them(written, scheme):
    assert TypeAdapter(RotationScheme).validate_python(yaml.safe_load(written)) == scheme


@pytest.mark.parametrize("written", ["2-2", "0", "2.5", "yes", "[2, 2, 2]", "999", "-4"])
def test_other_schemes_are_refused(written):
    with pytest.raises(ValidationError, match="rotation scheme"):
        TypeAdapter(RotationScheme).validate_python(yaml.safe_load(written))


def test_the_schemes_own_overlap():
    assert [expected_overlap("4", lag) for lag in range(1, 5)] == [75, 50, 25, 0]
    assert [expected_overlap("2-2-2", lag) for lag in range(1, 7)] == [50, 0, 25, 50, 25, 0]


@pytest.mark.parametrize("scheme", OFFSETS)
@pytest.mark.parametrize("given_waves", [False, True])
def test_every_household_finds_its_entry_even_from_before_the_data(scheme, given_waves):
    records = rotating(scheme, range(12))
    if given_waves:
        records = {period: each.assign(wave=each.true_wave) for period, each in records.items()}
    panels = assign_panels(records, scheme)
    PANELS.check(panels.stays)
    assert panels.report.source == ("wave" if given_waves else "first_appearance")
    for period, each in records.items():
        placed = panels.of(each, period)
        assert list(placed.panel) == [str(START.shifted(entry)) for entry in each.household]
        assert list(placed.wave) == list(each.true_wave)
    assert all(each.found == pytest.approx(each.expected) for each in panels.report.overlap)
    assert not panels.report.warnings


def test_a_skipped_quarter_is_not_a_missed_interview():
    records = rotating("2-2-2", [0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 13])
    panels = assign_panels(records, "2-2-2")
    assert list(panels.of(records["2021Q4"], "2021Q4").wave) == [1, 2, 3, 4]
    assert "2021Q4" not in [each.period for each in panels.report.overlap_by_period]


def test_late_and_irregular_households():
    extra = {100: [4, 7, 8], 101: [5], 102: [3, 4, 5, 7, 8]}
    panels = assign_panels(rotating("2-2-2", range(14), extra), "2-2-2")
    panel = panels.stays.set_index("household").panel
    assert list(panel[[100, 101, 102]]) == ["2020Q4", "2021Q2", "2020Q4"]
    assert list(panels.stays.set_index("household").certain[[100, 101]]) == [True, False]
    assert (panels.report.inference.undecided, panels.report.inference.off_schedule) == (1, 1)


def test_too_short_a_series_leaves_waves_unknown():
    records = rotating("4", range(2))
    panels = assign_panels(records, "4")
    np.testing.assert_equal(panels.of(records["2020Q1"], "2020Q1").wave, [np.nan] * 3 + [4])
    assert panels.report.inference.undecided_at_start == 3


def test_rotation_groups_place_those_who_missed_interviews():
    records = SimulatedSurvey(SurveyDesign((6,), quarters=7, nonresponse=0.15), 1).records
    hidden = {period: each.drop(columns="wave") for period, each in records.items()}
    panels = assign_panels(hidden, "4")
    for period, each in hidden.items():
        placed = panels.of(each, period)
        np.testing.assert_equal(placed.wave, records[period].wave.to_numpy())
        assert len(placed.panel.unique()) == 4


def test_reused_household_numbers_start_new_stays_and_raise_a_warning():
    records = {period: persons(household=[1, 2]) for period in period_range("2020Q1", "2021Q4")}
    panels = assign_panels(records, "4")
    assert list(panels.stays.panel) == ["2020Q1", "2020Q1", "2021Q1", "2021Q1"]
    assert any("100% of households are seen again at lag 4" in w for w in panels.report.warnings)


def test_a_forgotten_rotation_raises_a_warning():
    (warning,) = assign_panels(rotating("4", range(5)), "none").report.warnings
    assert "75% of households are seen again at lag 1" in warning


def test_a_panel_variable_comes_first():
    each = persons(panel=["x", "y"], wave=[9, 1], household=[1, 2])
    assert list(assign_panels({"2020Q1": each}, "4").of(each, "2020Q1").panel) == ["x", "y"]


def test_rotation_groups_alone_serve_as_panels():
    each = persons(rotation_group=[7, 8, 7])
    panels = assign_panels({"2020Q1": each, "2020Q2": each}, "4")
    assert (
        list(panels.of(each, "2020Q1").panel)
        == list(panels.of(each, "2020Q2").panel)
        == list("787")
    )


@pytest.mark.parametrize("scheme", ["none", "4"])
def test_without_overlap_whole_clusters_are_dealt_into_even_groups(scheme):
    each = persons(area=np.repeat(["a", "b"], 16), psu=np.arange(32) // 2, household=range(32))
    panels = assign_panels({"2020Q1": each}, scheme)
    PANELS.check(panels.stays)
    each["group"] = panels.of(each, "2020Q1").panel
    assert (pd.crosstab(each.area, each.group) == 4).all(axis=None)
    assert each.groupby("psu").group.nunique().max() == 1


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ({"wave": [1, 6]}, {"wave": [1, 2]}, "outside 1 to 4, the waves of rotation 2-2-2, for 1"),
        ({"age": [1, 2]}, {"age": [1, 2]}, "nothing to tell the panels"),
        ({"wave": [1, 2]}, {"household": [1, 2]}, "no way in common"),
    ],
)
def test_panels_that_cannot_be_found(first, second, message):
    with pytest.raises(InputError, match=message):
        assign_panels({"2020Q1": persons(**first), "2020Q2": persons(**second)}, "2-2-2")


def test_the_real_survey_falls_into_its_waves():
    records = {period: eph_records(period) for period in period_range("2021Q1", "2023Q1")}
    panels = assign_panels(records, "2-2-2")
    placed = panels.of(records["2022Q1"], "2022Q1")
    seen = {p: records["2022Q1"].household.isin(each.household) for p, each in records.items()}
    assert list(placed.certain_wave == 4) == list(seen["2021Q1"] & seen["2021Q4"])
    assert set(placed.wave[seen["2022Q2"] & seen["2023Q1"]]) == {1}
    assert set(placed.wave[seen["2021Q2"]]) == {3}
    assert not np.isnan(placed.wave).any()
    before, after = (set(records[period].household) for period in ("2021Q1", "2021Q2"))
    found = panels.report.overlap_by_period[0].found
    assert found == pytest.approx(100 * len(before & after) / len(before))
    assert not panels.report.warnings
