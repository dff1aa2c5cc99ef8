"""A value is read as its program shows it, and a file that cannot be read is told why."""

import bz2
import datetime
import gzip
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from panelsae.benchmarking.user_tables import read_official
from panelsae.config.base import ProjectFile
from panelsae.config.survey import DirectSettings
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.reading import limits
from panelsae.reading.draft import draft_config
from panelsae.reading.tables import Column, read_table
from panelsae.survey.direct_table import read_direct
from tests.reading.writers import write, write_dbase

AREA, NAME, X = Column("area", "code"), Column("name", "text"), Column("x", "number", nullable=True)


def read(file, columns, others=False, **how):
    return read_table(TableFile(file=str(file), read=how), columns, others=others)


def text_file(tmp_path, text):
    (tmp_path / "t.csv").write_text(text)
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    "names", [["Nan", "Na", "Null", "Phrae"], ["NAN", "NA", "NULL", "PHRAE"], ["Nan"]]
)
@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_names_that_look_like_missing_values_are_names(tmp_path, names, suffix):
    file = write(pd.DataFrame({"name": names, "x": "Null"}), tmp_path / f"t.{suffix}")
    found = read(file, [NAME, X])
    assert found["name"].tolist() == names
    assert found["x"].isna().all()


def test_what_programs_write_for_no_value_is_still_missing(tmp_path):
    file = text_file(tmp_path, "name,region,x\nPhrae,Nan,1\nNA,NA,Nan\nNaN,Trat,2\n")
    with pytest.raises(InputError, match="name is missing in rows 3, 4"):
        read(file, [NAME])
    found = read(file, [X], others=True)
    assert found["region"].fillna("?").tolist() == ["Nan", "?", "Trat"]
    assert found["x"].fillna(-1).tolist() == [1, -1, 2]


@pytest.mark.parametrize(
    ("stated", "encoding", "name"),
    [
        ("UTF-8", "utf-8", "Łódź"),
        ("65001", "utf-8", "Łódź"),
        ("ANSI 1251\r\n", "cp1251", "Омск"),
        ("OEM 866", "cp866", "Омск"),
        ("88592", "iso8859-2", "Łódź"),
        ("windows-874", "cp874", "น่าน"),
    ],
)
def test_the_cpg_names_a_dbase_files_code_page(tmp_path, stated, encoding, name):
    file, content = tmp_path / "t.dbf", name.encode(encoding)
    write_dbase(pd.DataFrame({"name": ["#" * len(content)]}), file)
    file.write_bytes(file.read_bytes().replace(b"#" * len(content), content))
    assert ProjectFile(file).side_files == []
    (tmp_path / "t.cpg").write_text(stated)
    assert ProjectFile(file).side_files == [str(tmp_path / "t.cpg")]
    with zipfile.ZipFile(tmp_path / "z.zip", "w") as archive:
        archive.write(file, "T.DBF")
        archive.writestr("T.CPG", stated)
    for each in (file, tmp_path / "z.zip"):
        assert read(each, [NAME])["name"].tolist() == [name]


AUGUST = datetime.date(2021, 8, 17)
DAYS, SPSS_DAYS = ((AUGUST - datetime.date(*day)).days for day in [(1960, 1, 1), (1582, 10, 14)])
STORED_DATES = {
    "sav": dict.fromkeys(["QYR8", "MOYR8", "WKYR10", "DATE11", "ADATE10"], SPSS_DAYS * 86400),
    "xpt": dict.fromkeys(["YYQ6.", "YYQC6.", "MONYY7.", "YYMMN6.", "DATE9.", "DDMMYYP10."], DAYS)
    | {"DATETIME20.": DAYS * 86400 + 4000, "DTYYQC6.": DAYS * 86400},
    "dta": {"%tq": 246, "%-tqCCYY!qq": 246, "%tm": 739, "%tw": 61 * 52 + 32, "%td": DAYS}
    | {"%tdDD/NN/CCYY": DAYS, "%tcCCYY": DAYS * 86400_000 + 5000},
}


