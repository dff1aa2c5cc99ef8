"""Every format and every way of writing a table gives what the clean file gives."""

import gzip
import time
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.reading import limits
from panelsae.reading.tables import Column, read_table
from tests.reading.writers import SUFFIXES, write, write_dbase

COLUMNS = [Column("area", "code"), Column("name", "text"), Column("x", "number", nullable=True)]
TABLE = pd.DataFrame(
    {
        "area": [3201, 3210, 3301],
        "name": ["Bogor", "Bahía", "Río, Sur"],
        "x": [1234.5, np.nan, -0.25],
    }
)
EXPECTED = TABLE.astype({"area": "str"})
CLEAN = 'area,name,x\n3201,Bogor,1234.5\n3210,Bahía,\n3301,"Río, Sur",-0.25\n'
SEMICOLONS = "area;name;x\n3201;Bogor;1.234,5\n3210;Bahía;\n3301;Río, Sur;-0,25\n"


def read(file, columns=COLUMNS, **how):
    return read_table(TableFile(file=str(file), read=how), columns)


def assert_expected(table):
    pd.testing.assert_frame_equal(table.reset_index(drop=True), EXPECTED)


def saved(folder, content, name="table.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format(tmp_path, suffix):
    assert_expected(read(write(TABLE, tmp_path / f"table.{suffix}")))


@pytest.mark.parametrize("suffix", ["sav", "dbf", "xlsx", "parquet"])
def test_any_format_inside_an_archive(tmp_path, suffix):
    inner = write(TABLE, tmp_path / f"table.{suffix}")
    with zipfile.ZipFile(tmp_path / "table.zip", "w") as archive:
        archive.write(inner, inner.name)
    assert_expected(read(tmp_path / "table.zip"))
    assert_expected(read(saved(tmp_path, gzip.compress(inner.read_bytes()), f"t.{suffix}.gz")))


TEXTS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "big-endian": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "end-of-file mark": CLEAN + "\x1a",
    "decimal commas": SEMICOLONS,
    "thousands spaces": SEMICOLONS.replace("1.234", "1\u00a0234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "sep line": "sep=;\n" + SEMICOLONS,
    "titles": "Table 1. Name, area and x\nArea\n\n" + CLEAN,
    "title of two lines": '"Table 1\nDistricts",,\n,,\n' + CLEAN,
    "empty rows": CLEAN.replace("\n3210", "\n\n,,\n  \n3210") + "\n\n",
    "source": CLEAN + "Sumber: BPS, Sakernas, 2021, Agustus\n",
    "notes": CLEAN + ",,\nSource,,\n*) provisional,,\nfigures are simulated\n",
    "note in cp1252": (CLEAN + "Fuente: Estadística\n").encode("cp1252"),
    "names": CLEAN.replace("area,name,x", " AREA ,Name\u00a0,X"),
    "names from dbase": CLEAN.replace("area,name,x", '"AREA,N,4,0","NAME,C,20","X,N,9,2"'),
    "delimiter after records": "area,name,x\n" + CLEAN.partition("\n")[2].replace("\n", ",\n"),
    "delimiter after header": CLEAN.replace("x\n", "x,\n", 1),
    "codes as floats": CLEAN.replace("01,", "01.0,").replace("10,", "10.0,"),
    "NA": CLEAN.replace("Bahía,", "Bahía,NA"),
}


@pytest.mark.parametrize("form", TEXTS)
def test_every_way_of_writing_text(tmp_path, form):
    assert_expected(read(saved(tmp_path, TEXTS[form])))


def test_rows_are_numbered_as_an_editor_shows_them(tmp_path):
    text = "Title\n\narea,name,x\n1,a,1\n\n \n2,b,secret\n3,c,3\n"
    with pytest.raises(
        InputError, match=r"table.csv, column x: is not a number in row 7\."
    ) as error:
        read(saved(tmp_path, text))
    assert "secret" not in str(error.value)


def test_a_last_record_that_starts_like_a_footnote_is_a_record(tmp_path):
    table = read(saved(tmp_path, 'name,area,x\n"two\nlines",1,1\n*Kota Baru,2,\n'))
    assert table["name"].tolist() == ["two lines", "*Kota Baru"]


def test_a_row_with_other_columns_filled_is_not_empty(tmp_path):
    with pytest.raises(InputError, match="area is missing in row 3"):
        read(saved(tmp_path, "area,name,x,other\n1,a,1,\n,,,7\n2,b,2,\n"))


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва", "cp1251"), ("Białystok", "cp1250"), ("拜泉县", "gbk")]
)
def test_another_code_page_must_be_named(tmp_path, name, encoding):
    file = saved(tmp_path, f"area,name,x\n1,{name},2\n".encode(encoding))
    with pytest.raises(InputError, match="encoding"):
        read(file)
    assert read(file, encoding=encoding)["name"].tolist() == [name]


