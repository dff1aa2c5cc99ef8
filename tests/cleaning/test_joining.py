from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.design_warnings import design_warnings
from panelsae.cleaning.joining import load_joined
from panelsae.cleaning.period import clean_period
from panelsae.config.microdata import Layout, RawFile
from panelsae.errors import InputError
from panelsae.runner.discovery import find_raw_files
from panelsae.runner.stage import project_files
from tests.cleaning.surveys import KNOWN, VARIABLES, clean, persons
from tests.cleaning.test_discovery import config, project, touch  # noqa: F401
from tests.reading.writers import write

KEYS = ["kab", "psu", "hh"]
HOMES = {"files": "homes_{period}.*", "keys": KEYS}


def tables():
    """The whole, its persons, and its households in another order."""
    whole = persons()
    whole["w"] = whole.groupby(KEYS)["w"].transform("first")
    homes = whole[[*KEYS, "strata", "w"]].drop_duplicates()[::-1].reset_index(drop=True)
    return whole, whole.drop(columns=["strata", "w"]), homes


def joined(people, homes, suffix="csv", more=(), layout=(), **join):
    write(people, Path("people_2021Q1.csv"))
    write(homes, Path(f"homes_2021Q1.{suffix}"))
    entry = {"files": "people_{period}.csv", "join": [HOMES | join, *more], **dict(layout)}
    return cleaned(entry)


def cleaned(entry, period="2021Q1"):
    return clean_period(period, sources(entry)[period], Geography(KNOWN))


def sources(entry, **more):
    return find_raw_files(config(entry, **more), frozenset())


def expected(whole, **layout):
    return clean(Path("whole.csv"), whole, **layout)[0]


@pytest.mark.parametrize("suffix", ["csv", "sav", "dta", "xlsx", "parquet", "dbf"])
def test_joined_files_give_the_records_of_one_file(suffix):
    whole, people, homes = tables()
    records, report = joined(people.assign(kab=people["kab"].map("{:04}".format)), homes, suffix)
    pd.testing.assert_frame_equal(records, expected(whole))
    assert report.files[0].joins[0].model_dump(exclude={"files"}) == {
        "rows": 12,
        "unmatched": 0,
        "repeated": 0,
        "unused": 0,
    }


def test_each_file_is_read_by_its_own_settings_and_may_give_the_next_key():
    whole, people, homes = tables()
    homes["id"] = homes.index + 1
    weights = "".join(f"{row.id:03}{row.w * 100:8.0f}\n" for row in homes.itertuples())
    Path("weights.txt").write_text(weights)
    Path("weights.sas").write_text("input ident 3. final 8.2;")
    read = {"layout": "weights.sas", "columns": {"id": "ident", "w": "final"}}
    more = [{"files": "weights.txt", "keys": "id", "read": read}]
    records, _ = joined(people, homes.drop(columns="w"), more=more)
    pd.testing.assert_frame_equal(records, expected(whole))
    (source,) = sources({"files": "people_{period}.csv", "join": [HOMES, *more]})["2021Q1"]
    assert {"weights.sas", "weights.txt", "homes_2021Q1.csv"} < set(project_files(source))


def test_one_files_decimal_mark_and_missing_codes_do_not_hold_for_another():
    whole, people, homes = tables()
    people["pay"], homes["rent"] = "9.5", ["9,500"] * 11 + ["3"]
    layout = {"variables": VARIABLES | {"pay": "pay", "rent": "rent"}}
    with pytest.raises(
        InputError, match=r"rent \(joined to .* homes_2021Q1.csv\): can be read in two"
    ):
        joined(people, homes.assign(w=1), layout=layout)
    records, _ = joined(
        people, homes.assign(w=1), layout=layout, read={"decimal": ",", "missing": ["3"]}
    )
    assert (records["rent"].isna().sum(), set(records["rent"].dropna())) == (2, {9.5})
    assert records["labour_force"].count() == whole["status"].count()


def test_persons_without_a_match_stop_the_run_unless_the_config_says_otherwise():
    whole, people, homes = tables()
    with pytest.raises(InputError, match=r"2 of 24 persons have no match in .*: rows 24, 25\."):
        joined(people, homes[1:])
    records, report = joined(people, homes[1:], unmatched="leave_out")
    pd.testing.assert_frame_equal(records, expected(whole[:-2]))
    assert (report.left_out, report.areas["0201"].left_out) == ({"unmatched": 2},) * 2
    records, report = joined(
        whole,
        homes[KEYS][1:].assign(rent=5),
        layout={"variables": VARIABLES | {"rent": "rent"}},
        unmatched="keep",
    )
    assert (report.kept, records["rent"].isna().sum()) == (24, 2)
    assert "2 persons have no match" in next(design_warnings([report], [])).message
    with pytest.raises(InputError, match="24 of 24 persons have no match"):
        joined(people, homes.assign(hh=homes["hh"] + 2), unmatched="leave_out")


def test_persons_outside_keep_need_no_match():
    _, people, homes = tables()
    _, report = joined(people, homes[1:], layout={"keep": "kab != 201"})
    assert report.left_out == {"not_kept": 8}


def test_repeated_keys_stop_the_run_unless_the_config_says_otherwise():
    whole, people, homes = tables()
    twice = pd.concat([homes, homes[:2].assign(w=1.0)])
    with pytest.raises(InputError, match=r"2 of its rows repeat the keys .*: rows 14, 15\."):
        joined(people, twice)
    records, report = joined(people, twice, repeated="first")
    pd.testing.assert_frame_equal(records, expected(whole))
    assert report.files[0].joins[0].repeated == 2


