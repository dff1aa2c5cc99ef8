"""Months pooled into a quarter, and quarters into a year."""

from pathlib import Path

import pandas as pd
import pytest

from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.departures import find_departures
from panelsae.cleaning.period import clean_period
from panelsae.cleaning.round_warnings import pooling_summary
from panelsae.config.microdata import Layout, RawFile, RecordNeeds
from panelsae.config.project import Config
from panelsae.config.survey import Measure
from panelsae.errors import InputError
from panelsae.runner.discovery import find_raw_files
from panelsae.survey.direct import estimate_direct
from tests.cleaning.surveys import KNOWN, VARIABLES, persons
from tests.shared_data import shared

ROUNDS = [persons(seed) for seed in range(3)]
WEIGHTS = sum(each["w"].sum() for each in ROUNDS)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pooled(files, variables=VARIABLES, frequency=None, known=KNOWN, **layout):
    """The first period's records and report."""
    config = Config(
        areas={"file": "areas.csv"},
        indicators={"u": {"weight": "own"}},
        frequency=frequency,
        microdata=[{"files": files, "variables": variables, **layout}],
    )
    period, sources = next(iter(find_raw_files(config, frozenset()).items()))
    needs = RecordNeeds.of(config.indicators.values(), config.design, config.microdata)
    return clean_period(period, sources, Geography(known), frequency, needs)


def in_files(folder, names):
    for name, table in zip(names, ROUNDS, strict=False):
        table.to_csv(folder / f"lfs_{name}.csv", index=False)
    return str(folder / "lfs_{period}.csv")


@pytest.mark.parametrize(
    ("names", "frequency"),
    [(["2021-04", "2021-05", "2021-06"], None), (["2021Q1", "2021Q2", "2021Q4"], "annual")],
)
def test_rounds_in_files_are_averaged_with_each_indicators_own_weight(tmp_path, names, frequency):
    variables = VARIABLES | {"own": "2 * weight"}
    files = in_files(tmp_path, names)
    records, report = pooled(files, variables, frequency, pooled_weights="average")
    assert report.weight_total == pytest.approx(WEIGHTS / 3)
    assert records["own"].sum() == pytest.approx(2 * WEIGHTS / 3)
    assert (len(records), records["person"].nunique()) == (72, 24)
    assert [each.kind for each in find_departures([report])] == ["missing_rounds"] * bool(frequency)


@pytest.mark.parametrize(("rule", "warned"), [(None, True), ("sum", False)])
def test_unset_they_are_added_up_with_a_warning(tmp_path, rule, warned):
    _, report = pooled(in_files(tmp_path, ["2021-04", "2021-05", "2021-06"]), pooled_weights=rule)
    assert report.weight_total == pytest.approx(WEIGHTS)
    messages = [each.message for each in find_departures([report])]
    assert ["`pooled_weights: average`" in each for each in messages] == [True] * warned


def test_rounds_in_columns_and_a_person_twice_in_one_of_them(tmp_path):
    table = pd.concat(each.assign(m=month) for month, each in enumerate(ROUNDS, 7))
    variables, file = VARIABLES | {"month": "m"}, tmp_path / "lfs_2021Q3.csv"
    table.to_csv(file, index=False)
    files = str(tmp_path / "lfs_{period}.csv")
    report = pooled(files, variables, pooled_weights="average")[1]
    assert report.weight_total == pytest.approx(WEIGHTS / 3)
    with pytest.raises(InputError, match=r"(?s)duplicate persons.*give `month`"):
        pooled(files)
    table.replace({"m": {9: 8}}).to_csv(file, index=False)
    with pytest.raises(InputError, match="duplicate persons in rows 26"):
        pooled(files, variables)


@pytest.mark.parametrize(("months", "rounds"), [((7, 8, 9), 3), ((7, 8, 12), 0)])
def test_a_column_called_month_shows_rounds_if_they_fit_the_period(tmp_path, months, rounds):
    persons().assign(Month=months * 8).to_csv(tmp_path / "lfs_2021Q3.csv", index=False)
    assert len(pooled(str(tmp_path / "lfs_{period}.csv"))[1].rounds) == rounds


def test_layouts_may_name_their_rounds_and_must_agree_on_the_rule(tmp_path):
    files = in_files(tmp_path, "ab")

    def sources(*rules):
        for name, month, rule in zip("ab", ("April 2021", "2021-05"), rules, strict=True):
            file = files.format(period=name)
            layout = Layout(files=file, variables=VARIABLES, period=month, pooled_weights=rule)
            yield RawFile(file=file, layout=layout, named="2021Q2")

    _, report = clean_period("2021Q2", [*sources(None, None)], Geography(KNOWN))
    assert report.rounds == ["2021M04", "2021M05"]
    with pytest.raises(InputError, match="differ in it"):
        clean_period("2021Q2", [*sources("sum", "average")], Geography(KNOWN))


def test_an_average_without_rounds_is_refused(tmp_path):
    with pytest.raises(InputError, match="not in shorter rounds"):
        pooled(in_files(tmp_path, ["2021Q1"]), pooled_weights="average")


def test_a_person_of_several_rounds_is_one_cluster(tmp_path):
    variables = {"area": "kab", "weight": "w", "person": ["psu", "hh", "art"], "y": "art * hh"}
    areas, measure = (
        pd.DataFrame({"area": KNOWN, "province": "1"}),
        Measure(kind="mean", variable="y"),
    )
    records, _ = pooled(in_files(tmp_path, ["2021-04", "2021-05", "2021-06"]), variables)
    found = estimate_direct({"2021Q2": records}, areas, measure, "none").areas.iloc[0]
    w, y = sum(each["w"][:8] for each in ROUNDS), (ROUNDS[0]["art"] * ROUNDS[0]["hh"])[:8]
    z = w * (y - w @ y / w.sum()) / w.sum()
    assert (found.variance, found.households) == (pytest.approx(8 / 7 * z @ z), 8)


