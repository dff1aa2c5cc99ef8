"""What `keep`, a split, `fpc`, a negative weight and `among` do to the direct estimates."""

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.survey import UNITS
from panelsae.cleaning.concordance import Geography, read_concordance
from panelsae.cleaning.departures import find_departures
from panelsae.cleaning.period import clean_period
from panelsae.config.microdata import Layout, RawFile, RecordNeeds
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from tests.survey.whole_design import AREAS, cleaned, estimated, raw_survey, textbook

PERIOD = "2021Q1"
INCOME = Measure(kind="mean", variable="income")
RATE = Measure(variable="unemployed", among="labour_force")


@pytest.fixture
def table():
    return raw_survey(3)[PERIOD]


def assert_total_is(result, table, counts, y=None):
    estimate, deviations = textbook(table, table.pay if y is None else y, counts, table.h, table.k)
    found = result.total.iloc[0]
    assert (found.direct, found.variance) == pytest.approx((estimate, (deviations**2).sum()))


def test_greg_keeps_emptied_psus(tmp_path, table):
    """Calibrated to one population, it is the mean, whose z is the ratio's."""
    direct = DirectSettings(estimator="greg", totals="unused.csv")
    totals = pd.DataFrame({"province": ["1", "2"], "population": [5e3, 8e3]})
    young = table.age < 35
    result = estimated(tmp_path, {PERIOD: table}, INCOME, None, direct, totals, keep="age < 35")
    inside = young & (table.district < 20)
    assert table.k[young].nunique() < table.k.nunique()
    deviations = textbook(table, table.pay, inside, table.h, table.k)[1]
    assert result.provinces.variance[0] == pytest.approx((deviations**2).sum())


def test_psus_of_a_left_out_split_and_of_unlisted_areas_stay(tmp_path, table):
    table.loc[table.k % 5 == 0, "district"] = 19
    table.loc[table.k % 5 == 1, "district"] = 99
    (file := tmp_path / "concordance.csv").write_text("old,new\n19,11\n19,12\n")
    known = AREAS["area"].tolist()
    split = Geography(known, read_concordance(TableFile(file=str(file)), known), "leave_out")
    result = estimated(tmp_path, {PERIOD: table}, INCOME, geography=split, keep="district != 99")
    assert_total_is(result, table, table.k % 5 > 1)


def test_a_stratum_that_is_left_out_whole_is_no_single_psu(tmp_path, table):
    table["h"] = np.where(table.k == 0, 9, table.k % 2)
    design = DesignSettings(single_psu="fail")
    result = estimated(tmp_path, {PERIOD: table}, INCOME, design, keep="h != 9")
    assert_total_is(result, table, table.h != 9)


def test_two_layouts_of_one_file_count_each_person_once(tmp_path, table):
    table.to_csv(file := tmp_path / "survey.csv", index=False)
    variables = {"area": "district", "weight": "w", "stratum": "h", "income": "pay"}
    sources = [
        RawFile(file=str(file), layout=Layout(files=str(file), variables=variables, keep=keep))
        for keep in ("age < 30", "age > 40")
    ]
    records, _ = clean_period(PERIOD, sources, Geography(AREAS["area"].tolist()))
    result = estimate_direct({PERIOD: records}, AREAS, INCOME, "none")
    assert_total_is(result, table.assign(k=table.index), ~table.age.between(30, 40))


def test_emptied_psus_are_no_persons_and_keep_nothing_of_any(tmp_path):
    tables = {p: t.assign(visit=t.k % 4 + 1) for p, t in raw_survey(3, [PERIOD, "2021Q2"]).items()}
    kept, _ = cleaned(tmp_path, tables, {"wave": "visit"}, keep="age < 35")
    alone, _ = cleaned(tmp_path, {p: t[t.age < 35] for p, t in tables.items()}, {"wave": "visit"})
    pd.testing.assert_frame_equal(persons_in(kept[PERIOD]), alone[PERIOD])
    emptied = kept[PERIOD][len(alone[PERIOD]) :]
    assert len(emptied) == tables[PERIOD].k.nunique() - alone[PERIOD].psu.nunique() > 0
    assert emptied.income.isna().all()
    assert (emptied.household == 0).all()
    first, second = (build_units(each, assign_panels(each, "4"), RATE) for each in (kept, alone))
    pd.testing.assert_frame_equal(first[0], second[0])
    assert first[1] == second[1]


def test_left_out_records_without_a_psu_draw_a_warning(tmp_path, table):
    table.loc[[0, 1], ["k", "w"]] = [np.nan, 0]
    (warning,) = find_departures(cleaned(tmp_path, {PERIOD: table})[1])
    assert warning.message.startswith("2 records that are left out in 2021Q1 have no readable")


