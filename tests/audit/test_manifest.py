import hashlib
import json
import os
import re
import shutil
import stat
import subprocess

import pytest
from prov.model import ProvActivity, ProvDocument, ProvEntity, ProvGeneration, ProvUsage

from panelsae.artifacts.fingerprint import fingerprint
from panelsae.audit.ancestry import check_current, steps_behind
from panelsae.audit.assembly import describe_release, remove_all_but
from panelsae.audit.manifest import Step, read_manifest
from panelsae.audit.paths import with_relative_paths
from panelsae.config.loading import parse_config
from panelsae.errors import InputError
from panelsae.runner.job import lineage_file
from tests.manual.pages import read
from tests.projects import DESIGN, INDICATOR, PERIOD, RELEASE, contents

ESTIMATES = f"results/analysis/{PERIOD}/figures/estimates.csv"


def sha256(file):
    return hashlib.sha256(file.read_bytes()).hexdigest()


def test_every_input_artifact_and_output_has_its_hash(built):
    manifest = read_manifest(built / RELEASE)
    assert manifest.inputs == {f"data/{f.name}": sha256(f) for f in (built / "data").iterdir()}
    assert f"results/cleaned/{DESIGN.periods[0]}/records.parquet" in manifest.artifacts
    assert manifest.artifacts == {name: sha256(built / name) for name in manifest.artifacts}
    released = contents(built / RELEASE).keys() - {"manifest.json"}
    assert manifest.outputs == {name: sha256(built / RELEASE / name) for name in released}
    assert {"release.pdf", "estimates.csv", "provinces.csv", "changes.csv"} <= released


def test_each_job_comes_after_those_that_it_reads_from(built):
    manifest = read_manifest(built / RELEASE)
    known = set(manifest.inputs)
    for step in manifest.jobs:
        assert step.read.keys() <= known, step.name
        known |= step.written.keys()
    assert manifest.artifacts.keys() <= known


def test_the_config_is_resolved_and_can_be_read_again(built):
    manifest = read_manifest(built / RELEASE)
    assert manifest.config["release"]["period"] == PERIOD
    assert parse_config(manifest.config).model_dump(mode="json") == manifest.config
    assert f"indicators.{INDICATOR}.model.seed" in manifest.seeds
    assert {"numpy", "pandas", "weasyprint"} <= manifest.libraries.keys()


def test_simulated_raw_files_are_inputs_that_a_rebuild_need_not_be_given(built):
    manifest = read_manifest(built / RELEASE)
    simulated = {"data/areas.csv": manifest.inputs["data/areas.csv"], "data/truth.csv": "0" * 64}
    blank = {"wildcards": {}, "settings": {}, "code_digest": "", "libraries": {}, "inputs": {}}
    steps = [Step(rule="simulate_survey", outputs={"files": simulated}, **blank), *manifest.jobs]
    described = describe_release(steps, manifest.config, manifest.outputs)
    assert described.inputs == manifest.inputs
    assert described.supplied.keys() == manifest.inputs.keys() - {"data/areas.csv"}
    assert "data/truth.csv" in described.artifacts


def test_no_file_of_a_release_names_its_folder(built):
    for name, content in contents(built / RELEASE).items():
        assert built.name.encode() not in content, name


def test_the_fingerprint_is_what_sha256sum_gives(built):
    line = "sha256sum changes.csv estimates.csv provinces.csv | sha256sum"
    done = subprocess.run(line, shell=True, cwd=built / RELEASE, capture_output=True, text=True)
    if done.returncode:
        pytest.skip("needs sha256sum")
    assert read_manifest(built / RELEASE).fingerprint.replace("-", "") == done.stdout[:16]


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="needs sha256sum")
def test_the_fingerprint_covers_groups_regions_and_seasons_as_the_manual_says(tmp_path):
    (line,) = re.findall(r"^sha256sum .*$", read("docs/auditing.md"), re.MULTILINE)
    for name in ("changes", "estimates", "provinces", "revisions"):
        (tmp_path / f"{name}.csv").write_text(name)
    seen = set()
    for name in ("annual", "groups", "province_groups", "regions", "seasonal"):
        (tmp_path / f"{name}.csv").write_text(name)
        done = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
        assert fingerprint(tmp_path.iterdir()).replace("-", "") == done.stdout[:16]
        seen.add(done.stdout)
    assert len(seen) == 5


