"""On copies of the fixture, so these also show that an earlier version's release still verifies."""

import hashlib
import json
import shutil

import pytest

from tests.projects import FIXTURE, forge_a_figure, invoke


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "a copy")


def findings(folder):
    report = json.loads(invoke("verify", folder, "--json", expect=1).stdout)
    return {(finding["state"], finding["file"]) for finding in report["findings"]}


def edit_manifest(folder, change):
    manifest = json.loads((folder / "manifest.json").read_text())
    change(manifest)
    (folder / "manifest.json").write_text(json.dumps(manifest))


def test_a_copied_folder_verifies_alone(copy):
    fingerprint = json.loads((copy / "manifest.json").read_text())["fingerprint"]
    assert fingerprint in invoke("verify", copy).stdout


def test_every_changed_missing_and_extra_file_is_named(copy):
    (copy / "estimates.csv").write_bytes((copy / "estimates.csv").read_bytes().replace(b"1", b"2"))
    (copy / "release.pdf").unlink()
    (copy / "notes").mkdir()
    (copy / "notes/.hidden").touch()
    expected = {
        ("changed", "estimates.csv"),
        ("missing", "release.pdf"),
        ("extra", "notes/.hidden"),
    }
    assert findings(copy) == expected
    text = invoke("verify", copy, expect=1).stdout
    assert all(f"{state:<8} {file}" in text for state, file in expected)


@pytest.mark.parametrize("published", [True, False])
def test_a_manifest_edited_to_match_is_noticed(copy, published):
    (copy / "release.pdf").write_bytes(b"another")
    forged = hashlib.sha256(b"another").hexdigest()
    edit_manifest(copy, lambda manifest: manifest["outputs"].update({"release.pdf": forged}))
    if not published:
        (copy / "publication.json").unlink()
    assert findings(copy) == {("changed", "manifest.json")}


def test_the_data_package_shows_a_table_that_the_whole_manifest_was_made_to_match(copy):
    (copy / "publication.json").unlink()
    forge_a_figure(copy, "totals.csv")
    assert findings(copy) == {("changed", "totals.csv")}
    assert "since datapackage.json recorded" in invoke("verify", copy, expect=1).stdout


def test_a_config_that_today_would_be_refused_does_not_matter(copy):
    (copy / "publication.json").unlink()
    edit_manifest(copy, lambda manifest: manifest["config"].update(retired_key=1))
    assert "as the manifest records" in invoke("verify", copy).stdout


def test_a_newer_format_is_refused_plainly(copy):
    edit_manifest(copy, lambda manifest: manifest.update(format=99, jobs="reshaped"))
    assert "Upgrade panelsae" in invoke("verify", copy, expect=3).stderr


@pytest.mark.parametrize("content", [b"", b"[]", b'{"format": 1}', b'{"format": 1, "per', b"\xff"])
def test_a_damaged_manifest_is_refused_plainly(copy, content):
    (copy / "manifest.json").write_bytes(content)
    assert "manifest.json: is damaged" in invoke("verify", copy, expect=3).stderr


def test_a_damaged_publication_record_does_not_hide_other_findings(copy):
    (copy / "publication.json").write_text("{")
    (copy / "changes.csv").unlink()
    assert findings(copy) == {("changed", "publication.json"), ("missing", "changes.csv")}


def test_a_folder_that_is_no_release_is_refused_plainly(tmp_path):
    assert "Give a release's folder" in invoke("verify", tmp_path, expect=3).stderr


def test_a_rebuild_names_the_raw_files_that_it_lacks(copy, tmp_path):
    done = invoke("verify", copy, "--rebuild", "--project", tmp_path, expect=3)
    assert "data/areas.csv: there is no such file" in done.stderr
