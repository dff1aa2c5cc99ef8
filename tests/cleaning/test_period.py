import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.cleaning import persons_in
from panelsae.cleaning.concordance import Geography, read_concordance
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from tests.cleaning.surveys import KNOWN, clean, persons
from tests.reading.writers import SUFFIXES


@pytest.fixture
def file(tmp_path):
    return tmp_path / "survey.csv"


def test_records_are_what_the_file_says(file):
    table = persons()
    records, report = clean(file, table)
    found = records.set_index("weight").loc[table["w"]]
    assert found["area"].tolist() == np.repeat(KNOWN, 8).tolist()
    expected = (table["status"] == 2).astype(float).where(table["status"].notna())
    np.testing.assert_array_equal(found["unemployed"], expected)
    assert records[["stratum", "psu", "household", "person"]].nunique().tolist() == [3, 6, 12, 24]
    assert report.areas["0110"].weight_total == pytest.approx(table["w"][8:16].sum())
    assert report.variables["unemployed"].missing == 1
    assert report.variables["unemployed"].mean is None, "too few persons to describe"


@pytest.mark.parametrize("suffix", SUFFIXES[1:])
def test_neither_format_nor_order_changes_the_records(file, suffix):
    expected, report = clean(file, persons())
    shuffled = persons().sample(frac=1, random_state=1).rename(columns=str.upper)
    records, other = clean(file.with_name(f"other.{suffix}"), shuffled)
    pd.testing.assert_frame_equal(records, expected, check_exact=True)
    assert other.fingerprint == report.fingerprint


def test_columns_may_change_type_and_codes_their_spelling(file):
    table = persons()
    spelled = table.assign(
        kab=np.repeat(["01.01", "01.10", "02.01"], 8),
        psu=table["psu"].map("{:03}".format),
        hh=table["hh"].astype(float),
        status=table["status"].fillna(99).map("{:02.0f}".format),
    )
    expected = clean(file, table)[0]
    pd.testing.assert_frame_equal(clean(file, spelled, read={"missing": [99]})[0], expected)
    parts = table.assign(prov=table["kab"] // 100, kab=table["kab"] % 100)
    pd.testing.assert_frame_equal(clean(file, parts, {"area": "prov * 100 + kab"})[0], expected)


def test_general_missing_codes_spare_codes_and_weights(file):
    table = persons().assign(w=99, hh=lambda rows: rows["hh"] + 98)
    assert clean(file, table, read={"missing": [99, 101]})[1].weight_total == 24 * 99


def test_every_record_left_out_is_counted_by_reason(file):
    table = persons().assign(age=30.0)
    table.loc[[0, 1, 9], "age"] = [10, np.nan, 12]
    table.loc[[0, 20], "w"] = [np.nan, 0]
    table.loc[9, "kab"] = 999
    records, report = clean(file, table, keep="age >= 15")
    assert report.left_out == {"not_kept": 2, "keep_unknown": 1, "zero_weight": 1}
    assert (report.rows_read, report.kept, len(persons_in(records))) == (24, 20, 20)
    assert report.areas["0101"].left_out == {"not_kept": 1, "keep_unknown": 1}
    assert report.areas["0201"].left_out == {"zero_weight": 1}


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("w", None, "column w: weight is missing in row 5"),
        ("w", -7654.5, "column w: weight is negative in row 5"),
        ("w", np.inf, "column w: is infinite in row 5"),
        ("status", "7654x", "column status: is not a number in row 5"),
        ("kab", 3299, r"column kab: the area table lacks the codes 3299 \(rows 5\)"),
        ("kab", None, "area is missing in row 5"),
        ("hh", None, "household is missing in row 5"),
        ("art", 1, "duplicate persons in rows 4, 5"),
    ],
)
def test_faults_name_the_place_and_show_no_value(file, column, value, cause):
    table = persons().astype(object)
    table.loc[3, column] = value
    with pytest.raises(InputError, match=cause) as error:
        clean(file, table)
    assert "7654" not in str(error.value).replace(str(file), "")


def test_a_files_faults_are_reported_together(file):
    table = persons().astype(object)
    table.loc[0, ["w", "kab", "status", "psu"]] = [-1, 5, "x", None]
    with pytest.raises(InputError) as error:
        clean(file, table)
    assert len(error.value.problems) == 4


@pytest.mark.parametrize(
    ("values", "known"),
    [
        ([f"CONFIDENTIAL-{row}" for row in range(24)], KNOWN),
        ([7654] * 22 + [7655, 101], KNOWN),
        ([0] * 22 + [7654, 7655], ["0", "1"]),
        ([*range(30, 46), *range(7650, 7658)], [str(code) for code in range(1, 52)]),
    ],
)
def test_a_wrong_column_for_area_is_not_printed(file, values, known):
    with pytest.raises(InputError, match="not shown") as error:
        clean(file, persons().assign(kab=values), geography=Geography(known))
    assert str(values[-2]) not in str(error.value).replace(str(file), "")


