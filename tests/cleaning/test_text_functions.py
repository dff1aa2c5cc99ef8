import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsae.cleaning.variables import Variables, check_definitions
from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError
from panelsae.reading.raw import SINGLE_LIMIT, RawTable
from tests.cleaning.surveys import clean, persons

CELLS = pd.DataFrame(
    {
        "long": ["091000190000001301", "987654321098765433", None],
        "stored": [9101.0, 32010, 32110],
        "word": ["AB-01", "cd-12", "AB-07"],
        "a": [1.0, 11, 2],
        "b": [11.0, 1, 2],
    }
)


def variables(text, cells=CELLS, short_floats=(), **others):
    raw = RawTable(
        "f.csv", ReadSettings(), "text", list(cells), cells, {}, 0, False, dict(short_floats)
    )
    texts = {name: [each] for name, each in {"y": text, **others}.items()}
    check_definitions(raw, texts)
    return Variables(raw, texts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("substr(long, 1, 3)", ["091", "987", ""]),
        ("SUBSTR(long, 16, 3)", ["301", "433", ""]),
        ("substr(pad(stored, 5), 1, 2)", ["09", "32", "32"]),
        ("substr(pad(stored, 1), 5, 2)", ["", "0", "0"]),
        ('concat(a, "-", b)', ["1-11", "11-1", "2-2"]),
        ("concat(pad(a + 1, 2), pad(b, 2))", ["0211", "1201", "0302"]),
        ("concat(substr(word, 1, 2), substr(long, 1, 1))", ["AB0", "cd9", ""]),
        ("substr(start, 1, 2)", ["09", "98", ""]),
    ],
)
def test_codes_are_cut_and_joined(text, expected):
    cells = variables(text, start="substr(long, 1, 4)").cells("y")
    assert cells.fillna("").tolist() == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("substr(long, 1, 2) == 9", [1, 0, math.nan]),
        ('substr(long, 1, 2) in ["09", "10"]', [1, 0, math.nan]),
        ('"ab" != substr(word, 1, 2)', [0, 1, 0]),
        ("substr(word, 4, 2) * 2", [2, 24, 14]),
        ("substr(long, 1, 18) % 10", [1, 3, math.nan]),
        ("missing(substr(long, 1, 1))", [0, 0, 1]),
    ],
)
def test_a_piece_is_a_number_or_a_text_as_needed(text, expected):
    np.testing.assert_array_equal(variables(text).numbers("y"), expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("substr(stored, 1, 2)", r"fewer than 5 digits in row 0\. If it has lost leading zeros"),
        ("substr(long, 18, 2)", "fewer than 19 digits in rows 0, 1"),
        ("concat(a, b)", "one code of different parts .* in rows 0, 1"),
        ("substr(word, 1, 2) + 1", "no whole number in rows 0, 1, 2"),
        ("substr(long, 0, 2)", "whole numbers from 1"),
        ("substr(long, a, 2)", "whole numbers from 1"),
        ("substr(long, 1.5, 2)", "whole numbers from 1"),
        ("substr(long, 1)", "3 arguments"),
    ],
)
def test_what_would_give_a_wrong_code_is_refused(text, message):
    with pytest.raises(InputError, match=message) as error:
        variables(text).numbers("y")
    assert "9101" not in str(error.value)


@pytest.mark.parametrize("other", ["01101", "-9", "X"])
def test_lost_zeros_are_found_among_codes_of_another_form(other):
    cells = pd.DataFrame({"x": [other, "1102", "13101"]})
    with pytest.raises(InputError, match=r"fewer than 5 digits in row 1\."):
        variables("substr(x, 1, 2)", cells).cells("y")


def test_a_code_that_has_lost_digits_is_not_cut():
    for cells, short in ((2.0**60, {}), (2.0**25, {"x": SINGLE_LIMIT})):
        with pytest.raises(InputError, match="lost their last digits"):
            variables("substr(x, 1, 2)", pd.DataFrame({"x": [cells]}), short).cells("y")


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(st.lists(st.integers(0, 10**24 - 1), min_size=1, max_size=5), st.integers(1, 23))
def test_the_pieces_make_up_the_code(numbers, cut):
    cells = pd.DataFrame({"x": [str(each) for each in numbers]})
    text = f"concat(substr(pad(x, 24), 1, {cut}), substr(pad(x, 24), {cut + 1}, {24 - cut}))"
    assert variables(text, cells).cells("y").tolist() == [f"{each:024}" for each in numbers]


def test_parts_of_one_code_give_the_records_of_separate_columns(tmp_path):
    table = persons()
    table["code"] = [f"{row.kab:04}{row.psu:03}{row.hh:02}" for row in table.itertuples()]
    cut = {"area": "substr(code,1,4)", "psu": "substr(code,5,3)", "household": "substr(code,8,2)"}
    expected, _ = clean(tmp_path / "a.csv", table)
    pd.testing.assert_frame_equal(clean(tmp_path / "a.csv", variables=cut)[0], expected)
