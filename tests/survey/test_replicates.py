from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.cleaning import RECORDS, read_records
from panelsae.cleaning import replicates
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.design_warnings import design_warnings
from panelsae.cleaning.period import clean_period
from panelsae.config.microdata import Layout, RawFile
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.errors import InputError
from panelsae.survey.direct import estimate_direct
from panelsae.survey.period_estimates import PeriodEstimator
from panelsae.survey.persons import select_respondents
from tests.cleaning.test_discovery import config
from tests.survey.replicated import AREAS, CASES, PERIODS, survey

FROM_R = pd.read_csv(Path(__file__).with_name("replicated.csv"), dtype={"place": str})
VARIABLES = {"area": "area", "weight": "w", "u": "status == 2", "active": "status < 3"}
DESIGN = {name: name for name in ("stratum", "psu", "young")} | {"household": "hh"}
RATE = Measure(variable="u", among="active")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def clean(table, settings, period=PERIODS[1], variables=(), **layout):
    table[table["period"] == period].to_csv("s.csv", index=False)
    given = settings and {"columns": "rep*", **settings}
    layout = Layout(files="s", variables=VARIABLES | dict(variables), replicates=given, **layout)
    joined = [[each.files] for each in layout.join]
    source = RawFile(file="s.csv", layout=layout, named=period, joined=joined)
    return clean_period(period, [source], Geography(list(AREAS["area"])))


def both(table, settings, **layout):
    return {period: clean(table, settings, period, **layout)[0] for period in PERIODS}


def errors(records, **more):
    """As in replicated.csv, for the second quarter."""
    found, tables = estimate_direct(records, AREAS, RATE, "4", **more), []
    for cells, pairs in (
        (found.areas, found.covariance),
        (found.provinces, found.province_covariance),
        (found.total, found.total_covariance),
    ):
        cells, pairs = cells.set_index(cells.columns[0]), pairs.set_index(pairs.columns[0])
        first, second = (cells[cells["period"] == period] for period in PERIODS)
        change = (first["variance"] + second["variance"]).sub(2 * pairs["covariance"], fill_value=0)
        variances = {
            "se": second["variance"],
            "count_se": second["total_variance"],
            "change_se": change,
        }
        tables.append(
            pd.concat([second["direct"].rename("rate"), pd.DataFrame(variances) ** 0.5], axis=1)
        )
    return pd.concat(tables)


def assert_as_in_r(found, case):
    expected = FROM_R[FROM_R["case"] == case].set_index("place").drop(columns="case")
    pd.testing.assert_frame_equal(found, expected, rtol=1e-8, check_names=False)


@pytest.mark.parametrize("case", CASES)
def test_errors_of_rates_counts_and_changes_are_those_of_r(case):
    assert_as_in_r(errors(both(survey(case), CASES[case])), case)


@pytest.mark.parametrize("is_listed", [False, True])
def test_the_order_of_a_files_columns_changes_nothing(is_listed):
    case = "stratified_jackknife"
    table, settings = survey(case), CASES[case]
    names = list(table.filter(like="REP"))
    assert len(set(settings["scale"])) > 1
    if is_listed:
        settings = settings | {"columns": names[::-1], "scale": settings["scale"][::-1]}
    files = (table, table[sorted(table, reverse=True)])
    records = {at: clean(file, settings, at)[0] for at, file in zip(PERIODS, files, strict=True)}
    assert_as_in_r(errors(records), case)


def test_strata_a_filter_and_the_stored_file_change_nothing():
    records = both(survey("fay"), CASES["fay"], variables=DESIGN, keep="status < 3 or psu > 0")
    for period, table in records.items():
        RECORDS.write(table, Path(period))
    stored = {period: read_records(Path(period)) for period in PERIODS}
    assert_as_in_r(errors(stored), "fay")


def test_they_may_be_multipliers_in_a_joined_file_and_are_read_in_batches(monkeypatch):
    monkeypatch.setattr(replicates, "_CELLS_AT_ONCE", 2100)
    table = survey("brr")
    weights = table.filter(like="REP").div(table["w"], axis=0)
    weights.join(table[["hh", "period"]])[::-1].to_parquet("r.parquet")
    join = [{"files": "r.parquet", "keys": ["hh", "period"]}]
    assert_as_in_r(
        errors(both(table.drop(columns=weights.columns), CASES["brr"], join=join)), "brr"
    )


def test_they_follow_a_weight_that_is_rescaled_and_pass_over_its_column():
    table = survey("brr").rename(columns={"w": "REP"})
    found = errors(both(table, CASES["brr"], variables={"weight": "REP / 12"}))
    assert_as_in_r(found.assign(count_se=found["count_se"] * 12), "brr")


