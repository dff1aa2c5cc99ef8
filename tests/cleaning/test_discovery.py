from pathlib import Path

import pandas as pd
import pytest

from panelsae.cleaning import placement
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.loading import parse_config
from panelsae.errors import InputError
from panelsae.runner.discovery import find_raw_files, find_table_periods
from panelsae.runner.stage import source_hash
from tests.cleaning.surveys import KNOWN, VARIABLES, persons


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source_hash.cache_clear()


def touch(*names):
    for name in names:
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(name)


def config(*layouts, **more):
    layouts = [{"files": each} if isinstance(each, str) else each for each in layouts]
    given = {"areas": {"file": "areas.csv"}, "indicators": {"u": {"variable": "unemployed"}}}
    layouts = [{"variables": VARIABLES} | each for each in layouts]
    return parse_config(given | {"microdata": layouts} | more)


def find(*layouts, generated=(), **more):
    found = find_raw_files(config(*layouts, **more), frozenset(generated))
    return {period: [each.file for each in files] for period, files in found.items()}


@pytest.mark.parametrize(
    ("pattern", "name", "frequency", "period"),
    [
        ("s_{period}.csv", "s_2021-Q1.csv", None, "2021Q1"),
        ("./s {period}.csv", "s Triwulan II 2021.csv", None, "2021Q2"),
        ("s_{period}.csv", "s_Agustus 2021.csv", "half_yearly", "2021H2"),
        ("s{period}.*", "s202108.sav", "annual", "2021"),
        ("{year}/s_{quarter}.csv", "2021/s_3.csv", None, "2021Q3"),
        ("{year}/s{month}{year}.csv", "2021/s082021.csv", None, "2021Q3"),
        ("s_{month}_{year}.csv", "s_feb_2021.csv", None, "2021Q1"),
        ("s_{year}s{half}.csv", "s_2021s2.csv", None, "2021H2"),
        ("*{period}*.csv", "sak_32_2021_Q4_part1.csv", None, "2021Q4"),
        ("[old]/s_{period}.csv", "[old]/s_2021T1.csv", None, "2021Q1"),
    ],
)
def test_a_period_in_the_name(pattern, name, frequency, period):
    touch(name)
    assert find(pattern, frequency=frequency) == {period: [name]}


def test_leftovers_are_ignored_and_generated_files_count():
    touch("2021Q1.csv", "~$2021Q1.csv", ".2021Q1.csv", "areas.csv")
    found = find("{period}.csv", generated=["2021Q2.csv", "truth.csv"])
    assert found == {"2021Q1": ["2021Q1.csv"], "2021Q2": ["2021Q2.csv"]}


def test_layouts_by_year():
    touch("s_2020Q4.csv", "s_2021Q1.csv")
    old, new = {"files": "s_{period}.csv", "last": 2020}, {"files": "s_{period}.csv", "first": 2021}
    found = find_raw_files(config(old, new), frozenset())
    assert [each.layout.last for (each,) in found.values()] == ["2020", None]
    with pytest.raises(InputError, match="two layouts"):
        find(old, "s_{period}.csv")


@pytest.mark.parametrize(
    ("pattern", "names", "cause"),
    [
        ("s_{period}.sav", ["s_2021Q1.csv"], "no file matches.*holds s_2021Q1.csv"),
        ("s_{period}.csv", ["s_2021Q1.csv", "s_2021Q5.csv"], "s_2021Q5.csv: .*gives no period"),
        ("s_{perod}.csv", [], "Did you mean 'period'"),
        ("s_{quarter}.csv", [], "cannot date a file"),
        ("s_{period}.csv", ["s_202101.csv", "s_202102.csv"], "months or quarters"),
    ],
)
def test_faults_in_names(pattern, names, cause):
    touch(*names)
    with pytest.raises(InputError, match=cause):
        find(pattern)


def test_the_same_file_for_two_quarters_unless_one_is_after_the_release():
    for name in ("s_2021Q1.csv", "s_2021Q2.csv"):
        Path(name).write_text("the same")
    with pytest.raises(InputError, match=r"s_2021Q2.csv: .*same file as s_2021Q1.csv"):
        find("s_{period}.csv")
    assert "2021Q1" in find("s_{period}.csv", release={"period": "2021Q1"})


def cleaned(project):
    found = find_raw_files(project, frozenset())
    return {period: clean_period(period, found[period], Geography(KNOWN))[0] for period in found}


def test_one_file_a_period_several_or_one_for_all(monkeypatch):
    tables = [persons(n).assign(thn=2021, tw=n, periode=f"Q{n} 2021") for n in (1, 2)]
    for n, table in enumerate(tables, 1):
        table.to_csv(f"one_2021Q{n}.csv")
        table[:7].to_csv(f"part_2021Q{n}_a.csv")
        table[7:].to_csv(f"part_2021Q{n}_b.csv")
    pd.concat(tables).to_csv("all.csv")
    pd.concat(tables).drop(columns=["thn", "periode"]).to_csv("year_2021.csv")
    expected = cleaned(config("one_{period}.csv"))
    for layout in (
        "part_{period}_*.csv",
        "all.csv",
        {"files": "all.csv", "variables": VARIABLES | {"year": "thn", "quarter": "tw"}},
        {"files": "year_{year}.csv", "variables": VARIABLES | {"quarter": "tw"}},
    ):
        found = cleaned(config(layout))
        assert list(found) == ["2021Q1", "2021Q2"]
        for period, records in found.items():
            pd.testing.assert_frame_equal(records, expected[period])
    monkeypatch.delattr(placement, "periods_in")
    assert list(find("all.csv")) == ["2021Q1", "2021Q2"], "the second time needs no scan"


def test_a_file_beside_its_export_is_not_counted_twice():
    persons().to_csv("s_2021Q1.csv")
    persons().to_parquet("s_2021Q1.parquet")
    layout = {"files": "s_{period}.*", "variables": {"area": "kab", "weight": 1}}
    with pytest.raises(InputError, match=r"same records as s_2021Q1\.csv"):
        cleaned(config(layout))


def test_a_file_that_no_layout_covers_is_named(caplog):
    touch("s_2020Q4.csv", "s_2021Q1.csv")
    assert list(find({"files": "s_{period}.csv", "last": 2020})) == ["2020Q4"]
    assert "s_2021Q1.csv is not used" in caplog.text


def test_a_changed_file_is_scanned_again():
    for period in ("2021Q1", "2021Q2"):
        persons().assign(period=period).to_csv("all.csv")
        source_hash.cache_clear()
        assert list(find("all.csv")) == [period]


def test_a_file_without_a_period_takes_the_layouts_or_the_releases():
    persons().to_csv("s.csv")
    assert list(find({"files": "s.csv", "period": "2020Q1"})) == ["2020Q1"]
    assert list(find("s.csv", release={"period": "2021Q3"})) == ["2021Q3"]
    with pytest.raises(InputError, match="nothing says which"):
        find("s.csv")


def test_a_years_file_is_an_annual_survey():
    persons().assign(year=2021).to_csv("s_2021.csv")
    assert list(cleaned(config("s_{period}.csv"))) == ["2021"]


def test_tables_of_direct_estimates_give_their_periods():
    Path("direct.csv").write_text("area,period,y,var\n1,Q2 2021,1,1\n1,Q1 2021,1,1\n")
    project = config(indicators={"u": {"direct": {"table": "direct.csv"}}})
    assert find_table_periods(project, frozenset()) == ["2021Q1", "2021Q2"]