@pytest.mark.parametrize("suffix", STORED_DATES)
def test_stored_dates_are_periods(tmp_path, suffix):
    formats = {f"d{at}": name for at, name in enumerate(STORED_DATES[suffix])}
    counts = {column: [STORED_DATES[suffix][name], np.nan] for column, name in formats.items()}
    writer = getattr(pyreadstat, f"write_{suffix.replace('xpt', 'xport')}")
    file = tmp_path / f"t.{suffix}"
    writer(pd.DataFrame(counts).assign(x=1.0), file, variable_format=formats)
    found = read(file, [Column(name, "period", nullable=True) for name in formats])
    assert found.fillna("?").to_dict("list") == {name: ["2021Q3", "?"] for name in formats}


def labelled_sav(tmp_path, label, encoding):
    file, content = tmp_path / "t.sav", label.encode(encoding)
    labels = {"name": {1: "#" * len(content)}}
    table = pd.DataFrame({"name": [1.0], "text": ["#" * len(content)]})
    pyreadstat.write_sav(table, file, variable_value_labels=labels)
    file.write_bytes(file.read_bytes().replace(b"#" * len(content), content))
    return file


@pytest.mark.parametrize(
    ("label", "encoding"),
    [
        *(
            ("Río Negro", name)
            for name in ("latin_1", "L1", "1252", "mac_roman", "U8", "utf_8_sig")
        ),
        ("Омская", "windows_1251"),
        ("东城区", "936"),
    ],
)
def test_every_spelling_of_an_encoding_works(tmp_path, label, encoding):
    file = labelled_sav(tmp_path, label, encoding.removesuffix("_sig"))
    found = read(file, [NAME, Column("text", "text")], encoding=encoding)
    assert found.to_numpy().tolist() == [[label, label]]
    (tmp_path / "t.csv").write_text(f"name\n{label}\n", encoding=encoding)
    assert read(tmp_path / "t.csv", [NAME], encoding=encoding)["name"].tolist() == [label]


def test_text_in_another_encoding_is_read_or_named_but_is_no_damage(tmp_path, caplog):
    assert read(labelled_sav(tmp_path, "Río Negro", "latin-1"), [NAME]).iloc[0, 0] == "Río Negro"
    assert "read.encoding" in caplog.text
    for how in ({}, {"encoding": "utf-8"}):
        with pytest.raises(InputError, match="encoding: cp1250") as caught:
            read(labelled_sav(tmp_path, "Омская", "cp1251"), [NAME], **how)
        assert "truncated" not in str(caught.value)


def workbook(tmp_path, rows, cells=(), formats=()):
    book = openpyxl.Workbook()
    book.active["A1"] = "A cover"
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    for address, value in dict(cells).items():
        sheet[address] = value
    for address, style in dict(formats).items():
        sheet[address].number_format = style
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


def test_a_cell_shown_as_a_percentage_is_that_many_percent(tmp_path):
    rows = [["area", "x", "v"], [1, 0.052, 1], [2, 0.07, 1], [3, 5.2, 1], [4, 1.9, 1], [5, "3", 1]]
    file = workbook(tmp_path, rows, {}, {"B2": "0.0%", "B3": "0%", "B4": '0.0"%"', "B6": "0%"})
    rate = Column("x", "number", unit="%")
    assert read(file, [AREA, rate])["x"].tolist() == [5.2, 7, 5.2, 1.9, 3]
    assert read(file, [AREA, X])["x"].tolist() == [0.052, 0.07, 5.2, 1.9, 3]
    with pytest.raises(InputError, match=r"plain number in rows? 3 is unclear"):
        read(workbook(tmp_path, rows, {}, {"B2": "0.0%"}), [AREA, rate])


AREAS = pd.DataFrame({"area": ["1"], "province": ["1"]})


def direct_estimate(file, **settings):
    given = read_direct(DirectSettings(table=str(file), **settings), "rate", AREAS, ["2021"])
    return given.areas[["direct", "variance"]].iloc[0].tolist()


