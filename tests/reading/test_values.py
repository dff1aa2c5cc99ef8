"""Numbers, codes and periods, in all their spellings."""

import numpy as np
import pandas as pd
import pytest
from babel.numbers import format_decimal
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.periods import parse_period
from panelsae.reading.areas import read_areas, read_auxiliary
from panelsae.reading.codes import identifiers, match_codes
from panelsae.reading.numbers import parse_numbers
from panelsae.reading.tables import Column, read_table

AREAS = pd.DataFrame({"area": ["3201", "3210"]})


@pytest.fixture
def table(tmp_path):
    def saved(text, **how):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return TableFile(file=str(tmp_path / "table.csv"), read=how)

    return saved


def numbers(file, **bounds):
    columns = [Column("x", "number", nullable=True, **bounds), Column("y", "number", False)]
    return read_table(file, columns)["x"].fillna(-1).tolist()


@pytest.mark.parametrize("cell", ["1.234", "1,234"])
def test_a_number_with_two_readings_stops_and_names_the_setting(table, cell):
    text = f"a;x\n1;987\n2;{cell}\n"
    with pytest.raises(InputError, match=r"(?s)two ways in row 3.*decimal"):
        numbers(table(text))
    mark, other = (".", ",") if "." in cell else (",", ".")
    assert numbers(table(text, decimal=mark)) == [987, 1.234]
    assert numbers(table(text, decimal=other)) == [987, 1234]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a;x\n1;1.234\n2;0.123\n", [1.234, 0.123]),
        ("a;x\n1;1.234\n2;1.234.567\n", [1234, 1234567]),
        ("a;x\n1;1.234\n2;12,5\n", [1234, 12.5]),
        ("x;y\n1.234;2,5\n", [1234]),
        ("x;y\n1.234;2.5\n", [1.234]),
        ("a;x\n" + "1;1.234\n" * 300 + "2;7,5\n", [1234] * 300 + [7.5]),
        ("a;x\n1;\u22121,5E+2\n2;TRUE\n3;-\n", [-150, 1, -1]),
    ],
)
def test_other_values_decide_the_decimal_mark(table, text, expected):
    assert numbers(table(text)) == expected


def test_bounds_decide_the_decimal_mark(table):
    assert numbers(table("a,x\n1,107.619\n"), maximum=180) == [107.619]


def test_mixed_decimal_marks_are_refused(table):
    with pytest.raises(InputError, match="commas in row 3, but decimal points in row 2"):
        numbers(table("a;x\n1;1.5\n2;2,5\n"))


def test_named_missing_codes_match_however_they_are_written(table):
    text = "a;x\n1;99\n2;099\n3;99,000\n4;9.998\n5;TT\n6;99.000\n7;9,9\n"
    expected = [-1, -1, -1, -1, -1, 99000, 9.9]
    assert numbers(table(text, missing=[99, 9998, "tt"])) == expected
    assert numbers(table(text, missing={"X": [99, 9998, "tt"]})) == expected
    with pytest.raises(InputError, match="no column 'xx'"):
        numbers(table(text, missing={"xx": 99}))


def test_all_broken_rules_are_reported_together(table):
    columns = [Column("x", "number", minimum=0, whole=True), Column("z", "text")]
    with pytest.raises(InputError) as error:
        read_table(table("a,x\n1,\n2,-1\n3,inf\n4,1.5\n"), columns)
    for cause in ("no column 'z'", "missing in row 2", "negative in row 3", "infinite in row 4"):
        assert cause in str(error.value)
    assert "not a whole number in row 5" in str(error.value)


def test_n_does_not_stand_in_for_capital_n(table):
    columns = [Column("n", "number"), Column("N", "number", required=False)]
    assert read_table(table("a,n\n1,2\n"), columns).to_dict("list") == {"n": [2]}
    assert read_table(table("N,n\n9,2\n"), columns).to_dict("list") == {"n": [2], "N": [9]}


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    st.lists(st.decimals(-(10**10), 10**10, places=3), min_size=1, max_size=5),
    st.sampled_from([("en", "."), ("id", ","), ("fr", ","), ("de_CH", "."), ("sv", ",")]),
)
def test_numbers_as_each_locale_writes_them(values, style):
    text = pd.Series([format_decimal(value, locale=style[0]) for value in values], dtype="str")
    assert parse_numbers(text, style[1]).tolist() == [float(value) for value in values]


@pytest.mark.parametrize(
    "codes",
    [
        [3201, 3210],
        [3201.0, 3210.0],
        ["3201.0", "3210.00"],
        ["32.01", "32.10"],
        [32.01, 32.1],
        ["03201", " 3210 "],
        ["3.201", "3.210"],
        ["3,201", "3,210"],
        ["32-01", "32-10"],
        ['="3201"', "'3210"],
    ],
)
def test_codes_are_the_same_however_written(codes):
    assert match_codes(pd.Series(codes), ["321", "3201", "3210"]).tolist() == ["3201", "3210"]
    assert match_codes(pd.Series(codes), ["32.01", "32.10"]).tolist() == ["32.01", "32.10"]
    assert identifiers(pd.Series(codes), "f").tolist() == ["3201", "3210"]