def test_prov_leads_from_the_bulletin_back_to_the_raw_files(built):
    document = ProvDocument.deserialize(str(built / RELEASE / "provenance.json"), format="json")
    manifest = read_manifest(built / RELEASE)
    assert len(list(document.get_records(ProvActivity))) == len(manifest.jobs)
    hashes = {
        entity.identifier: (str(entity.label), *entity.get_attribute("panelsae:sha256"))
        for entity in document.get_records(ProvEntity)
    }
    edges = [each.args[:2] for each in document.get_records((ProvGeneration, ProvUsage))]
    reached = {key for key, (label, _) in hashes.items() if label == f"{RELEASE}/release.pdf"}
    while more := {cause for effect, cause in edges if effect in reached} - reached:
        reached |= more
    assert set(manifest.inputs.items()) <= {hashes.get(key) for key in reached}


def test_artifacts_with_person_records_are_their_owners_alone(built):
    for pattern in ("records.parquet", "panels.parquet", "units.parquet", "residuals.parquet"):
        modes = {stat.S_IMODE(file.stat().st_mode) for file in built.rglob(pattern)}
        assert modes == {0o600}, pattern


@pytest.mark.parametrize(
    ("file", "rule"),
    [
        (f"data/sakernas_{PERIOD}.csv", "clean_period"),
        (f"results/analysis/{PERIOD}/{INDICATOR}/predictions.parquet", "fit_model"),
    ],
)
def test_a_file_that_changed_after_its_use_stops_the_release(project, monkeypatch, file, rule):
    monkeypatch.chdir(project)
    check_current(steps_behind([ESTIMATES], ()), {})
    before, content = (project / file).stat(), (project / file).read_bytes()
    (project / file).write_bytes(content[:-2] + bytes([content[-2] ^ 1]) + content[-1:])
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(InputError, match=rf"(?s){file}: has changed.*--forcerun {rule}"):
        check_current(steps_behind([ESTIMATES], ()), {})


def test_outputs_of_one_job_from_two_runs_stop_the_release(project, monkeypatch):
    monkeypatch.chdir(project)
    record = lineage_file(f"results/analysis/{PERIOD}/{INDICATOR}/fit.json")
    record.write_text(json.dumps(json.loads(record.read_text()) | {"code_digest": "another"}))
    with pytest.raises(InputError, match="another run"):
        steps_behind([ESTIMATES], ())
    record.unlink()
    with pytest.raises(InputError, match="no record"):
        steps_behind([ESTIMATES], ())


def test_absolute_paths_become_relative_and_other_text_stays(tmp_path, monkeypatch):
    (tmp_path / "real").mkdir()
    (tmp_path / "link").symlink_to("real")
    monkeypatch.chdir(tmp_path / "real")
    given = {
        f"{tmp_path}/real/data/a.csv": [f"{tmp_path}/link/b_{{period}}.csv", f"{tmp_path}/c.csv"],
        "unit": ["/month", "/", "/head/year", 3],
    }
    assert with_relative_paths(given) == {
        "data/a.csv": ["b_{period}.csv", "../c.csv"],
        "unit": given["unit"],
    }


def test_documents_of_an_earlier_config_are_removed(tmp_path):
    for name in ("keep.pdf", "old.pdf", "provinces/old.pdf", "maps/keep.svg"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    remove_all_but(tmp_path, {tmp_path / "keep.pdf", tmp_path / "maps/keep.svg"})
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["keep.pdf", "keep.svg", "maps"]