@pytest.mark.parametrize("written", ["{:.4f}", "{:,.4f}", "{:.4e}"])
@pytest.mark.parametrize("marks", [".,", ",."])
def test_they_are_read_with_either_decimal_mark(written, marks):
    table = survey("brr")
    names = table.filter(like="REP").columns
    table[names] = (table[names] * 10).round()
    table["w"] *= 10
    text = table[names].map(lambda each: written.format(each).translate(str.maketrans(".,", marks)))
    found, expected = (clean(each, CASES["brr"])[0] for each in (table.assign(**text), table))
    pd.testing.assert_frame_equal(found, expected)


def test_settings_that_replicates_leave_without_effect_are_refused():
    layout = {"files": "s.csv", "replicates": {"columns": "R*", "method": "brr"}}
    with pytest.raises(InputError, match="single_psu` has no effect"):
        config(layout, design={"single_psu": "fail"})
    with pytest.raises(InputError, match="`fpc` has no effect"):
        config(layout | {"variables": VARIABLES | {"fpc": "n"}})


def test_a_groups_variance_is_that_of_its_own_replicate_rates():
    table = survey("bootstrap").query("period == '2021Q2'")
    records, _ = clean(table, CASES["bootstrap"], variables=DESIGN)
    estimator = PeriodEstimator(AREAS, RATE, DesignSettings(), DirectSettings(), None)
    respondents = select_respondents(records, RATE, "2021Q2")
    cell, breakdown = records["young"].to_numpy(int), (np.arange(2), 2)
    found = estimator.estimate_groups(records, respondents, "2021Q2", cell, [breakdown])
    young = table.query("young == 1 and status < 3")
    weights = young.filter(like="REP")
    rates = weights[young["status"] == 2].sum() / weights.sum()
    assert found["variance"].iloc[-1] == pytest.approx(rates.var(), rel=1e-10)


def test_balanced_replicates_give_the_linearised_variance_of_a_calibrated_total():
    table = survey("brr")
    totals = pd.DataFrame({"province": ["1", "2"], "population": [3e4, 2e4], "young": [1.4e4, 9e3]})
    greg = {"direct": DirectSettings(estimator="greg", totals="t"), "totals": totals}
    found, expected = (
        errors(both(table, each, variables=DESIGN), **greg) for each in (CASES["brr"], None)
    )
    np.testing.assert_allclose(found["count_se"], expected["count_se"], rtol=1e-8)


def test_replicates_that_are_drawn_anew_give_no_covariance():
    for seeds, are_linked in (((1, 1), True), ((1, 2), False)):
        records = both(survey("bootstrap", seeds), CASES["bootstrap"], variables=DESIGN)
        found = estimate_direct(records, AREAS, RATE, "4")
        assert found.covariance.empty != are_linked
        assert any("not coordinated" in note for note in found.report.notes) != are_linked


def test_an_area_within_one_unnamed_psu_has_no_variance_though_its_weights_are_rounded():
    table = survey("fay").query("area != 11 or psu == 12").round(0)
    found = estimate_direct(both(table, CASES["fay"]), AREAS, RATE, "4").areas
    assert found["variance"].isna().tolist() == (found["area"] == "11").tolist()


def test_a_method_that_does_not_fit_the_weights_is_warned_of():
    for case, settings in CASES.items():
        assert not list(design_warnings([clean(survey(case), settings)[1]], []))
    for case, method in (("fay", "brr"), ("fay", "fay"), ("stratified_jackknife", "jackknife")):
        (warning,) = design_warnings([clean(survey(case), {"method": method})[1]], [])
        assert warning.kind == "replicate_scale"


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        (
            {"REP3": lambda t: t["REP3"].mask(t["hh"] < 9)},
            {},
            "REP3: .* missing or infinite in rows",
        ),
        ({"REPLY": 1}, {}, "the totals of REPLY are nothing like"),
        ({"w": lambda t: t["w"] / 100}, {}, "typically 100 times the weight"),
        ({}, {"columns": ["REP1", "REP2", "W*"]}, r"no column for the replicate weights W\*"),
        ({}, {"scale": [1, 1]}, "has 8 replicate weights, and `scale` lists 2"),
    ],
)
def test_what_are_no_replicate_weights_are_refused(change, settings, message):
    with pytest.raises(InputError, match=message):
        clean(survey("brr").assign(**change), CASES["brr"] | settings)