def test_distinct_codes_stay_distinct():
    known = ["1.1", "1.10", "1.11", "11.1"]
    assert match_codes(pd.Series(known), known).tolist() == known
    assert identifiers(pd.Series(known), "f").is_unique
    assert match_codes(pd.Series(["111", "7"]), known).isna().all()


@pytest.mark.parametrize("code", ["3.20101E+15", 2.0**60])
def test_identifiers_that_lost_digits_are_refused(code):
    with pytest.raises(InputError, match="lost their last digits"):
        identifiers(pd.Series([code]), "f")


def test_an_identifier_as_r_abbreviates_it():
    assert identifiers(pd.Series(["1e+05", "100001"]), "f").tolist() == ["100000", "100001"]


@pytest.mark.parametrize(
    "text",
    [
        *("2021Q1", "2021-Q1", "Q1 2021", "2021T1", "2021q1", "Triwulan I 2021", "TW 1-2021"),
        *("Triwulan 1 Tahun 2021", "Februari 2021", "Feb 2021", "2021-02", "202102", "02/2021"),
    ],
)
def test_spellings_of_a_quarter(text):
    assert str(parse_period(text)) == "2021Q1"


@pytest.mark.parametrize(
    ("frequency", "label"), [(None, "2021Q3"), ("half_yearly", "2021H2"), ("annual", "2021")]
)
@pytest.mark.parametrize(
    "text",
    [
        "a,Periode\n1,Agustus 2021\n",
        "Tahun,Triwulan\n2021,III\n",
        "year,quarter\n2021.0,3.0\n",
        "year,quarter\n2021,Q3\n",
        "tahun,bulan\n2021,Agustus\n",
        "year,month\n2021,08\n",
    ],
)
def test_periods_from_one_column_or_two(table, text, frequency, label):
    found = read_table(table(text), [Column("period", "period")], frequency=frequency)
    assert found["period"].tolist() == [label]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [("2021Q1 2021Q5", "not a period in row 3"), ("2021-01 2021-02", "months or quarters")],
)
def test_doubtful_periods_are_refused(table, cells, cause):
    with pytest.raises(InputError, match=cause):
        read_table(table("\n".join(["period", *cells.split()])), [Column("period", "period")])


def test_areas_keep_their_spelling_and_come_in_order(table):
    text = "Kode,Name,Province,Province Name\n10,B,1,North\n02,A,01,NORTH\n9,C,1,North\n"
    areas = read_areas(table(text, columns={"area": "kode"}))
    assert areas["area"].tolist() == ["02", "9", "10"]
    assert set(areas["province"]) == {"01"}
    assert set(areas["province_name"]) == {"North"}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,A,1,N\n01,B,1,N\n", r"duplicate area: 1, 01 \(rows 2, 3\)"),
        ("1,A,1,N\n2,B,1,S\n", "province 1 has several names"),
        ("1,A,,N\n", "province is missing in row 2"),
    ],
)
def test_faults_in_the_area_table(table, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_areas(table("area,name,province,province_name\n" + rows))


def test_auxiliary_years_hold_for_their_periods_and_categories_have_one_spelling(table):
    text = "area,year,x,kind\n32.10,2021,2.5,Kota\n32.01,2021,,KOTA\n33.01,2021,1,Kota\n"
    found = read_auxiliary(table(text), AREAS, "half_yearly")
    assert found["area"].tolist() == ["3201", "3201", "3210", "3210"]
    assert found["period"].tolist() == ["2021H1", "2021H2"] * 2
    np.testing.assert_array_equal(found["x"], [np.nan, np.nan, 2.5, 2.5])
    assert found["kind"].nunique() == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("area,x\n3201,1\n", "lacks the areas 3210"),
        ("area,x\n1,1\n2,2\n", "area table lacks the codes 1, 2"),
        ("area,x\n3201,1\n3210,2\n32.01,3\n", "duplicate area: 3201"),
        ("area,x\n3201,1\n3210,about 2\n", "not a number in row 3"),
        ("area,x\n3201,1.5%\n3210,2%\n", "not a number in rows 2, 3"),
        ("area,period,x\n3201,2021,1\n3210,2021,1\n3210,2021Q2,1\n", "twice for one period"),
    ],
)
def test_faults_in_the_auxiliary_table(table, text, cause):
    with pytest.raises(InputError, match=cause):
        read_auxiliary(table(text), AREAS, "quarterly")