def test_a_workbook_with_a_cover_titles_notes_and_mixed_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these simulated figures"])
    sheet = book.create_sheet("Data")
    rows = [["Districts"], [], [None, "Area ", "NAME", "x"], [None, 3201, "Bogor", "1.234,5"], []]
    rows += [[None, "3210", "Bahía"], [None, 3301.0, "Río, Sur", -0.25], [], ["Sumber: BPS"]]
    for row in rows:
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    table = read(tmp_path / "book.xlsx")
    assert_expected(table)
    assert table.index.tolist() == [4, 6, 7]
    book.copy_worksheet(sheet)
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match=r"(?s)several sheets.*sheet: NAME"):
        read(tmp_path / "book.xlsx")
    assert_expected(read(tmp_path / "book.xlsx", sheet="data"))


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["area", "name", "x"], [1, "West", 1], [2, None, 2]]:
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "book.xlsx")
    assert read(tmp_path / "book.xlsx")["name"].tolist() == ["West", "West"]


def test_labels_and_user_missing_values(tmp_path):
    table = pd.DataFrame(
        {"area": [3201.0, 3210, 3301], "name": [1.0, 2, 3], "x": [1234.5, 99, -0.25]}
    )
    labels = {"area": {3201: "Bogor"}, "name": dict(enumerate(TABLE["name"], 1))}
    file = tmp_path / "table.sav"
    pyreadstat.write_sav(table, file, variable_value_labels=labels, missing_ranges={"x": [99]})
    assert_expected(read(file))
    file = tmp_path / "table.dta"
    table["x"] = [1234.5, "a", -0.25]
    pyreadstat.write_dta(
        table, file, variable_value_labels=labels, missing_user_values={"x": ["a"]}
    )
    assert_expected(read(file))


def test_stata_quarters(tmp_path):
    table = pd.DataFrame({"period": pd.to_datetime(["2021-02-01", "2021-11-01"])})
    table.to_stata(tmp_path / "t.dta", convert_dates={"period": "tq"}, write_index=False)
    periods = read(tmp_path / "t.dta", [Column("period", "period")])["period"]
    assert periods.tolist() == ["2021Q1", "2021Q4"]


def test_parquet_columns_that_are_no_values_are_passed_over(tmp_path):
    table = TABLE.assign(name=TABLE["name"].astype("category"), shape=b"\xff", parts=[[1]] * 3)
    file = TableFile(file=str(write(table, tmp_path / "table.parquet")))
    assert_expected(read_table(file, COLUMNS, others=True))
    with pytest.raises(InputError, match="neither numbers nor text"):
        read_table(file, [Column("shape", "text")])


def test_deleted_dbase_records_are_not_read(tmp_path):
    write_dbase(pd.concat([TABLE, TABLE[:1]]), tmp_path / "table.dbf", deleted=[3])
    assert_expected(read(tmp_path / "table.dbf"))


