import hashlib
import json
import shutil

import pandas as pd
import pytest

from panelsae.audit.difference import compare_releases
from panelsae.audit.rebuilding import verdict_on
from panelsae.audit.table_difference import compare_tables
from tests.projects import FIXTURE, invoke


def variant(folder, shift):
    """The fixture, as if made from another file and setting, with its first figure moved."""
    shutil.copytree(FIXTURE, folder)
    table = pd.read_csv(folder / "estimates.csv", dtype=str, keep_default_na=False)
    table.loc[0, "estimate"] = f"{float(table.loc[0, 'estimate']) + shift:.10g}"
    table.to_csv(folder / "estimates.csv", index=False)
    manifest = json.loads((folder / "manifest.json").read_text())
    content = (folder / "estimates.csv").read_bytes()
    manifest["outputs"]["estimates.csv"] = hashlib.sha256(content).hexdigest()
    manifest["inputs"].update({"data/areas.csv": "0" * 64, "data/more.csv": "1" * 64})
    manifest["config"]["rotation"] = "2-2-2"
    manifest["config"]["further"] = [{"name": "rao_yu", "seed": 0, **dict.fromkeys("abcdef")}]
    (folder / "manifest.json").write_text(json.dumps(manifest))
    return " ".join(table.loc[0, ["indicator", "area", "period"]])


def test_a_release_does_not_differ_from_itself():
    assert json.loads(invoke("diff", FIXTURE, FIXTURE, "--json").stdout)["identical"]
    assert verdict_on(compare_releases(FIXTURE, FIXTURE)) == "identical"


def test_inputs_settings_and_figures_are_named(tmp_path):
    row = variant(tmp_path / "b", 0.5)
    text = invoke("diff", FIXTURE, tmp_path / "b").stdout
    for line in ("changed  data/areas.csv", "added    data/more.csv", 'rotation: "4" -> "2-2-2"'):
        assert line in text
    assert '"2-2-2"\n  added    further.0: {"name": "rao_yu", "seed": 0}\nSoftware' in text
    assert "estimates.csv: 1 of 16 shared rows differ, in estimate\n" in text
    assert f"{row}, estimate: " in text
    assert "(+0.5)" in text


@pytest.mark.parametrize(("shift", "verdict"), [(1e-6, "within_tolerance"), (0.05, "different")])
def test_a_rebuild_is_judged_by_its_figures(tmp_path, shift, verdict):
    variant(tmp_path / "b", shift)
    assert verdict_on(compare_releases(FIXTURE, tmp_path / "b")) == verdict


@pytest.mark.parametrize(
    ("row", "within"),
    [
        ("u,01,2021,40,9.0008,0.001,70,reliable", True),
        ("u,01,2021,40,9.001,0.001,70,reliable", False),
        ("u,01,2021,40,9,0.00104,70,reliable", True),
        ("u,01,2021,40,9,0.00106,70,reliable", False),
        ("u,01,2021,40,9,0.001,71,reliable", True),
        ("u,01,2021,40,9,0.001,72,reliable", False),
        ("u,01,2021,41,9,0.001,70,reliable", False),
        ("u,01,2021,40,,0.001,70,reliable", False),
        ("u,01,2021,40,9,0.001,70,caution", False),
        ("u,1,2021,40,9,0.001,70,reliable", False),
    ],
)
def test_the_tolerance_follows_each_indicators_own_scale(tmp_path, row, within):
    others = (
        "indicator,area,period,n,estimate,change,count,flag\n"
        "rupiah,01,2021,9,2000000,50000,,caution\n"
        "u,02,2021,9,7,-1,50,caution\n"
    )
    (tmp_path / "a.csv").write_text(f"{others}u,01,2021,40,9,0.001,70,reliable\n")
    (tmp_path / "b.csv").write_text(f"{others}{row}\n")
    assert compare_tables(tmp_path / "a.csv", tmp_path / "b.csv").within_tolerance is within
