from contextlib import chdir

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import yaml

from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.cli.starter import start_from
from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.reading.areas import read_areas
from panelsae.reading.draft import draft_project
from panelsae.runner.discovery import find_raw_files
from tests.shared_data import ROOT, shared

ROW = np.arange(60)


def drafted(tmp_path, columns):
    pd.DataFrame(columns, index=ROW).to_csv(tmp_path / "s.csv", index=False)
    draft = draft_project(tmp_path / "s.csv")
    doubts = [
        line.split(":")[0].strip() for line in draft.config.splitlines() if "# doubtful" in line
    ]
    return yaml.safe_load(draft.config)["microdata"][0]["variables"], doubts, draft.areas


@pytest.mark.parametrize(
    "names",
    [
        "District,Sampling Weight,STRATA,PSU,yr,qtr",
        "comuna,FACTOR_EXPANSIÓN,estrato,upm,Año,trimestre",
        "Município,peso_final,Estrato,UPA,Ano,Trimestre",
        "commune,POIDS,strate,grappe,Année,trim",
        "kabkota,penimbang,strata,nks,thn,triwulan",
    ],
)
def test_the_usual_names_of_five_languages(tmp_path, names):
    columns = dict.fromkeys(["age", *names.split(",")], ROW % 6 + 1)
    variables, doubts, _ = drafted(tmp_path, columns)
    ours = ("area", "weight", "stratum", "psu", "year", "quarter")
    assert [variables[name] for name in ours] == names.split(",")
    assert set(doubts) <= {"year"}


@pytest.mark.parametrize(
    ("name", "pattern"), [("ene_2020Q1", "ene_{period}"), ("s2020Q1b", "s{period}b")]
)
def test_the_period_in_a_files_name(tmp_path, name, pattern):
    (file := tmp_path / f"{name}.csv").write_text("area,weight\n1,2\n")
    assert f"/{pattern}.csv" in draft_project(file).config


def test_a_doubtful_guess_is_marked(tmp_path):
    columns = {"area": ROW % 2, "dpto": ROW % 6, "peso": 70, "psu": ROW, "cluster": ROW}
    variables, doubts, _ = drafted(tmp_path, columns | {"ano_nacimiento": 1980, "administrator": 1})
    assert (variables["area"], variables["weight"]) == ("dpto", "peso")
    assert doubts == ["area", "weight", "psu"]
    assert not {"year", "stratum"} & set(variables)


def test_the_areas_come_from_codes_and_labels(tmp_path):
    table = pd.DataFrame({"comuna": ROW % 4 + 9.0, "region": ROW % 4 // 2 + 1.0, "weight": 7.5})
    labels = {"comuna": {9: "Ñuñoa", 10: "Maipú, Sur", 11: "Nan"}, "region": {1: "Norte", 2: "Sur"}}
    pyreadstat.write_sav(table, tmp_path / "s.sav", variable_value_labels=labels)
    start_from(tmp_path / "s.sav", tmp_path / "new")
    with chdir(tmp_path / "new"):
        assert read_areas(load_config(CONFIG_FILE).areas.table).to_numpy().tolist() == [
            ["9", "Ñuñoa", "1", "Norte"],
            ["10", "Maipú, Sur", "1", "Norte"],
            ["11", "Nan", "2", "Sur"],
            ["12", "Area 12", "2", "Sur"],
        ]
        (tmp_path / "new" / CONFIG_FILE).unlink()
    assert len(start_from(tmp_path / "s.sav", tmp_path / "new")) == 1


@pytest.mark.parametrize("offset", [0, 3200])
def test_districts_within_provinces_and_a_column_of_names(tmp_path, offset):
    columns = {
        "kode_prov": 32,
        "kode_kab": ROW % 2 + 1 + offset,
        "nama_kab": ["Bogor", "Depok"] * 30,
    }
    variables, _, areas = drafted(tmp_path, columns)
    assert variables["area"] == ("kode_kab" if offset else "kode_prov * 100 + kode_kab")
    assert areas[["area", "name"]].to_numpy().tolist() == [["3201", "Bogor"], ["3202", "Depok"]]


def test_values_that_few_persons_share_make_no_table_of_areas(tmp_path):
    assert drafted(tmp_path, {"area": ROW * 13, "weight": 2})[2] is None


def test_the_fixed_width_example_and_a_draft_for_its_file_give_the_known_rate(tmp_path):
    data = shared("data/pnadc")
    start_from(data / "pnadc_2017Q4.txt.gz", tmp_path, data / "layout.csv")
    for project in (ROOT / "examples/pnadc", tmp_path):
        with chdir(project):
            config = load_config(CONFIG_FILE)
            known = Geography(list(read_areas(config.areas.table)["area"]))
            sources = find_raw_files(config, frozenset())["2017Q4"]
            active = clean_period("2017Q4", sources, known)[0].query("labour_force == 1")
        rate = 100 * np.average(active["unemployed"], weights=active["weight"])
        assert rate == pytest.approx(10.2092, abs=5e-5)
