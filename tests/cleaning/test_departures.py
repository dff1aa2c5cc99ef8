import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.cleaning import AreaCount, CleaningReport, FileReport
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.departures import find_departures
from panelsae.cleaning.summary import summarise
from panelsae.errors import InputError
from panelsae.periods import period_range
from tests.cleaning.surveys import clean, persons
from tests.shared_data import shared

PERIODS = period_range("2021Q1", "2022Q4")


def report(at, inflation=1.1, scale=1.0, rate=0.08, missing=0.0, size=2000, weight=500.0, **more):
    random = np.random.default_rng(at)
    income = pd.Series(random.lognormal(8, 0.8, size) * inflation ** (at / 4) * scale)
    variables = {
        "income": income.mask(random.random(size) < missing),
        "unemployed": pd.Series(random.random(size) < rate, dtype=float),
        "employed": pd.Series(random.random(size) > rate, dtype=float),
    }
    total = weight * 2000 * 1.004**at
    file = FileReport(file=f"{at}.csv", format="text", rows=size, skipped_rows=0)
    return CleaningReport(
        period=PERIODS[at],
        files=[file],
        rows_read=size,
        kept=size,
        left_out={},
        recoded=0,
        weight_total=total,
        areas={"1": AreaCount(kept=size, left_out={}, weight_total=total)},
        variables={name: summarise(values) for name, values in variables.items()},
        households_by_stratum=False,
        fingerprint=str(at),
    ).model_copy(update=more)


def found(reports):
    return {(each.period, each.kind, each.variable) for each in find_departures(reports)}


@pytest.mark.parametrize("count", [0, 1, 2, 3, 4, 8])
@pytest.mark.parametrize("inflation", [1.0, 1.1, 2.0])
def test_growth_and_inflation_raise_nothing(count, inflation):
    assert not found([report(at, inflation) for at in range(count)])


CUT = FileReport(file="cut.csv", format="text", rows=1, skipped_rows=0, ends_abruptly=True)


@pytest.mark.parametrize(("count", "odd"), [(2, 1), (3, 0), (3, 1), (4, 1), (8, 0), (8, 4), (8, 7)])
@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        ({"weight": 400}, [("weight_total", None)]),
        ({"size": 1200}, [("sample_size", None)]),
        ({"scale": 100}, [("level", "income")]),
        ({"missing": 0.3}, [("missing_share", "income")]),
        ({"rate": 0.25}, [("share", "unemployed"), ("share", "employed")]),
        ({"files": [CUT]}, [("abrupt_end", None)]),
    ],
)
def test_only_the_odd_period_is_named(count, odd, fault, expected):
    reports = [report(at, **(fault if at == odd else {})) for at in range(count)]
    assert found(reports) == {(PERIODS[odd], *each) for each in expected}


@pytest.mark.parametrize("count", [4, 6, 8])
def test_a_mild_zigzag_is_no_trend(count):
    assert not found([report(at, weight=(500, 465)[at % 2]) for at in range(count)])


def test_a_skipped_period_is_named_under_the_next():
    (gap,) = find_departures([report(0), report(1), report(4)])
    assert (gap.period, gap.kind) == ("2022Q1", "skipped_period")
    assert "no file for 2021Q3, 2021Q4" in gap.message


def test_a_sample_larger_than_its_population():
    assert found([report(0, weight=0.5)]) == {("2021Q1", "small_weights", None)}
    assert not found([report(0, weight=1)])


def test_a_condition_that_never_holds():
    reports = [report(at, rate=0) for at in range(2)]
    assert found(reports) == {("2021Q2", "never_true", "unemployed")}


def test_a_change_in_how_households_are_told_apart():
    reports = [report(0), report(1, households_by_stratum=True)]
    assert found(reports) == {("2021Q2", "household_keys", None)}


def test_the_same_records_in_another_format_stop_the_run(tmp_path):
    first = clean(tmp_path / "a.csv", persons())[1]
    second = clean(tmp_path / "b.parquet", persons()[::-1], period="2021Q2")[1]
    with pytest.raises(InputError, match="records of 2021Q2 are the same as those of 2021Q1"):
        find_departures([first, second])


def test_the_real_lost_decimal_comma_warns_and_the_pandemic_does_not_stop():
    folder = shared("data/eph")
    variables = dict.fromkeys(["stratum", "psu", "person", "household", "labour_force"])
    variables |= {"area": "AGLOMERADO", "weight": "PONDERA", "unemployed": "ESTADO == 2"}
    geography = Geography(pd.read_csv(folder / "areas.csv", dtype=str)["area"].tolist())
    reports = [
        clean(
            folder / f"microdata/eph_{period}.csv.gz",
            variables=variables | {"income": "IPCF", "household_income": "ITF"},
            geography=geography,
            period=period,
        )[1]
        for period in period_range("2019Q4", "2021Q2")
    ]
    of_income = {each for each in found(reports) if each[2] in ("income", "household_income")}
    assert ("2020Q3", "spread", "income") in of_income
    assert {(period, name) for period, _, name in of_income} == {("2020Q3", "income")}
    assert ("2020Q3", "area_weight_total", None) in found(reports)