def test_nothing_left_is_an_error(file):
    with pytest.raises(InputError, match=r"no record of 2021Q1 is left to use \(24 not_kept"):
        clean(file, persons(), keep="w < 0")


@pytest.mark.parametrize(
    ("columns", "variables"),
    [
        ({"Periode": "Q2 2021"}, {}),
        ({"tahun": 2021, "triwulan": 2}, {}),
        ({"q": 2}, {"quarter": "q"}),
        ({"y": 2021, "m": "Mei"}, {"year": "y", "month": "m"}),
    ],
)
def test_a_period_column_must_agree_with_the_name(file, columns, variables):
    table = persons().assign(**columns)
    assert clean(file, table, variables, period="2021Q2")[1].kept == 24
    with pytest.raises(InputError, match=r"period is 2021Q2 in rows 2, 3.*contradicts the 2021Q1"):
        clean(file, table, variables)


def keys(records, name="household"):
    return records.sort_values("weight")[name].tolist()


def test_households_survive_new_stratum_codes(file):
    renumbered = persons().assign(strata=lambda rows: rows["strata"] + 50)
    assert keys(clean(file, renumbered)[0]) == keys(clean(file, persons())[0])


def test_psu_numbers_reused_across_the_strata_of_one_area(file):
    table = persons().assign(strata=np.arange(24) // 4, psu=1)
    records, report = clean(file, table)
    assert records[["psu", "household", "person"]].nunique().tolist() == [6, 12, 24]
    assert report.households_by_stratum


def test_a_key_of_several_columns_keeps_its_parts_apart(file):
    table = persons().assign(a=np.tile([1, 1, 11, 11], 6), b=np.tile([11, 11, 1, 1], 6))
    assert clean(file, table, {"household": ["a", "b"]})[0]["household"].nunique() == 12


def geography(file, text, known=KNOWN, splits="stop"):
    file = file.with_name("concordance.csv")
    file.write_text(text)
    return Geography(known, read_concordance(TableFile(file=str(file)), known), splits)


def test_a_recode_gives_the_records_of_the_new_code(file):
    recode = geography(file, "old,new\n01.77,110\n")
    records, report = clean(file, persons().replace({"kab": {110: 177}}), geography=recode)
    pd.testing.assert_frame_equal(records, clean(file, persons())[0])
    assert report.recoded == 8


def test_a_dated_swap_holds_for_its_periods_only(file):
    swap = geography(file, "old,new,last\n101,110,2020\n110,101,2020\n")
    for period, area in [("2020Q4", "0110"), ("2021Q1", "0101")]:
        records, _ = clean(file, persons(), geography=swap, period=period)
        assert records.set_index("weight")["area"][persons()["w"][0]] == area
    with pytest.raises(InputError, match=r"(?s)for all time.*`last`"):
        geography(file, "old,new\n101,110\n")


def test_merged_districts_keep_their_households_apart(file):
    merge = geography(file, "old,new\n110,101\n", ["0101", "0201"])
    records, _ = clean(file, persons().assign(strata=1), {"stratum": None}, geography=merge)
    assert records["area"].value_counts().to_dict() == {"0101": 16, "0201": 8}
    assert records[["psu", "household"]].nunique().tolist() == [6, 12]


SPLIT = [*KNOWN, "0202"]


def test_a_finer_code_decides_a_split(file):
    split = geography(file, "old,new,subarea\n201,202,020\n201,201,\n", SPLIT)
    table = persons().assign(kec=[10] * 22 + [20] * 2)
    _, report = clean(file, table, {"subarea": "kec"}, geography=split)
    assert [report.areas[area].kept for area in SPLIT] == [8, 8, 6, 2]
    with pytest.raises(InputError, match="has split into"):
        clean(file, table, geography=split)


def test_a_split_without_a_finer_code_needs_a_stated_rule(file):
    text = "old,new,share\n201,201,0.3\n201,202,0.7\n"
    with pytest.raises(InputError, match=r"(?s)0201 has split into 0201, 0202.*areas.splits"):
        clean(file, persons(), geography=geography(file, text, SPLIT))
    _, report = clean(file, geography=geography(file, text, SPLIT, "largest"))
    assert (report.areas["0201"].kept, report.areas["0202"].kept) == (0, 8)
    _, report = clean(file, geography=geography(file, text, SPLIT, "leave_out"))
    assert report.areas["0201"].left_out == report.left_out == {"split_area": 8}


def test_a_split_is_over_once_the_records_name_the_new_part(file):
    split = geography(file, "old,new\n201,201\n201,202\n", SPLIT, "leave_out")
    table = persons()
    table.loc[20:, "kab"] = 202
    assert clean(file, table, geography=split)[1].kept == 24