@pytest.mark.parametrize("rates", [None, "percent", "fraction"])
@pytest.mark.parametrize(("error", "stored"), [("se", 0.013), ("rse", 0.25)])
def test_direct_estimates_shown_as_percentages(tmp_path, rates, error, stored):
    rows = [["area", "direct", error], [1, 0.052, stored]]
    file = workbook(tmp_path, rows, {}, {"B2": "0.0%", "C2": "0.0%"})
    assert direct_estimate(file, rates=rates) == pytest.approx([5.2, 1.3**2])


def test_official_figures_shown_as_percentages(tmp_path):
    rows = [["province", "estimate", "se"], [1, 0.052, 0.003]]
    file = workbook(tmp_path, rows, {}, {"B2": "0.0%", "C2": "0.0%"})
    official = read_official(TableFile(file=str(file)), AREAS, ["2021"], "rate")
    assert official[["estimate", "se"]].iloc[0].tolist() == [5.2, 0.3]


@pytest.mark.parametrize(
    ("error", "settings"), [("se", {}), ("variance", {}), ("rse", {"covariance": "c.csv"})]
)
def test_plain_errors_beside_percentages_are_refused(tmp_path, error, settings):
    file = workbook(tmp_path, [["area", "direct", error], [1, 0.052, 0.01]], {}, {"B2": "0%"})
    with pytest.raises(InputError, match=r"column direct: .* is unclear"):
        direct_estimate(file, **settings)


ROWS = [["area", "name", "x"], [1, "A", 0.5], [2, None, 1.5]]


@pytest.mark.parametrize(
    "cells", [{"Z1048576": " "}, {"XFD1048576": " ", "XFD2": "?"}, {"A900000": "Source: ours"}]
)
def test_a_far_cell_costs_nothing(tmp_path, cells):
    file = workbook(tmp_path, ROWS, cells)
    read(file, [X])
    tracemalloc.start()
    found = read(file, [AREA, X])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found["x"].to_dict() == {2: 0.5, 3: 1.5}
    assert peak < 20e6


def test_far_rows_keep_their_numbers_and_a_lone_cell_is_named(tmp_path):
    far = {"C2": 2.5, "A500000": 3, "B500000": "C", "C500000": 0.25}
    file = workbook(tmp_path, ROWS, far, {"C500000": "0%"})
    found = read(file, [AREA, Column("x", "number", unit="%")])
    assert found["x"].to_dict() == {2: 2.5, 3: 1.5, 500000: 25}
    with pytest.raises(InputError, match="stray cell far below its table, in row 1048576"):
        read(workbook(tmp_path, ROWS, {"Z1048576": 7}), [AREA, X])


