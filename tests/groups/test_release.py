"""A tiny labour market through every stage, and on into the next release."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from panelsae.errors import InputError
from tests import projects
from tests.in_process import jobs_in_process, run_jobs
from tests.projects import NEXT_PERIOD, PERIOD, RELEASE, invoke

pytestmark = pytest.mark.long
BY, CELL, MODEL = ["sex", "age"], ["area", "period"], {"averaged": False, "breaks": False}
SECTIONS = {
    "breakdowns": {
        "sex": {"men": "jk == 1", "women": "jk == 2"},
        "age": {"young": "umur < 25", "older": "umur >= 25 and umur < 80"},
    },
    "indicators": {
        "employment": {"kind": "remainder", "of": "unemployment"},
        "participation": {"variable": "labour_force", "by": BY, "model": MODEL},
        "unemployment": {
            "variable": "unemployed",
            "among": "labour_force",
            "within": "participation",
            "by": BY,
            "model": MODEL,
        },
    },
    "quality": {"revisions": "keep"},
}


def read(folder, name):
    return pd.read_csv(folder / f"{name}.csv", dtype={"area": str, "province": str, "code": str})


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    project = projects.write_project(tmp_path_factory.mktemp("market"), **SECTIONS)
    with jobs_in_process():
        run_jobs(project)
        invoke("publish", project)
        projects.deliver_next_period(project)
        run_jobs(project)
    return project / RELEASE, project / "results/releases" / NEXT_PERIOD


def test_the_published_labour_market_adds_up(releases):
    groups, areas = read(releases[1], "groups"), read(releases[1], "estimates")
    assert set(groups.group[groups.breakdown == "age"]) == {"young", "older", "other"}
    whole = areas.set_index(["indicator", *CELL])
    for _, rows in groups.assign(mass=groups.estimate * groups.denominator).groupby("breakdown"):
        sums = (
            rows.groupby(["indicator", *CELL])[["count", "denominator", "mass"]]
            .sum()
            .loc[whole.index]
        )
        assert sums[["count", "denominator"]].eq(whole[["count", "denominator"]]).all(axis=None)
        assert_allclose(sums.mass / sums.denominator, whole.estimate, atol=1e-6)
    for rows, keys in ((areas, CELL), (groups, ["breakdown", "group", *CELL])):
        wide = rows.pivot(index=keys, columns="indicator")
        assert wide["count"].eval("employment + unemployment == participation").all()
        assert wide["denominator"].unemployment.eq(wide["count"].participation).all()
    gates = json.loads((releases[1] / "quality.json").read_text())["gates"]
    assert {g["status"] for g in gates if g["code"] in ("adding_up", "contradictions")} == {"pass"}


def test_a_province_s_groups_are_the_survey_s(releases):
    records = pd.read_csv(releases[1].parents[2] / f"data/sakernas_{NEXT_PERIOD}.csv")
    records = records.query("jk == 2 and umur < 25 and kode_prov == kode_prov.min()")
    active = records[["b5_r2a1", "b5_r3", "b5_r4", "b5_r5"]].eq(1).any(axis=1)
    rows = read(releases[1], "province_groups").query(
        "indicator == 'participation' and group == 'women+young' and period == @NEXT_PERIOD"
    )
    assert rows.source.iloc[0] == "survey"
    assert rows.estimate.iloc[0] == pytest.approx(
        100 * np.average(active, weights=records.weight), abs=0.01
    )


def test_small_groups_have_no_direct_estimate_in_any_rate(releases):
    groups = read(releases[1], "groups")
    small = groups.loc[groups.n.between(1, 9), CELL].drop_duplicates()
    assert len(small)
    assert groups.merge(small).query("indicator != 'participation'").direct.isna().all()


def test_kept_groups_are_repeated_and_their_revisions_reported(releases):
    for name in ("groups", "province_groups", "total_groups", "group_gaps", "group_changes"):
        before, after = (read(folder, name) for folder in releases)
        pd.testing.assert_frame_equal(after[after.period <= PERIOD].reset_index(drop=True), before)
    revisions = read(releases[1], "group_revisions")
    assert revisions.revision.abs().max() > 0
    assert not revisions.applied.any()


def test_groups_cannot_be_added_to_kept_figures(releases, tmp_path):
    project = projects.copy_project(releases[1].parents[2], tmp_path / "project")
    for name in ("groups", "group_gaps"):
        (project / "published" / PERIOD / "v1").chmod(0o755)
        (project / "published" / PERIOD / "v1" / f"{name}.csv").unlink()
    with jobs_in_process(), pytest.raises(InputError, match="without that tie"):
        run_jobs(project)


def test_groups_reach_the_trace_the_workbook_and_sdmx(releases):
    release = releases[1]
    row = read(release, "groups").query("indicator == 'employment' and group == 'women'").iloc[-1]
    arguments = "trace", release, "--indicator", "employment", "--area", row.area, "--group"
    trace = json.loads(invoke(*arguments, "women", "--json").stdout)
    assert sum(trace["parts"].values()) == pytest.approx(row.estimate, abs=1e-9)
    assert sum(cell["count"] for cell in trace["group"]["cells"]) == row["count"]
    assert "denominator of unemployment less its count" in invoke(*arguments, "women").stdout
    assert "Did you mean 'women'" in invoke(*arguments, "woman", expect=3).output
    assert (
        "group_gaps" in openpyxl.load_workbook(release / "release.xlsx", read_only=True).sheetnames
    )
    sdmx = read(release, "sdmx_groups").query("INDICATOR == 'employment@sex@women'")
    assert sdmx.OBS_VALUE.iloc[-1] == row.estimate
    assert 'id="employment@sex@women"' in (release / "sdmx_structure.xml").read_text()
    invoke("verify", release)