def test_a_column_in_both_files_must_agree():
    whole, people, homes = tables()
    pd.testing.assert_frame_equal(joined(whole, homes)[0], expected(whole))
    with pytest.raises(InputError, match=r"column w: homes_2021Q1\.csv has this column too"):
        joined(whole.assign(w=2.0), homes)
    records, _ = joined(whole.assign(w=2.0), homes, layout={"read": {"skip": ["w"]}})
    pd.testing.assert_frame_equal(records, expected(whole))
    with pytest.raises(InputError, match="contradicts the 2021Q1"):
        joined(people, homes.assign(period="2020Q4"))


def test_a_missing_key_or_file_is_named():
    _, people, homes = tables()
    with pytest.raises(InputError, match=r"homes_2021Q1\.csv: has no column 'hh'"):
        joined(people, homes.drop(columns="hh"))
    write(people[::-1], Path("people_2021Q2.csv"))
    with pytest.raises(InputError, match="no file of this name goes with people_2021Q2"):
        cleaned({"files": "people_{period}.csv", "join": [HOMES]}, "2021Q2")


@pytest.mark.parametrize(
    ("pattern", "own", "join", "others", "wanted"),
    [
        (
            "s_{period}_*.csv",
            "s_2021Q1_p.csv",
            "s_{period}_h.csv",
            "s_2021Q1_h.csv s_2021Q2_h.csv",
            1,
        ),
        ("s_{period}.csv", "s_2021Q1.csv", "s_{period}_h.csv", "s_2021Q1_h.csv", 1),
        ("p{period}.csv", "p2021-08.csv", "h{period}.csv", "h2021-08.csv h2021-09.csv", 1),
        (
            "p{period}.csv",
            "p2021Q1.csv",
            "h{period}.csv",
            "h2021-02.csv h2021-03.csv h2021-04.csv h2021-05.csv",
            2,
        ),
        ("p{period}.csv", "p2021Q1.csv", "h{year}.csv", "h2021.csv h2022.csv", 1),
        ("p{period}.zip", "p2021Q1.zip", "p{period}.zip", "p2021Q1.zip", 1),
    ],
)
def test_a_file_goes_with_those_of_its_own_time(pattern, own, join, others, wanted):
    touch(own, *others.split())
    ((source,),) = sources({"files": pattern, "join": [{"files": join, "keys": "k"}]}).values()
    assert (source.file, source.joined) == (own, [others.split()[:wanted]])


def test_a_file_of_several_periods_is_joined_to_each_periods_own():
    whole, people, homes = tables()
    write(pd.concat([people.assign(period=p) for p in ("2021Q1", "2021Q2")]), Path("people.csv"))
    write(homes.assign(w=1.0), Path("homes_2021Q1.csv"))
    write(homes, Path("homes_2021Q2.csv"))
    records, _ = cleaned({"files": "people.csv", "join": [HOMES]}, "2021Q2")
    pd.testing.assert_frame_equal(records, expected(whole))


def test_the_labels_of_several_joined_files_hold_only_where_they_agree():
    _, people, homes = tables()
    write(people, Path("people_2021Q1.csv"))

    def in_towns(second):
        for at, (rows, code, labels) in enumerate(
            [(homes[:4], 1, {1: "farm"}), (homes[4:], *second)]
        ):
            file = f"homes_2021Q1.{at}.sav"
            pyreadstat.write_sav(
                rows.assign(kind=code), file, variable_value_labels={"kind": labels}
            )
        variables = VARIABLES | {"town": 'kind == "town"'}
        entry = {"files": "people_{period}.csv", "join": [HOMES], "variables": variables}
        return cleaned(entry)[0]["town"].sum()

    assert in_towns((2, {2: "town"})) == 16
    with pytest.raises(InputError, match="labels none of them"):
        in_towns((1, {1: "town", 2: "farm"}))


PAIRS = st.tuples(st.sampled_from([1, 11, 10**17 + 1, 10**17 + 2]), st.sampled_from([1, 11, None]))


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(st.lists(PAIRS, min_size=1, max_size=8), st.lists(PAIRS, min_size=2, max_size=8))
def test_each_person_gets_the_first_row_with_the_same_keys(people, homes):
    Path("p.csv").write_text("a,b\n" + "".join(f"{a},{b or ''}\n" for a, b in people))
    rows = [f"{at};{b or 'NA'};{a:020}\n" for at, (a, b) in enumerate(homes)]
    for name, part in (("h1.csv", rows[:1]), ("h2.csv", rows[1:])):
        Path(name).write_text("x;B;A\n" + "".join(part))
    layout = Layout(files="p.csv", variables=VARIABLES, join=[{"files": "h*", "keys": ["a", "b"]}])
    table = load_joined(RawFile(file="p.csv", layout=layout, joined=[["h1.csv", "h2.csv"]]), ["x"])
    firsts = [homes.index(key) if key in homes and key[1] else np.nan for key in people]
    np.testing.assert_array_equal(table.cells["x"].astype(float), firsts)
    report, whole = table.matches[0].report(table.cells.index), [key for key in homes if key[1]]
    assert (report.unmatched, report.repeated) == (
        np.isnan(firsts).sum(),
        len(whole) - len(set(whole)),
    )