def test_portable_and_feather_files_are_read(tmp_path):
    table = pd.DataFrame({"AREA": [11.0, 12.0], "NAME": ["A", "B"], "X": [0.5, 2.0]})
    pyreadstat.write_por(table, tmp_path / "t.por")
    table.to_feather(tmp_path / "t.feather")
    for name in ("t.por", "t.feather"):
        found = read(tmp_path / name, [AREA, NAME, X])
        assert found.to_numpy().tolist() == [["11", "A", 0.5], ["12", "B", 2]]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("t.dat", gzip.compress(b"RDX3\nX\n\0\0\0\3"), "is an R data file"),
        ("t.rda", bz2.compress(b"RDX3\nX\n\0\0\0\3"), "is an R data file"),
        ("t.csv.bz2", bz2.compress(b"area\n1\n"), "bzip2"),
        ("t.xls", b"<html><table>", "a web page"),
        ("t.csv", b"area,x\n" + b"1,2\n" * 200 + b"1," + b"2" * 9 * 2**20, "limit of.*line 202"),
        ("t.csv", b"A title,\n" * 150 + b"area,x\n1,2\n", "limit of 100 rows"),
        ("t.csv", b"A title\n" * 150 + b"area,x\n1,2\n", "limit of 100 rows"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_true_cause_is_named(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read(tmp_path / name, [AREA, X])


def test_a_long_cell_within_the_limit_is_read(tmp_path):
    file = text_file(tmp_path, f"note,area,x\n{'a' * (limits.LINE_BYTES // 2)},1,2\n")
    assert read(file, [AREA, X]).to_numpy().tolist() == [["1", 2]]


RECORDS = {
    "numbers": [["Secret", "3201", "7654321"], ["Other", "3202", "1200000"]],
    "a value like a name": [["Secret", "area", "7654321"], ["Other", "town", "1200000"]],
    "words": [["Secret", "female", "employed"], ["Other", "male", "student"]],
    "codes": [["Secret", "H7654321", "refused"], ["Other", "H1", "12"]],
    "equal values": [["Secret", "7654321", "7654321"], ["Other", "1", "2"]],
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", RECORDS)
def test_a_first_record_is_never_shown_as_column_names(tmp_path, kind, suffix):
    first, *rest = RECORDS[kind]
    file = write(pd.DataFrame(rest, columns=first), tmp_path / f"t.{suffix}")
    for attempt in (
        lambda: draft_config(file),
        lambda: read(file, [AREA, Column("secrets", "text")]),
        lambda: read(file, [AREA, X], others=True),
        lambda: read(file, [AREA], missing={"secrets": [9]}),
    ):
        with pytest.raises(InputError) as caught:
            attempt()
        assert "Secret" not in str(caught.value)
        assert "7654321" not in str(caught.value)


def test_a_draft_lists_answers_but_not_labels_that_are_persons(tmp_path):
    table = pd.DataFrame({"who": np.arange(30.0), "status": np.arange(30.0) % 2})
    labels = {"who": {at: f"Secret {at}" for at in range(30)}, "status": {0: "Idle", 1: "Works"}}
    pyreadstat.write_sav(table, tmp_path / "t.sav", variable_value_labels=labels)
    draft = draft_config(tmp_path / "t.sav")
    assert "status: 0 Idle, 1 Works" in draft
    assert "Secret" not in draft


@pytest.mark.parametrize(
    "dates",
    [
        "01/08/2021;13/02/2021",
        "8/1/2021;2/13/2021 9:30",
        "01.08.2021;03.02.2021",
        "1 Aug 2021;February 3, 2021",
        "2021-08-01 10:15:00;Triwulan 1 2021",
        "3 Triwulan 2021;1-Feb-2021",
    ],
)
def test_typed_dates_are_periods(tmp_path, dates):
    file = write(pd.DataFrame({"period": dates.split(";"), "x": 1}), tmp_path / "t.csv")
    assert read(file, [Column("period", "period")])["period"].tolist() == ["2021Q3", "2021Q1"]


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        ("01/01/2021;01/04/2021", "the day or the month first"),
        ("13/01/2021;01/13/2021", "not a period in rows 2, 3"),
        ("44228;44300", "lost their format"),
    ],
)
def test_doubtful_dates_are_refused(tmp_path, dates, cause):
    file = write(pd.DataFrame({"period": dates.split(";"), "x": 1}), tmp_path / "t.csv")
    with pytest.raises(InputError, match=cause):
        read(file, [Column("period", "period")])


def test_wide_digits_are_digits_and_a_power_is_not(tmp_path):
    file = text_file(tmp_path, "area,x\n1,\uff11\uff12\uff0e\uff15\n")
    assert read(file, [X])["x"].tolist() == [12.5]
    with pytest.raises(InputError, match="not a number"):
        read(text_file(tmp_path, "area,x\n1,5\u00b2\n"), [X])


def test_a_stray_byte_is_named_by_its_line(tmp_path):
    (tmp_path / "t.csv").write_bytes("name,x\nBahía,1\n".encode() + b"R\xedo,2\n")
    with pytest.raises(InputError, match="Line 3 is the first that is not UTF-8"):
        read(tmp_path / "t.csv", [X])