@pytest.mark.parametrize(
    ("fpc", "cause"),
    [
        ("100 + k", "more than one value"),
        ("2", "below the number of sampled PSUs"),
        ("0.5 if h == 0 else 100", "below the number of sampled PSUs in 1 strata"),
        ("-1", "fpc is negative"),
    ],
)
def test_an_impossible_fpc_is_refused(tmp_path, table, fpc, cause):
    with pytest.raises(InputError, match=cause):
        estimated(tmp_path, {PERIOD: table}, INCOME, variables={"fpc": fpc})


def test_negative_weights_are_refused_or_used_as_they_are(tmp_path, table):
    table.loc[table.index % 6 == 0, "w"] *= -0.4
    with pytest.raises(InputError, match=r"(?s)weight is negative.*negative_weights: true"):
        estimated(tmp_path, {PERIOD: table}, RATE)
    result = estimated(tmp_path, {PERIOD: table}, RATE, DesignSettings(negative_weights=True))
    assert_total_is(result, table, table.status < 3, 100.0 * (table.status == 2))
    assert result.total.n[0] == (table.status < 3).sum()


def test_a_unit_counts_a_negative_weight_as_the_smallest_positive():
    persons = pd.DataFrame(
        {"area": "11", "panel": list("aabb"), "weight": [-30.0, 20, 5, 50], "y": [1.0, 0, 0, 1]}
    )
    records, measure = {PERIOD: persons}, Measure(variable="y")
    units, report = build_units(records, assign_panels(records, "4"), measure, True)
    unit = UNITS.check(units).iloc[0]
    assert (unit.y, unit.weight, unit["size"]) == pytest.approx((20, 25, 625 / 425))
    assert "1 records have a negative weight" in report.notes[0]
    with pytest.raises(InputError, match="negative_weights: true"):
        build_units(records, assign_panels(records, "4"), measure)


def test_an_area_without_a_positive_population_is_refused(tmp_path, table):
    table.loc[table.district == 12, "w"] *= -1
    with pytest.raises(InputError, match="zero or less in the areas 12"):
        cleaned(tmp_path, {PERIOD: table}, needs=RecordNeeds(negative_weights=True))


def test_in_among_a_name_is_a_variable_before_it_is_a_column(tmp_path, table):
    table["sex"] = np.where(table.index % 3 == 0, "age", "male")
    measure = INCOME.model_copy(update={"among": "age < 20 and sex != 'age'"})
    result = estimated(tmp_path, {PERIOD: table}, measure, variables={"age": "age - 15"})
    assert_total_is(result, table, (table.age < 35) & (table.sex == "male"))


@pytest.mark.parametrize(
    ("among", "cause"),
    [("status + 1", "values other than 0 and 1"), ("agee < 9", "agee"), ("age = 9", "with ==")],
)
def test_a_faulty_among_is_refused(tmp_path, table, among, cause):
    with pytest.raises(InputError, match=cause):
        estimated(tmp_path, {PERIOD: table}, INCOME.model_copy(update={"among": among}))


def test_households_and_the_largest_ones_share(tmp_path, table):
    table.loc[0, "pay"] = -900
    result = estimated(tmp_path, {PERIOD: table}, INCOME)
    amounts = (table.w * table.pay).abs().groupby([table.district, table.dwelling]).sum()
    by_area = amounts.groupby("district")
    assert result.areas.households.tolist() == by_area.size().tolist()
    np.testing.assert_allclose(result.areas.dominance, by_area.max() / by_area.sum())
    assert result.total.dominance[0] == pytest.approx(amounts.max() / amounts.sum())
    assert estimated(tmp_path, {PERIOD: table}, RATE).areas.dominance.isna().all()


@pytest.mark.parametrize(
    ("shift", "variables", "warning"),
    [
        (0, {}, None),
        (100, {}, "100% are in another stratum"),
        (100, {"psu": None}, "100% are in another stratum"),
        (100, {"household": None}, "share no PSU"),
        (100, {"stratum": "h % 100"}, None),
    ],
)
def test_renumbered_strata_draw_a_warning(tmp_path, shift, variables, warning):
    tables = raw_survey(3, (PERIOD, "2021Q2"))
    tables["2021Q2"]["h"] += shift
    result = estimated(tmp_path, tables, INCOME, variables=variables)
    notes = [note for note in result.report.notes if "misses that overlap" in note]
    assert [warning in note for note in notes] == [True] * bool(warning)
    assert result.total_covariance.empty == bool(warning)


@pytest.mark.parametrize("variables", [{}, {"psu": None}])
def test_households_as_the_only_clusters_draw_a_warning(tmp_path, table, variables):
    notes = estimated(tmp_path, {PERIOD: table}, INCOME, variables=variables).report.notes
    assert any("households are taken as the clusters" in note for note in notes) == bool(variables)


def test_a_constant_stratum_keeps_whole_a_psu_that_crosses_areas(tmp_path, table):
    table["district"] = np.where(table.dwelling % 2, 11, 12)
    result = estimated(tmp_path, {PERIOD: table}, INCOME, variables={"stratum": "1"})
    assert_total_is(result, table.assign(h=1), 1)
