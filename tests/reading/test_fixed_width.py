import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError
from panelsae.reading.any_format import load_table
from panelsae.reading.numbers import NumberReader

LINES = ["0101Bogor  1234501", "0110Depok    -5002", "0201      99999999"]
TABLE = "name,start,width,decimals\narea,1,4,\ntown,5,6,\nw,11,6,2\nstatus,17,2,0\n"
LAYOUTS = {
    "table": TABLE,
    "table of ends": "Layout\n\nVariable;Inicio;Fin;Formato\narea;1;4;$4.\ntown;5;10;A6\n"
    "w;11;16;F6.2\nstatus;17;18;2.\n",
    "table of types": 'name,start,width,tipo\narea,1,4,N(4)\ntown,5,6,A\nw,11,6,"N(6,2)"\n'
    "status,17,2,N\n",
    "table of pictures": "name,start,width,type,picture\narea,1,4,N,9(4)\ntown,5,6,A,X(6)\n"
    "w,11,6,N,S9(4)V99\nstatus,17,2,N,99\n",
    "sas division after a block": "input area 1-4 town $ 5-10 w 11-16 status 17-18;\n"
    "label w = 'w / 10'; if area = 1 then do; x = 1; x = x * 2; end; W = (w) / 100;",
    "sas": "/* it's; input x 1 */\ndata a; * don't;\ninfile 'a;b.txt' lrecl=18;\nINPUT\n"
    "@0001 area $4. /* Região */\n@0005 town $CHAR6.\n@0011 w 6.2\n@0017 status 2.\n;\nrun;",
    "sas lines alone": "@1 area $4.\n@5 town $6.\n@11 w 6.2\n@17 status 2.\n",
    "sas columns": "input area $ 1-4 town $5 - 10\n w 11-16 .2 status 17-18;",
    "sas lists": "input (area town) ($4. $6.) @10 +1 (w status) (6.2, 2.);",
    "sas division": "input area 1-4 town $ 5-10 w 11-16 status 17-18;\nw = w / 100 ;\nrun;",
    "stata": 'infile dictionary using a.raw {\n* it\'s\n _column(1) str4 area %4s "An {area}"\n'
    ' str6 town %6s\n _column(10) _skip(1) double w %6.2f "Weight" \n byte status:st %2f\n}\n',
    "stata do-file": "clear\nquietly infix ///\n int area 1-4 ///\n str town 5-10 w 11-16 ///\n"
    ' byte status 17-18 using `"a.dat"\'\n\nreplace w = w / 100\n',
    "spss": "* It's the layout.\nDATA LIST FILE='a.dat' FIXED RECORDS=1\n /1 area 1-4\n"
    " town 5-10 (A) w 11-16 (2)\n status 17-18.\nEXECUTE.\n",
    "spss formats": "data list / area town (F4, A6) w, status (T10, 1X, F6.2, F2.0).",
    "ddi": '<?xml version="1.0" encoding="ISO-8859-1"?><codeBook xmlns="ddi:codebook:2_5">'
    '<dataDscr><var name="area"><location StartPos="1" EndPos="4"/></var><var name="town" dcml="2">'
    '<location StartPos="5" width="6"/><varFormat type="character"/></var><var name="w" dcml="2">'
    '<location StartPos="11" EndPos="16" width="6"/></var><var name="status">'
    '<location StartPos="17" width="2"/></var></dataDscr></codeBook>',
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def load(layout=TABLE, lines=LINES, names=(), saved_as="utf-8", end="\n", **read):
    Path("layout.txt").write_text(layout, encoding="cp1252")
    Path("a.txt").write_bytes("".join(line + end for line in lines).encode(saved_as))
    settings = ReadSettings(layout="layout.txt", **read)
    return load_table("a.txt", settings, names, everything=not names)


def numbers(raw, name):
    return NumberReader(raw, []).numbers(name).to_numpy()


@pytest.mark.parametrize("kind", LAYOUTS)
def test_every_kind_of_layout_gives_the_same_table(kind):
    raw = load(LAYOUTS[kind])
    assert raw.cells.fillna("").to_dict("list") == {
        "area": ["0101", "0110", "0201"],
        "town": ["Bogor", "Depok", ""],
        "w": [123.45, -0.5, 9999.99],
        "status": ["01", "02", "99"],
    }


@pytest.mark.parametrize(
    "layout",
    [
        "input (v08-v10) (2*3. 3.) ;",
        "DATA LIST / v08 TO v10 1-9.",
        "DATA LIST SKIP=0 / v08 TO v10 (3F3).",
        "infix dictionary {\n 1 lines\n v08 1-3 int v09 1:4-6\n v10 7-9\n}",
    ],
)
def test_numbered_columns(layout):
    assert load(layout, ["111222333"]).cells.loc[1].to_dict() == {
        "v08": "111",
        "v09": "222",
        "v10": "333",
    }


def test_a_written_decimal_mark_overrules_the_implied_one(caplog):
    lines = ["1.234", " 1234", "    .", "     x", "-0.50"]
    raw = load("input w 5.2 x $1.;", [line.ljust(6) for line in lines])
    np.testing.assert_array_equal(numbers(raw, "w"), [1.234, 12.34, np.nan, np.nan, -0.5])
    assert "only some numbers have a decimal mark" in caplog.text
    with pytest.raises(InputError, match="column w: is not a number in row 2"):
        numbers(load("input w 5.2;", ["01234", "12x45"]), "w")


@pytest.mark.parametrize("missing", [{"w": ["999999"]}, {"w": ["9999.99"]}, ["999999"]])
def test_a_missing_code_is_found_with_or_without_its_decimals(missing):
    np.testing.assert_array_equal(numbers(load(missing=missing), "w"), [123.45, -0.5, np.nan])


@pytest.mark.parametrize(
    "layout",
    [
        LAYOUTS["spss"] + "VALUE LABELS\n / status 1 'Works' 2 \"Doesn't\"\n /other 1 'x'.\n"
        "MISSING VALUES status (90 THRU HI) / area TO w (9999.99).",
        LAYOUTS["ddi"]
        .replace('"6"/></var>', '"6"/><invalrng><item VALUE="999999"/></invalrng></var>')
        .replace(
            '"2"/></var>',
            '"2"/><catgry><catValu>1</catValu><labl>Works</labl></catgry><catgry><catValu>2'
            '</catValu><labl>Doesn\'t</labl></catgry><catgry missing="Y"><catValu>99</catValu>'
            "</catgry></var>",
        ),
    ],
)
def test_a_dictionarys_labels_and_missing_codes(layout):
    raw = load(layout)
    assert raw.labelled("status").fillna("").tolist() == ["Works", "Doesn't", ""]
    np.testing.assert_array_equal(numbers(raw, "w"), [123.45, -0.5, np.nan])


def test_a_codebook_of_several_files_gives_the_one_that_is_read():
    def codebook(*names):
        files = "".join(
            f'<fileDscr ID="F{at}"><fileTxt><fileName>{name}</fileName></fileTxt></fileDscr>'
            for at, name in enumerate(names, 1)
        )
        places = "".join(
            f'<var name="x" files="F{at}"><location StartPos="{at}" EndPos="2"/></var>'
            for at in (1, 2)
        )
        return f"<codeBook>{files}<dataDscr>{places}</dataDscr></codeBook>"

    assert load(codebook("b.dat", "A.NSDstat"), ["78"]).cells["x"].tolist() == ["8"]
    with pytest.raises(InputError, match="describes b, c, and none is named like a"):
        load(codebook("b", "c"), ["78"])


@pytest.mark.parametrize(
    ("town", "saved_as"), [("São  ", "utf-8"), ("São   ", "utf-8"), ("São   ", "cp1252")]
)
def test_positions_count_bytes_or_characters_as_the_lines_show(town, saved_as):
    for lines in ([LINES[0].replace("Bogor ", town)], [LINES[0].replace("Bogor ", town), LINES[1]]):
        row = load(lines=lines, saved_as=saved_as).cells.loc[1]
        assert row.tolist() == ["0101", "São", 123.45, "01"]


def test_lines_above_and_between_and_trimmed_lines():
    raw = load(lines=["Title", LINES[0], "", "0110Depok", "\x1a"], header_row=1, trimmed=True)
    assert raw.cells["status"].fillna("").to_dict() == {2: "01", 4: ""}
    assert load("infile 'a' firstobs=2; input a 1-2;", ["a", "12"]).cells["a"].tolist() == ["12"]


@pytest.mark.parametrize("start", ["1,201", "1.201", "\uff11\uff12\uff10\uff11"])
def test_positions_as_a_spreadsheet_writes_them(start):
    Path("t.csv").write_text(f"name;start;width\na;1;1200\nb;{start};2\n", encoding="utf-8")
    Path("a.txt").write_text("0" * 1200 + "42\n")
    assert load_table("a.txt", ReadSettings(layout="t.csv"), ["b"]).cells["b"].tolist() == ["42"]


def test_a_layout_of_some_columns():
    assert load("name,start,width\nw,11,6\n").cells["w"].tolist() == ["12345", "-50", "999999"]
    with pytest.raises(InputError, match="18 positions of its other lines in line 4"):
        load("name,start,width\nw,11,6\n", [*LINES, LINES[0][1:]])


@pytest.mark.parametrize(
    ("layout", "lines", "message"),
    [
        (TABLE, [*LINES, LINES[0][:-1]], r"a.txt: is shorter than the 18 positions .* line 4\."),
        (TABLE, [LINES[0], "7" + LINES[1]], r"goes on past the 18 positions .* in line 2\."),
        (TABLE + "x,19,3,\n", LINES, "longest line has 18 positions, and the layout reaches 21"),
        (TABLE.replace("status,17,2", "status,17,1"), LINES, "goes on past the 17 positions"),
        ("input a 1-5 b 6;", ["12 345"], "column a: has blanks between its digits in row 1"),
        (TABLE.replace("area,1", "area,0"), LINES, "column start: start is below 1 in row 2"),
        (TABLE.replace("w,11,6", "w,12,6"), LINES, "row 4: w overlaps status"),
        (TABLE.replace("w,11,6", "w,11,"), LINES, "width is missing in row 4"),
        (TABLE.replace("town", "area"), LINES, "layout.txt, row 3: area is given twice"),
        (TABLE.replace("decimals", "No. of decimals"), LINES, "may give implied decimals"),
        ("name,start,end,width\na,1,18,17\n", LINES, "contradicts start and end in row 2"),
        ("name,width\na,18\n", LINES, "has no column 'start'"),
        ("data a;\ninput a 1-4\n b c;", LINES, "layout.txt, line 3: .* the position of b"),
        ("input a 1-4 #2 b 1-4;", LINES, "several lines"),
        ("input t 1 @;\nif t=1 then input a 2-18;", LINES, "several lines or kinds"),
        ("input a PD4. b 14.;", LINES, "a has the informat PD"),
        ("input a 1-18; if a < 9 then a = a / 10;", LINES, "a is rescaled by the program"),
        ("input a 1-18; a = .01 * a;", LINES, "a is rescaled by the program"),
        ("input a 1-18; a = round(a / 100);", LINES, "a is rescaled by the program"),
        ("input a 1-18; if a > 9 then do; a = a / 10; end;", LINES, "a is rescaled"),
        ("DATA LIST / a 1-18.\nDO IF a > 9.\nCOMPUTE a = a / 10.\nEND IF.", LINES, "a is rescaled"),
        ("input a 1-18; array r{*} a; do i = 1 to 1; r{i} = r{ i } / 10; end;", LINES, "a loop"),
        ("array r a; input a 1-18; do over r; r = r / 10; end;", LINES, "in a loop"),
        ("DATA LIST / a 1-18.\nDO REPEAT x = a.\nCOMPUTE x = x / 10.", LINES, "in a loop"),
        ("infix a 1-18 using a\nforeach v in a {\nreplace `v' = `v' / 10\n}", LINES, "in a loop"),
        (TABLE.replace("decimals", "Scale"), LINES, "may give implied decimals"),
        ("name,start,width,label\na,1,18,Weight (4 implied decimals)", LINES, "a has implied"),
        ("dictionary {\n a %f\n}", LINES, "line 2: .* a format with the width of a"),
        ("dictionary {\n a %18f\n", LINES, "or the closing }"),
        ("DATA LIST RECORDS=2 / a 1-18.", LINES, "several lines"),
        ("DATA LIST LIST / a b.", LINES, "need no layout"),
        ("DATA LIST / a b 1-17.", LINES, "cannot share 1-17 equally"),
        ("DATA LIST / a 18-1.", LINES, "puts a at 18 to 1"),
        (LAYOUTS["ddi"].replace('EndPos="16"', 'EndPos="15"'), LINES, "variable w: has a width"),
        (LAYOUTS["ddi"][:-5], LINES, "line 1: is not well-formed"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_place(layout, lines, message):
    with pytest.raises(InputError, match=message) as error:
        load(layout, lines)
    assert "Bogor" not in str(error.value)


def test_a_column_that_cannot_be_read_matters_only_if_it_is_used():
    assert load("input a DATE16. status 2.;", names=["status"]).cells["status"][1] == "01"


def test_a_file_without_its_layout_is_recognised():
    Path("a.gz").write_bytes(gzip.compress("\n".join(LINES).encode()))
    with pytest.raises(InputError, match="seems to be a fixed-width file") as error:
        load_table("a.gz", ReadSettings(), ["area"])
    assert "read: {layout:" in str(error.value)
    assert "0101" not in str(error.value)


def test_a_layout_is_not_ignored():
    Path("layout.csv").write_text(TABLE)
    pd.DataFrame({"area": [1]}).to_parquet("a.parquet")
    with pytest.raises(InputError, match="is no fixed-width text"):
        load_table("a.parquet", ReadSettings(layout="layout.csv"), ["area"])


WRITERS = {
    "table": ("name,start,width,decimals\n", "{name},{start},{width},{decimals}\n", ""),
    "sas": ("input\n", "@{start} {name} {width}.{decimals}\n", ";"),
    "sas columns": ("INPUT ", "{name} {start}-{end} .{decimals} ", ";"),
    "stata": ("dictionary {\n", "_column({start}) {name} %{width}.{decimals}f\n", "}"),
    "spss": ("DATA LIST /", "\n {name} {start}-{end} ({decimals})", "."),
    "ddi": (
        "<codeBook><dataDscr>",
        '<var name="{name}" dcml="{decimals}"><location StartPos="{start}" width="{width}"/></var>',
        "</dataDscr></codeBook>",
    ),
}
COLUMNS = st.tuples(
    st.integers(0, 2),
    st.integers(0, 6),
    st.lists(st.none() | st.integers(-(10**11), 10**12), min_size=3, max_size=3),
    st.sampled_from(["0", ""]),
)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    st.lists(COLUMNS, min_size=1, max_size=5),
    st.sampled_from(list(WRITERS)),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.randoms(use_true_random=False),
)
def test_what_is_written_by_a_layout_is_read_back(columns, kind, end, random):
    opening, entry, closing = WRITERS[kind]
    lines, entries = ["#"] * 3, []
    for at, (gap, decimals, values, fill) in enumerate(columns):
        width, start = max(len(str(each or 0)) for each in values), len(lines[0]) + gap + 1
        cells = [" " * width if each is None else f"{each:{fill}{width}}" for each in values]
        lines = [line + "7" * gap + cell for line, cell in zip(lines, cells, strict=True)]
        place = {"start": start, "width": width, "end": start + width - 1}
        entries.append(entry.format(name=f"v{at}", decimals=decimals, **place))
    random.shuffle(entries)
    raw = load(opening + "".join(entries) + closing, lines, end=end)
    for at, (_, decimals, values, _) in enumerate(columns):
        expected = [np.nan if each is None else float(f"{each}e-{decimals}") for each in values]
        np.testing.assert_array_equal(numbers(raw, f"v{at}"), expected)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.sampled_from(list(LAYOUTS)),
    st.lists(
        st.tuples(st.integers(0, 400), st.sampled_from(["", *"09 \n.;/*()@'\"<-x"])), max_size=3
    ),
)
def test_a_damaged_layout_is_read_or_refused_but_never_crashes(kind, changes):
    text = list(LAYOUTS[kind])
    for at, character in changes:
        text[at % len(text)] = character
    try:
        assert len(load("".join(text)).cells) == len(LINES)
    except InputError as error:
        assert all(problem.remedy for problem in error.problems)  # noqa: PT017


@settings(derandomize=True, max_examples=30, deadline=None, database=None)
@given(st.integers(0, 2), st.integers(0, 17), st.sampled_from(["", "55"]))
def test_a_character_lost_or_gained_is_always_found(row, at, replacement):
    lines = list(LINES)
    lines[row] = lines[row][:at] + replacement + lines[row][at + 1 :]
    with pytest.raises(InputError, match=rf"in line {row + 1}\."):
        load(lines=lines)
