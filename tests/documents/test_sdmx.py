"""sdmx.csv and its structure, as two independent SDMX libraries and a receiver take them."""

import csv
import re
from dataclasses import replace
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
import sdmx
from hypothesis import given
from hypothesis import strategies as st
from pysdmx.io import get_datasets

from panelsae.documents.sdmx import time_period, write_sdmx
from panelsae.documents.sdmx_structure import code_id, write_sdmx_structure
from tests.documents.made_up import publication

KEY = ["FREQ", "INDICATOR", "AREA_LEVEL", "REF_AREA", "TIME_PERIOD"]
NUMBERS = ["OBS_VALUE", "STD_ERROR", "LOWER_BOUND", "UPPER_BOUND"]
# One is its province's code too.
CODES = {"32.01": "32@01", "32_01": "32_01", "01": "01", "Ré 7": "R$C3$A9$207", "NA": "NA"}


def with_tables(contents, **tables):
    return replace(contents, tables=contents.tables | tables)


def rows_of(contents, folder):
    write_sdmx(contents, folder / "sdmx.csv")
    with (folder / "sdmx.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def written(contents, folder):
    write_sdmx(contents, folder / "sdmx.csv")
    write_sdmx_structure(contents, folder / "sdmx_structure.xml")
    return folder / "sdmx.csv", folder / "sdmx_structure.xml"


@pytest.fixture(scope="module")
def awkward():
    names = ['A & <b>, "c"', "two\nlines\x07", "น่าน"]
    contents = publication(
        5, 2, 2, kinds=("rate", "mean"), names=names, agency="ID1.BPS", synthetic=True
    )
    codes = {"area": dict(zip(contents.areas["area"], CODES, strict=True))}
    estimates = contents.tables["estimates"].replace(codes)
    return replace(with_tables(contents, estimates=estimates), areas=contents.areas.replace(codes))


def published(contents):
    tables = [contents.tables[name] for name in ("totals", "provinces", "estimates")]
    return pd.concat(tables)[["estimate", "se", "lower", "upper"]].to_numpy(float)


def test_pysdmx_loads_the_pair_and_the_structure_meets_the_schema(awkward, tmp_path):
    (loaded,) = get_datasets(*written(awkward, tmp_path), validate=True)
    assert (loaded.structure.agency, loaded.structure.id) == ("ID1.BPS", "DF_SMALL_AREAS")
    assert {each.id for each in loaded.structure.components} == set(loaded.data)
    assert not loaded.data.duplicated(KEY).any()
    numbers = loaded.data[NUMBERS].astype("Float64").to_numpy(float, na_value=np.nan)
    np.testing.assert_allclose(numbers, published(awkward), rtol=1e-14)
    coded = [each for each in loaded.structure.components if each.enumeration]
    assert len(coded) == 6
    for each in coded:
        assert set(loaded.data[each.id]) <= {code.id for code in each.enumeration}


def test_sdmx1_loads_the_pair_with_the_codes_and_their_names(awkward, tmp_path):
    data, structure = written(awkward, tmp_path)
    defined = sdmx.read_sdmx(structure)
    (loaded,) = sdmx.read_sdmx(data, structure=defined.dataflow["DF_SMALL_AREAS"]).data
    assert loaded.action.name == "replace"
    assert [each.id for each in loaded.structured_by.dimensions] == KEY
    values = [float(each.value) for each in loaded.obs]
    np.testing.assert_array_equal(values, published(awkward)[:, 0])
    places = defined.codelist["CL_REF_AREA"]
    used = {each.key["REF_AREA"].value for each in loaded.obs}
    assert used == set(places.items) == {"_T", "02", *CODES.values()}
    assert str(places["32@01"].name) == 'A & <b>, "c"'
    assert places["32@01"].get_annotation(type="ORIGINAL_CODE").title == "32.01"
    assert str(places["01"].name) == "Nusa Ci1 / น่าน"


def receive(database, rows):
    """By the SDMX-CSV 2.0 guide: under I and A, what a row leaves empty stays as it was."""
    for row in rows:
        key = tuple(row[name] for name in KEY)
        kept = {} if row["ACTION"] == "R" else database.get(key, {})
        database[key] = kept | {name: value for name, value in row.items() if value}


def test_a_figure_that_is_later_withheld_leaves_the_receivers_database(tmp_path):
    later = publication(synthetic=False)
    estimates = later.tables["estimates"]
    (hidden,) = estimates.index[estimates["flag"] == "suppressed"]
    shown = estimates.fillna(dict.fromkeys(["estimate", "se", "lower", "upper", "rse"], 7.5))
    shown.loc[hidden, "flag"] = "reliable"
    key = ("Q", "rate_0", "AREA", estimates["area"][hidden], "2022-Q1")
    database = {}
    receive(database, rows_of(with_tables(publication(draft=True), estimates=shown), tmp_path))
    assert database[key]["OBS_VALUE"] == "7.5"
    assert "COMMENT_OBS" in database[key]
    receive(database, rows_of(later, tmp_path))
    assert [database[key][name] for name in [*NUMBERS, "OBS_STATUS"]] == ["NaN"] * 4 + ["Q"]
    assert "COMMENT_OBS" not in database[key]


@pytest.mark.parametrize(
    ("table", "cells", "status", "flag"),
    [
        ("estimates", {"rse": 10, "flag": "reliable"}, "E", "reliable"),
        ("estimates", {"rse": 30, "flag": "caution"}, "U", "caution"),
        ("estimates", {"rse": 10, "n": 0, "flag": "no_sample"}, "E", "no_sample"),
        ("estimates", {"rse": 60, "n": 0, "flag": "no_sample"}, "U", "no_sample"),
        ("provinces", {"rse": 25}, "A", "reliable"),
        ("provinces", {"rse": 25.1}, "U", "caution"),
        ("provinces", {"rse": 60}, "U", "unreliable"),
        ("provinces", {"rse": np.nan, "se": np.nan, "source": "official"}, "A", "reliable"),
        ("provinces", {"rse": 10, "n": 0, "source": "model"}, "E", "no_sample"),
        ("provinces", {"estimate": np.nan, "se": np.nan, "rse": np.nan, "source": "none"}, "O", ""),
        ("provinces", {"estimate": np.nan, "se": np.nan, "rse": np.nan}, "Q", "suppressed"),
        ("provinces", {"rse": 30, "series_break": True}, "B", "caution"),
        ("totals", {"rse": 10}, "E", "reliable"),
        ("totals", {"rse": 30}, "U", "caution"),
    ],
)
def test_the_status_is_the_senders_and_follows_the_limits_at_every_level(
    table, cells, status, flag, tmp_path
):
    contents = publication(1, 1, 1, location=None)
    rows = rows_of(
        with_tables(contents, **{table: contents.tables[table].assign(**cells)}), tmp_path
    )
    row = rows[["totals", "provinces", "estimates"].index(table)]
    assert (row["OBS_STATUS"], row["RELIABILITY"]) == (status, flag)


@given(st.text(st.sampled_from("3._@$2E é") | st.characters(codec="utf-8"), min_size=1))
def test_any_code_becomes_a_valid_identifier_from_which_it_can_be_read_back(code):
    identifier = code_id(code)
    assert re.fullmatch(r"[A-Za-z0-9_@$\-]+", identifier)
    assert unquote(identifier.replace("@", ".").replace("$", "%")) == code


def test_the_structure_has_the_same_bytes_in_any_order_of_the_areas(awkward, tmp_path):
    first = written(awkward, tmp_path)[1].read_bytes()
    assert written(replace(awkward, areas=awkward.areas[::-1]), tmp_path)[1].read_bytes() == first
    assert b"<message:Prepared>1970-01-01T" in first


def test_periods_are_written_as_sdmx_writes_them():
    assert list(map(time_period, ["2021Q3", "2021H2", "2021"])) == ["2021-Q3", "2021-S2", "2021"]
