"""Years, regions and a total, from raw files to the exchange files, the bulletin and the trace."""

import json
from dataclasses import replace

import pandas as pd
import pytest
from pysdmx.io import get_datasets
from typer.testing import CliRunner

from panelsae.artifacts.published import ALL_TABLES
from panelsae.artifacts.quality import QualityReport
from panelsae.cli.main import app
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.derived_tables import derived_tables
from panelsae.documents.edition import Edition
from panelsae.documents.indicator_figures import figures_of
from panelsae.simulation.sakernas import survey_files
from tests.in_process import jobs_in_process, run_jobs
from tests.projects import DESIGN, tiny_config, write_config

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("regions")
    (folder / "data").mkdir()
    for name, content in survey_files(replace(DESIGN, quarters=4), seed=3):
        (folder / "data" / name).write_bytes(content)
    areas = pd.read_csv(folder / "data/areas.csv", dtype=str)
    areas = areas.assign(island="J", zone=["c", "c", "", "h", "h", "c", "", "h"])
    areas.to_csv(folder / "data/areas.csv", index=False)
    rows = areas[["area"]].assign(population=1.0)
    truth = pd.read_csv(folder / "data/truth.csv", dtype={"area": str})
    rows["population"] = rows["area"].map(truth.groupby("area")["denominator"].mean())
    rows.to_csv(folder / "data/projections.csv", index=False)
    config = tiny_config()
    config["areas"]["levels"] = ["island", "zone"]
    among = {"variable": "unemployed", "among": "labour_force", "model": {"averaged": False}}
    config["indicators"] = {
        "rate": among | {"benchmark": {"level": "total", "populations": "data/projections.csv"}},
        "number": among | {"kind": "total", "benchmark": {"smooth_denominators": True}},
    }
    config["breakdowns"] = {"sex": {"men": "jk == 1", "women": "jk == 2"}}
    config["indicators"]["rate"]["by"] = ["sex"]
    write_config(folder, config)
    with jobs_in_process(remember=False):
        run_jobs(folder)
    return folder / "results/releases/2021Q4"


def trace(release, *options):
    return CliRunner().invoke(app, ["trace", str(release), *options])


@pytest.mark.parametrize("indicator", ["rate", "number"])
@pytest.mark.parametrize(
    ("options", "terms"),
    [
        ("--area 4101 --period 2021", 4),
        ("--level total --area all --period 2021", 4),
        ("--level zone --area c --period 2021", 4),
        ("--level zone --area c", 3),
        ("--level island --area J --period 2021Q2", 2),
    ],
)
def test_a_trace_makes_the_figure_again_from_the_published_ones(release, indicator, options, terms):
    found = json.loads(trace(release, "--indicator", indicator, "--json", *options.split()).stdout)
    assert len(found["terms"]) == terms
    assert found["recomputed"] == pytest.approx(found["estimate"], rel=1e-7)


@pytest.mark.parametrize(
    ("place", "table"),
    [("--area 4101", "group_annual"), ("--level total --area all", "total_group_annual")],
)
def test_a_group_s_year_is_traced_to_that_group_s_periods(release, place, table):
    options = f"--indicator rate --period 2021 --group women {place}".split()
    found = json.loads(trace(release, *options, "--json").stdout)
    published = pd.read_csv(release / f"{table}.csv").query("group == 'women'")["estimate"].iloc[0]
    assert found["estimate"] == published
    assert found["recomputed"] == pytest.approx(published, rel=1e-7)
    assert "rate among women" in trace(release, *options).stdout


def test_the_parts_of_a_total_add_up_to_it(release):
    options = ["--area", "4101", "--json", "--project", str(release.parents[2])]
    found = json.loads(trace(release, "--indicator", "number", *options).stdout)
    assert sum(found["parts"].values()) == pytest.approx(found["estimate"])
    assert found["parts"]["regression"] > 0.3 * found["estimate"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--level zones --area c", "zone"),
        ("--area 4101 --period 2020", "Choose from 2021"),
        ("--level zone --area c --group women", "all groups together only"),
        ("--area 4101 --period 2021 --group woman", "Did you mean 'women'"),
        ("--area 4101 --period 2021 --group women --indicator number", "no groups for number"),
    ],
)
def test_a_trace_of_what_is_not_there_is_refused(release, options, said):
    result = trace(release, "--indicator", "rate", *options.split())
    assert result.exit_code != 0
    assert said in result.output


@pytest.mark.parametrize(
    ("file", "table", "frequency"),
    [("sdmx.csv", "regions.csv", "Q"), ("sdmx_annual.csv", "region_annual.csv", "A")],
)
def test_an_sdmx_library_reads_the_regions_and_the_years(release, file, table, frequency):
    data = get_datasets(release / file, release / "sdmx_structure.xml")[0].data
    assert set(data["FREQ"]) == {frequency}
    assert set(data["AREA_LEVEL"]) == {"TOTAL", "PROVINCE", "AREA", "ISLAND", "ZONE"}
    zones = data.loc[data["AREA_LEVEL"] == "ZONE", "OBS_VALUE"].astype(float)
    published = pd.read_csv(release / table).query("level == 'zone'")["estimate"]
    assert list(zones) == pytest.approx(list(published))
    assert 'id="ZONE"' in (release / "sdmx_structure.xml").read_text(encoding="utf-8")


def test_the_bulletin_has_the_regions_and_the_year_just_completed(release):
    files = {table: release / table.file_name for table in ALL_TABLES}
    tables = {table.name: table.read(file) for table, file in files.items() if file.exists()}
    report = QualityReport.model_validate_json((release / "quality.json").read_bytes())
    areas = pd.read_parquet(release.parents[1] / "areas/areas.parquet")
    edition = Edition(ReleaseSettings(), report, "")
    contents = ReleaseContents(edition, {"rate": Wording(decimals=3)}, tables, areas, None)
    figures = figures_of(contents, "rate")
    regions, year = derived_tables(contents, figures, with_areas=True)
    assert [row.cells[0] for row in regions.rows] == ["J (island)", "c (zone)", "h (zone)"]
    assert year.rows[0].cells[1] == f"{tables['total_annual']['estimate'][0]:.3f}"
    annual = tables["annual"].query("indicator == 'rate'").set_index("area")["estimate"]
    wanted = [(row.name, f"{annual[row.area]:.3f}") for row in areas.itertuples()]
    assert [(r.cells[0], r.cells[1].split()[-1]) for r in year.rows if not r.kind] == wanted
    firsts = [at + 1 for at, row in enumerate(year.rows) if row.kind == "group"]
    assert [year.rows[at].cells[0] for at in firsts] == [*areas.groupby("province")["name"].first()]
    _, short = derived_tables(contents, figures, with_areas=False)
    assert len(short.rows) == 1 + areas["province"].nunique()
