"""Codes keep every digit, in every stored type, or are refused."""

import unicodedata

import numpy as np
import pandas as pd
import pytest

from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.placement import load_period
from panelsae.cleaning.variables import Variables, definitions
from panelsae.config.microdata import Layout, RawFile
from panelsae.errors import InputError
from tests.cleaning.surveys import clean, persons
from tests.reading.writers import write
from tests.shared_data import shared

EDGES = [123456789999999999, 123456790000000000, 123456790000000001, 2**53 + 1, 17]
CODES = EDGES + np.random.default_rng(1).integers(10**17, 10**18, 40).tolist()
IN_PYTHON = {
    "id % 100": lambda n: n % 100,
    "id // 10**10": lambda n: n // 10**10,
    "floor(id / 1e10)": lambda n: n // 10**10,
    "floor(id * 1e-10)": lambda n: n // 10**10,
    "id - floor(id / 100) * 100": lambda n: n % 100,
    "id // 10 % 1000": lambda n: n // 10 % 1000,
    "abs(-id) % 7": lambda n: n % 7,
    "max(id, 123456790000000000) % 10": lambda n: max(n, EDGES[1]) % 10,
    "(coalesce(id, 0) if id > 20 else 3) % 10": lambda n: n % 10 if n > 20 else 3,
    "id == 123456790000000001": lambda n: n == EDGES[2],
    "id in [123456789999999999, 17]": lambda n: n in (EDGES[0], 17),
    "id < 123456790000000001": lambda n: n < EDGES[2],
    "(id // 10**9 * 10**9 + id % 10**9) % 100": lambda n: n % 100,
    "same % 100": lambda n: n % 100,
}


def variables_of(file, read=None, **texts):
    layout = Layout(
        files=str(file), variables={"area": "1", "weight": "1"} | texts, read=read or {}
    )
    raw = load_period(RawFile(file=str(file), layout=layout, named="2021Q1"), "2021Q1", None)
    return Variables(raw, definitions(layout))


@pytest.mark.parametrize(
    ("suffix", "role"), [("csv", "household"), ("csv", "other"), ("parquet", "other")]
)
def test_arithmetic_on_long_codes_is_that_of_whole_numbers(tmp_path, suffix, role):
    table = pd.DataFrame({"id": pd.array([*CODES, None], dtype="Int64"), "x": 1})
    texts = {f"v{at}": text for at, text in enumerate(IN_PYTHON)}
    file = write(table, tmp_path / f"f.{suffix}")
    variables = variables_of(file, same="id + 0", psu="id // 10", **{role: "id"}, **texts)
    for name, text in texts.items():
        expected = [*map(IN_PYTHON[text], CODES), np.nan]
        np.testing.assert_array_equal(variables.numbers(name), np.array(expected, float), text)
    assert variables.identifier("psu").dropna().tolist() == [str(code // 10) for code in CODES]


def test_a_quotient_keeps_long_codes_apart(tmp_path):
    file = write(pd.DataFrame({"id": EDGES[:3]}), tmp_path / "f.csv")
    assert variables_of(file, psu="id / 10").identifier("psu").nunique() == 3


def test_the_real_codes_of_a_labour_force_survey():
    file = shared("data/qlfs/microdata/qlfs_2008Q1.csv.gz")
    text = pd.read_csv(file, dtype=str)["UQNO"]
    variables = variables_of(file, last="UQNO % 100", psu="UQNO // 10**10")
    assert variables.numbers("last").tolist() == text.str[-2:].astype(int).tolist()
    assert variables.identifier("psu").tolist() == text.str[:-10].str.lstrip("0").tolist()


@pytest.mark.parametrize("cells", [[123456790000000001.0, 2.0], ["1.23457E+17", "2"]])
def test_arithmetic_on_codes_that_have_lost_digits_is_refused(tmp_path, cells):
    file = write(pd.DataFrame({"id": cells}), tmp_path / "f.parquet")
    with pytest.raises(InputError, match="lost their last digits in row 1") as caught:
        variables_of(file, y="id % 100").numbers("y")
    assert "12345" not in str(caught.value).replace(str(file), "")


def test_a_huge_mark_for_no_answer_is_no_code(tmp_path):
    file = write(pd.DataFrame({"x": [9999999999999999.0, 9.99e30, 5]}), tmp_path / "f.parquet")
    found = variables_of(file, y="x in [9999999999999999, 9.99e30]").numbers("y")
    assert found.tolist() == [1, 1, 0]


@pytest.mark.parametrize("suffix", ["dta", "parquet"])
def test_four_byte_floats_are_amounts_and_short_codes_but_no_long_codes(tmp_path, suffix):
    table = pd.DataFrame({"big": [5, 2**24 + 1, 99999999], "kab": [11.01, 11.1, 11.02]})
    file = write(table.astype("float32"), tmp_path / f"f.{suffix}")
    fine = variables_of(file, {"missing": [99999999]}, area="kab", y="big / 2", z="kab == 11.01")
    assert fine.area_codes().tolist() == ["11.01", "11.10", "11.02"]
    np.testing.assert_array_equal(fine.numbers("y"), [2.5, 2**23, np.nan])
    assert variables_of(file, z="kab == 11.01").numbers("z").tolist() == [1, 0, 0]
    for name, text in [("psu", "big"), ("psu", "y // 10"), ("z", "y % 10"), ("z", "y == 99999999")]:
        with pytest.raises(InputError, match=r"digits in rows 2, 3.*below 16,777,216"):
            variables_of(file, y="big", **{name: text}).identifier(name)


@pytest.mark.parametrize("form", ["NFD", "NFKD"])
def test_text_codes_match_in_any_unicode_form(tmp_path, form):
    known = ["Bahía", "Huế", "Nan"]
    table = persons().assign(kab=np.repeat(known, 8), hh=lambda t: "Nº é" + t["hh"].astype(str))
    table["strata"] = table["kab"]

    def other(text):
        return unicodedata.normalize(form, text) if isinstance(text, str) else text

    def records(name, cells, config):
        variables = {"y": config("kab == 'Huế' or strata == 'Nan'"), "z": "missing(note)"}
        read = {"missing": {"note": [config("né")]}}
        return clean(tmp_path / name, cells, variables, Geography(known), read=read)[0]

    table["note"] = ["né", "oui"] * 12
    plain = records("a.csv", table, str)
    assert plain.groupby("area")["y"].mean().tolist() == [0, 1, 1]
    assert plain["z"].sum() == 12
    pd.testing.assert_frame_equal(records("b.csv", table.map(other), str), plain)
    pd.testing.assert_frame_equal(records("c.csv", table, other), plain)
