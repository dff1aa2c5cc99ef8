"""`panelsae check`, the drafted config and the Sakernas example, on simulated files."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import yaml
from typer.testing import CliRunner

from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.cli.main import app
from panelsae.config.loading import CONFIG_FILE, load_config, parse_config
from panelsae.reading.draft import draft_config
from panelsae.runner.plan import make_plan
from panelsae.runner.stage import source_hash
from tests.cleaning.surveys import VARIABLES, persons
from tests.reading.writers import write
from tests.shared_data import ROOT

AREAS = "area,name,province,province_name\n101,A,1,N\n110,B,1,N\n201,C,2,S\n"


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source_hash.cache_clear()
    for folder in ("config", "data"):
        Path(folder).mkdir()
    Path("data/areas.csv").write_text(AREAS)
    return {
        "areas": {"file": "data/areas.csv"},
        "microdata": [{"files": "data/s_{period}.csv", "variables": VARIABLES}],
        "indicators": {"u": {"variable": "unemployed", "among": "labour_force"}},
    }


def check(config=None):
    if config:
        CONFIG_FILE.write_text(yaml.safe_dump(config))
    done = CliRunner().invoke(app, ["check", "."], catch_exceptions=False)
    return done.exit_code, done.output


def test_a_sound_project_passes_with_its_warnings_and_builds_nothing(config):
    write(persons(1), Path("data/s_2021Q1.csv"))
    write(persons(1).assign(w=10), Path("data/s_2021Q3.csv"))
    code, output = check(config)
    assert code == 0, output
    assert "2021Q3: 24 records in 3 areas, weights adding up to 240." in output
    assert "Warning: The weights add up to 240 in 2021Q3" in output
    assert "half_yearly" in output
    assert not Path("results").exists()


def test_all_problems_are_reported_at_once(config):
    write(persons(1), Path("data/s_2021Q1.csv"))
    shutil.copy("data/s_2021Q1.csv", "data/s_2021Q2.csv")
    write(persons(2).assign(w=-1, kab=777), Path("data/s_2021Q3.csv"))
    write(persons(3).rename(columns={"status": "statuz"}), Path("data/s_2021Q4.csv"))
    Path("data/s_2022Q1.csv").touch()
    Path("data/auxiliary.csv").write_text("area,urban\n101,1\n110,\n201,0\n")
    Path("data/official.csv").write_text("province,period,estimate\n1,2021Q1,120\n")
    Path("data/areas.geojson").write_text('{"type": "FeatureCollection", "features": [')
    config["areas"]["boundaries"] = "data/areas.geojson"
    config["indicators"]["u"] |= {
        "covariats": ["urban"],
        "benchmark": {"official": "data/official.csv", "denominators": "data/absent.csv"},
    }
    config["indicators"]["v"] = {"variable": "unemploid"}
    code, output = check(config | {"auxiliary": "data/auxiliary.csv", "rotation": "often"})
    assert code != 0
    for cause in (
        "Did you mean 'covariates'",
        "'often' is not a rotation scheme",
        "same file as data/s_2021Q1.csv",
        "weight is negative",
        "codes that the area table lacks",
        "Did you mean 'statuz'",
        "s_2022Q1.csv: is empty",
        "urban",
        "estimate is above 100",
        "data/areas.geojson",
        "Did you mean 'unemployed'",
    ):
        assert cause in output
    assert "no file for" not in output
    assert output.count("data/absent.csv") == output.count("s_2021Q2.csv") == 1


def test_records_are_checked_even_without_a_usable_area_table(config):
    Path("data/areas.csv").write_text(AREAS + "101,A,1,N\n")
    write(persons().assign(w=-1), Path("data/s_2021Q1.csv"))
    _, output = check(config)
    assert "duplicate area: 101" in output
    assert "weight is negative" in output


@pytest.mark.parametrize(("figures", "is_sound"), [("4 4 4", True), ("4000 2 4000", False)])
def test_a_sample_larger_than_its_population_though_a_table_may_be_in_thousands(
    config, figures, is_sound
):
    write(persons().assign(w=500, status=[1, 2] * 12), Path("data/s_2021Q1.csv"))
    write(pd.DataFrame({"area": [101, 110, 201], "denominator": figures.split()}), Path("n.csv"))
    config["indicators"]["u"]["benchmark"] = {"denominators": "n.csv"}
    code, output = check(config)
    assert (code == 0) == is_sound
    assert ("larger than the population for area 110 (2021Q1)" in output) != is_sound


def test_a_skipped_period_is_named_and_needs_no_covariates(config):
    for seed, period in enumerate(["2021Q1", "2021Q2", "2021Q4"]):
        write(persons(seed), Path(f"data/s_{period}.csv"))
    rows = [f"{area},2021Q{quarter},{area}" for area in (101, 110, 201) for quarter in (1, 2, 4)]
    Path("x.csv").write_text("\n".join(["area,period,x", *rows]))
    config["indicators"]["u"]["covariates"] = ["x"]
    code, output = check(config | {"auxiliary": "x.csv"})
    assert code == 0, output
    assert "no file for 2021Q3, so there are no figures" in output
    assert "half_yearly" not in output


def test_what_would_stop_the_fit_or_the_benchmarking_is_found_without_them(config):
    write(persons(1), Path("data/s_2021Q1.csv"))
    write(persons(2).query("kab != 201"), Path("data/s_2021Q2.csv"))
    Path("official.csv").write_text("province,period,estimate\n1,2021Q1,5\n1,2021Q2,5\n")
    Path("frame.csv").write_text("area,N\n101,-4\n")
    Path("repeats.csv").write_text("area,z\n101,1\n101,2\n110,1\n110,3\n")
    config["microdata"][0]["variables"] = VARIABLES | {"nobody": "status == 77"}
    rate = config["indicators"]["u"]
    config["indicators"] = {
        "a": rate | {"model": "spatial", "benchmark": {"official": "official.csv"}},
        "b": rate | {"model": {"by_province": True, "frame": "frame.csv"}},
        "c": rate | {"model": {"measured": {"z": {"replicates": "repeats.csv"}}}},
        "d": rate | {"among": "nobody"},
    }
    code, output = check(config)
    assert code != 0
    for cause in (
        "spatial needs neighbours",
        "official.csv: has no figure for the provinces 2 (2021Q1).",
        "province 2: it has no sample in 2021Q2",
        "province 1: too few areas have a sample: 2",
        "frame.csv, column N",
        "replicates, column z: there is no value for area 201",
        "no person in any period",
    ):
        assert cause in output


def test_a_fault_of_our_own_quotes_no_value(config, monkeypatch):
    value = "Secret"

    def fail():
        raise ValueError(value)

    monkeypatch.delenv("PANELSAE_DEBUG", raising=False)
    monkeypatch.setattr("panelsae.checking.inspection.inspect_project", fail)
    code, output = check(config)
    assert code == 1
    assert "unexpected ValueError" in output
    assert value not in output


def test_a_config_that_cannot_be_used_at_all(config):
    code, output = check({"indicators": config["indicators"]})
    assert code != 0
    assert "areas: this key is required" in output


# Year: format; province, district and weight; the questions on work; those on seeking it.
SAKERNAS = {
    2011: ("dbf", "B1P01 B1P02 WEIGHTBC2", "B5P2A1 B5P3", "B5P4 B5P5"),
    2013: ("sav", "b1p01 b1p02 weightbc", "b5p2a1 b5p3", "b5p4 b5p5"),
    2014: ("dta", "kode_prov kode_kab weight", "b5_r2a1 b5_r3", "b5_r4 b5_r5"),
    2020: ("dbf", "KODE_PROV KODE_KAB FINAL_WEIG", "R9A R9B R9C R10A", "R22A R22B"),
    2022: ("csv", "KODE_PROV KODE_KAB Weight", "R9A R9B R9C R10", "R31A R31B"),
    2024: ("sav", "kode_prov kode_kab weight", "r10a r10b r10c r11", "r38a r38b"),
}


def write_sakernas(year):
    """Returns the weighted unemployment rate. After a yes, a block's questions are skipped."""
    suffix, *names = SAKERNAS[year]
    (province, district, weight), works, seeks = (each.split() for each in names)
    random = np.random.default_rng(year)
    area, weights = random.choice([101, 110, 201], 300), random.integers(20, 900, 300)
    status = random.choice(["employed", "unemployed", "inactive"], 300)
    table = pd.DataFrame({province: area // 100, district: area % 100, weight: weights})
    also_seeks = (status == "employed") & (random.random(300) < 0.2)
    for block, holds in (
        (works, status == "employed"),
        (seeks, (status == "unemployed") | also_seeks),
    ):
        yes = np.where(holds, random.integers(len(block), size=300), len(block))
        for at, name in enumerate(block):
            table[name] = np.select([at < yes, at == yes], [2, 1], np.nan)
    write(table, Path(f"data/sakernas_{year}.{suffix}"))
    return weights[status == "unemployed"].sum() / weights[status != "inactive"].sum()


def rates(project):
    found = {}
    for period, files in make_plan(project).raw_files.items():
        records, _ = clean_period(
            period, files, Geography(["101", "110", "201"]), project.frequency
        )
        active = records[records["labour_force"] == 1]
        found[period] = np.average(active["unemployed"], weights=active["weight"])
    return found


def test_the_sakernas_example_on_simulated_files_of_its_layouts(config):
    shutil.copy(ROOT / "examples/sakernas" / CONFIG_FILE, CONFIG_FILE)
    expected = {str(year): write_sakernas(year) for year in SAKERNAS}
    assert rates(load_config(CONFIG_FILE)) == pytest.approx(expected)
    assert check()[0] == 0


@pytest.mark.parametrize("year", SAKERNAS)
def test_a_draft_for_a_known_questionnaire_is_ready_to_run(config, year):
    expected = write_sakernas(year)
    draft = draft_config(next(Path("data").glob("sakernas*")))
    assert rates(parse_config(yaml.safe_load(draft))) == pytest.approx({str(year): expected})


def test_a_draft_for_an_unknown_one_lists_columns_and_labels_but_no_value(config):
    table = pd.DataFrame({"Bobot": [7654.5], "kegiatan": [1.0], "nama": ["Secret"]})
    pyreadstat.write_sav(table, "s.sav", variable_value_labels={"kegiatan": {1: "Bekerja"}})
    draft = draft_config(Path("s.sav"), shown_as="my data/s: Agustus 2021.sav")
    (layout,) = parse_config(yaml.safe_load(draft)).microdata
    assert layout.files == "my data/s: {period}.sav"
    assert (layout.variables["weight"], layout.variables["area"]) == ("Bobot", "FILL_IN")
    assert "kegiatan: 1 Bekerja" in draft
    assert "7654" not in draft
    assert "Secret" not in draft