def test_an_archive_of_several_tables_needs_a_member(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("2021/persons.csv", CLEAN)
        archive.writestr("2021/households.csv", "a,b\n1,2\n")
    with pytest.raises(InputError, match="member"):
        read(tmp_path / "all.zip")
    assert_expected(read(tmp_path / "all.zip", member="persons.csv"))


@pytest.mark.parametrize("suffix", [suffix for suffix in SUFFIXES if suffix != "xpt"])
def test_a_truncated_or_empty_file_is_refused(tmp_path, suffix):
    table = pd.DataFrame({"area": range(1000, 3000), "name": "Kota Lama", "x": 0.5})
    file = write(table, tmp_path / f"table.{suffix}")
    whole = file.read_bytes()
    cut = len(whole) * 2 // 3
    if suffix in ("csv", "tsv", "txt"):
        cut = whole.index(b"Lama", cut)
    for length, cause in [(cut, "truncated"), (0, "empty"), (20, "truncated|empty")]:
        file.write_bytes(whole[:length])
        with pytest.raises(InputError, match=cause):
            read(file)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("area,name,x\n", "no rows"),
        ("area,name,x", "no rows"),
        ("\n \n", "empty"),
        ("area,name,x\n1,a,1\n2,b,2,2\n3,c,3\n", "3 columns in row 3"),
        ("name,area,x\nBogor,1,1\nSumber", "truncated"),
        ('area,name,x\n1,"a,1\n2,b,2\n3,c",3\n4,d,4\n', "quote is left open in row 2"),
        ('area,name,x,note\n1,a,1,"b\n2,b,2,\n3,c,3,c"\n4,d,4,\n', "quote is left open in row 2"),
        ('area,name,x,note\n1,a,1,"b\n2,b,2,\n', "quote is left open in row 2"),
        ('area,name,x\n1,a,1\n2,"b,2\n3,c,3\n', "columns in row 3"),
        ("area,name,x,x\n1,a,1,2\n", "more than one column named x"),
        ("aera,name,x\n1,a,1\n", "no column 'area'. Did you mean 'aera'"),
        ("1,Secret,2\n3,b,4\n", "no row of column names"),
        ("\x89PNG\0\1\2", "not supported"),
    ],
)
def test_faults_in_text(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause) as error:
        read(saved(tmp_path, text))
    assert "Secret" not in str(error.value).replace(str(tmp_path), "")


def test_limits_are_refused_quickly(tmp_path):
    zeros = b"0,0,0\n" * (limits.FREELY_PACKED_BYTES // 60)
    member = gzip.compress(zeros, 6)
    files = {
        "times its size": saved(tmp_path, member * 20, "packed.gz"),
        "columns": saved(tmp_path, "area" + ",c" * limits.COLUMNS + "\n", "wide.csv"),
        "line longer": saved(tmp_path, "a" * 2 * limits.LINE_BYTES, "long.csv"),
    }
    start = time.process_time()
    for cause, file in files.items():
        with pytest.raises(InputError, match=f"limit.*{cause}|{cause}.*limit"):
            read(file)
    assert time.process_time() - start < 5


@pytest.mark.parametrize("suffix", ["zip", "xlsx", "csv.gz"])
def test_the_limit_on_unpacked_size(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read(write(TABLE, tmp_path / f"table.{suffix}"))


NAMES = st.text("abé ,;|\"'", min_size=1).map(lambda text: f"K{' '.join(text.split())}a")


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(
    rows=st.lists(st.tuples(NAMES, st.floats(-1e12, 1e12)), min_size=1, max_size=6),
    delimiter=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    line_end=st.sampled_from(["\n", "\r\n"]),
    title=st.sampled_from(["", "Title\n", "Tabel 1; area, x\n\n"]),
)
def test_what_pandas_writes_is_read_back(
    tmp_path_factory, rows, delimiter, decimal, encoding, line_end, title
):
    table = pd.DataFrame([*rows, ("Last", 0.5)], columns=["name", "x"])
    table.insert(0, "area", [f"{at:02}" for at in range(len(table))])
    text = table.to_csv(index=False, sep=delimiter, decimal=decimal, lineterminator=line_end)
    found = read(saved(tmp_path_factory.mktemp("t"), (title + text).encode(encoding)))
    pd.testing.assert_frame_equal(found.reset_index(drop=True), table, check_exact=True)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 70), st.sampled_from(b'",;\n\r\0\xff 1.e-')), max_size=5))
def test_damaged_text_is_read_or_refused_but_never_crashes(tmp_path_factory, changes):
    content = bytearray(CLEAN.encode())
    for at, byte in changes:
        content[at % len(content)] = byte
    try:
        assert list(read(saved(tmp_path_factory.mktemp("t"), bytes(content)))) == list(TABLE)
    except InputError as error:
        assert all(problem.remedy for problem in error.problems)  # noqa: PT017
