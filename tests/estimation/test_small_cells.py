from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from panelsae.config.model import ModelSettings
from panelsae.config.survey import Measure
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.small_cells import without_small_cells
from panelsae.estimation.task import Task
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from tests.estimation.tasks import survey_task, with_model
from tests.quality.planted import ALONE, AREAS, records


@cache
def incomes(factor=1):
    """With the incomes of the households that are alone in their cell multiplied."""
    persons, measure = records(), Measure(kind="mean", variable="income")
    for area, period in ALONE:
        persons[period].loc[persons[period]["area"] == area, "income"] *= factor
    units, _ = build_units(persons, assign_panels(persons, "none"), measure)
    direct = estimate_direct(persons, AREAS, measure, "none")
    return Task("income", "mean", [], ModelSettings(), AREAS, direct.areas, units=units)


def thinned(task, condition):
    households = task.direct["households"].clip(lower=3).mask(task.direct.eval(condition), 2)
    return replace(task, direct=task.direct.assign(households=households))


def left_out(task):
    before, after = (
        set(zip(each.direct["area"], each.direct["period"], strict=True))
        for each in (task, without_small_cells(task, 3))
    )
    return before - after


@pytest.mark.parametrize("name", [None, "fay_herriot"])
def test_nothing_in_the_fit_depends_on_a_household_that_is_alone(name):
    first, second = (
        fit_indicator(without_small_cells(with_model(incomes(factor), name=name), 3))
        for factor in (1, 5)
    )
    assert left_out(incomes()) == set(ALONE)
    pd.testing.assert_frame_equal(first.predictions, second.predictions)
    assert first.record == second.record
    assert first.predictions["model"].count() == 3 * len(AREAS)
    assert "left out of the fit" in first.record.notes[0]


def test_a_table_without_households_keeps_every_cell():
    unknown = incomes().direct.assign(households=pd.array([None] * 36, "Int64"))
    task = replace(incomes(), direct=unknown)
    assert without_small_cells(task, 3) is task


def test_both_ends_of_a_covariance_go():
    task = replace(survey_task(), kind="mean")
    area, period = task.direct["area"].iloc[0], task.periods[2]
    task = thinned(task, f"area == '{area}' and period == '{period}'")
    at_cell = "area == @area and (period == @period or other_period == @period)"
    touching = task.covariance.query(at_cell)
    assert touching["period"].nunique() > 1
    rest = without_small_cells(task, 3).covariance
    assert rest.query(at_cell).empty
    assert len(rest) == len(task.covariance) - len(touching)


def test_a_period_of_small_cells_alone_stays():
    task = thinned(incomes(), "period == '2021Q2' or area == '1b'")
    assert left_out(task) == {("1b", "2021Q1"), ("1b", "2021Q3")}
    assert without_small_cells(task, 3).notes[1].endswith("Number of these: 12.")


def test_enough_areas_stay_in_each_fit():
    task = thinned(incomes(), "area in ['2a', '2b', '2c']")
    assert len(left_out(task)) == 9
    assert {area for area, _ in left_out(with_model(task, by_province=True))} == {"2a", "2b"}


def test_the_only_area_of_a_category_stays():
    auxiliary = AREAS[["area"]].assign(kind=AREAS["area"].eq("1b").map({True: "x", False: "y"}))
    task = replace(thinned(incomes(), "area in ['1b', '1c']"), auxiliary=auxiliary)
    assert {area for area, _ in left_out(with_model(task, ["kind"]))} == {"1c"}