def test_the_labour_force_of_the_united_states():
    file = Path(shared("data/cps/cps_2022.csv.gz"))
    variables = {"area": "statefips", "weight": "orgwgt", "year": "year", "month": "month"}
    records, report = pooled(
        str(file), variables | {"active": "lfstat < 3"}, known=None, pooled_weights="average"
    )
    assert report.rounds == ["2022M01", "2022M02", "2022M03"]
    assert (records["weight"] * records["active"]).sum() == pytest.approx(165e6, rel=0.02)


def test_undeclared_months_give_the_same_labour_force_and_are_named():
    file = str(shared("data/cps/cps_2022.csv.gz"))
    variables = {"area": "statefips", "weight": "orgwgt", "active": "lfstat < 3"}
    variables |= {"year": "year", "quarter": "(month - 1) // 3 + 1"}
    records, report = pooled(file, variables, known=None, pooled_weights="average")
    assert (records["weight"] * records["active"]).sum() == pytest.approx(165e6, rel=0.02)
    assert "from the column month" in pooling_summary(report)


def in_one_file(folder, name, **columns):
    """Three rounds, each with its own value of each column."""
    tables = [
        each.assign(**{column: values[at] for column, values in columns.items()})
        for at, each in enumerate(ROUNDS)
    ]
    pd.concat(tables).to_csv(folder / f"lfs_{name}.csv", index=False)
    return str(folder / "lfs_{period}.csv")


ANYBODY = {name: source for name, source in VARIABLES.items() if name != "person"}


@pytest.mark.parametrize("column", ["month", "bulan"])
def test_an_undeclared_month_overrides_no_declared_round(tmp_path, column):
    for quarter, table in enumerate(ROUNDS, 1):
        months = [3 * quarter - back for back in range(3)] * 8
        table.assign(**{column: months}).to_csv(tmp_path / f"lfs_2021Q{quarter}.csv", index=False)
    files = str(tmp_path / "lfs_{period}.csv")
    report = pooled(files, frequency="annual", pooled_weights="average")[1]
    assert report.weight_total == pytest.approx(WEIGHTS / 3)
    assert pooling_summary(report) == "Rounds: 2021Q1, 2021Q2, 2021Q3; weight is divided by 3."


def test_an_undeclared_month_is_named_and_excuses_no_duplicate(tmp_path):
    files = in_one_file(tmp_path, "2021Q1", month=[1, 2, 3])
    (warning,) = find_departures([pooled(files, ANYBODY)[1]])
    assert "from the column month" in warning.message
    with pytest.raises(InputError, match="duplicate persons"):
        pooled(files)


def test_undeclared_columns_that_disagree_are_not_averaged(tmp_path):
    files = in_one_file(tmp_path, "2021", year=[2021] * 3, quarter=[1, 1, 2], month=[1, 2, 4])
    with pytest.raises(InputError, match="columns quarter and month"):
        pooled(files, ANYBODY, "annual", pooled_weights="average")
    report = pooled(files, ANYBODY | {"quarter": "quarter"}, "annual", pooled_weights="average")[1]
    assert report.weight_total == pytest.approx(WEIGHTS / 2)


@pytest.mark.parametrize("longer", [{"quarter": "q"}, {"half": "h"}, {"period": "p"}])
def test_rounds_come_from_the_shortest_declared_part(tmp_path, longer):
    columns = {"q": [1, 1, 2], "h": [1, 1, 1], "p": ["2021Q1", "2021Q1", "2021Q2"]}
    variables = VARIABLES | longer | {"month": "m"}
    files = in_one_file(tmp_path, "2021", m=[1, 2, 4], **columns)
    report = pooled(files, variables, "annual", pooled_weights="average")[1]
    assert report.weight_total == pytest.approx(WEIGHTS / 3)
    in_one_file(tmp_path, "2021", m=[1, 2, 7], **columns)
    with pytest.raises(InputError, match="contradicts"):
        pooled(files, variables, "annual", pooled_weights="average")


def test_an_own_weight_is_averaged_over_the_rounds_that_have_it(tmp_path):
    files = in_one_file(tmp_path, "2021Q1", m=[1, 2, 3])
    variables = VARIABLES | {"month": "m", "own": "w if m == 3 else 0"}
    records, report = pooled(files, variables, pooled_weights="average")
    assert records["own"].sum() == pytest.approx(ROUNDS[2]["w"].sum())
    assert not find_departures([report])


@pytest.mark.parametrize("name", ["weight", "own"])
def test_a_round_of_little_weight_draws_a_warning(tmp_path, name):
    files = in_one_file(tmp_path, "2021Q1", m=[1, 2, 3])
    variables = VARIABLES | {"month": "m", "own": "w", name: "w / 2 if m == 3 else w"}
    (warning,) = find_departures([pooled(files, variables, pooled_weights="average")[1]])
    assert (warning.kind, warning.variable) == ("uneven_rounds", name)


def test_a_period_that_lacks_rounds_draws_a_warning(tmp_path):
    files = in_files(tmp_path, ["2021-05"])
    (warning,) = find_departures([pooled(files, pooled_weights="average")[1]])
    assert "only 1 of 3 rounds" in warning.message
    assert not find_departures([pooled(files)[1]])
