import errno
import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from panelsae.runner.locks import LOCKS, locked
from tests.projects import (
    FIXTURE,
    PERIOD,
    RELEASE,
    change_one_answer,
    contents,
    deliver_next_period,
    invoke,
    read_config,
    write_config,
)


def version(project, number):
    return project / "published" / PERIOD / f"v{number}"


def record(folder):
    return json.loads((folder / "publication.json").read_text())


def sha256(file):
    return hashlib.sha256(file.read_bytes()).hexdigest()


def published_files(project):
    return contents(project / "published")


def test_a_version_is_the_release_and_its_record(project):
    invoke("publish", project)
    copied = contents(version(project, 1))
    assert copied.pop("publication.json")
    assert copied == contents(project / RELEASE)
    assert record(version(project, 1))["previous"] is None
    assert not (version(project, 1) / "estimates.csv").stat().st_mode & 0o222
    invoke("verify", version(project, 1))

    before = published_files(project)
    assert "Nothing to do" in invoke("publish", project).stdout
    assert published_files(project) == before


def test_a_correction_needs_a_reason_and_is_chained_to_the_version_before(project, in_process):
    first = shutil.copytree(FIXTURE, version(project, 1))
    before = contents(first)
    for no_reason in ([], ["--reason", " "]):
        assert "--reason" in invoke("publish", project, *no_reason, expect=8).stderr
    for _ in range(2):
        invoke("publish", project, "--reason", "Weights were revised.")

    assert sorted(each.name for each in first.parent.iterdir()) == ["v1", "v2"]
    assert contents(first) == before
    assert record(version(project, 2))["reason"] == "Weights were revised."
    assert record(version(project, 2))["previous"] == {
        "period": PERIOD,
        "version": 1,
        "manifest_sha256": sha256(first / "manifest.json"),
        "publication_sha256": sha256(first / "publication.json"),
    }

    assert "is missing" not in invoke("verify", version(project, 2)).stdout
    shutil.rmtree(first)
    assert f"{PERIOD}/v1, is missing" in invoke("verify", version(project, 2)).stdout


def test_the_chain_shows_a_rewritten_record_from_both_sides(project, in_process):
    invoke("publish", project)
    invoke("publish", project, "--reason", "Reissued.")
    file = version(project, 1) / "publication.json"
    forged = json.dumps(record(file.parent) | {"published_at": "2000-01-01T00:00:00Z"})
    file.unlink()
    file.write_text(forged)
    for number in (1, 2):
        text = invoke("verify", version(project, number), expect=1).stdout
        assert f"publication.json  (since {PERIOD}/v2 recorded its hash)" in text


def change_a_raw_file_unseen(project):
    change_one_answer(project / f"data/sakernas_{PERIOD}.csv")


def change_the_config(project):
    write_config(project, read_config(project) | {"rotation": "2-2-2"})


def add_an_earlier_period(project):
    deliver_next_period(project).rename(project / "data/sakernas_2020Q4.csv")


def edit_the_release(project):
    (project / RELEASE / "provinces.csv").write_text("edited")


def remove_the_release(project):
    shutil.rmtree(project / RELEASE)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (change_a_raw_file_unseen, f"sakernas_{PERIOD}.csv: has changed since the build"),
        (change_the_config, "built with another rotation"),
        (add_an_earlier_period, "sakernas_2020Q4.csv: has arrived since the build"),
        (edit_the_release, "provinces.csv: is changed"),
        (remove_the_release, "there is no release here"),
    ],
)
def test_a_release_that_no_longer_follows_from_the_project_is_refused(project, spoil, message):
    spoil(project)
    assert message in invoke("publish", project, expect=3).stderr
    assert not (project / "published").exists()


def test_a_failed_gate_is_refused(project):
    release = project / RELEASE
    old, quality = (
        sha256(release / "quality.json"),
        json.loads((release / "quality.json").read_text()),
    )
    quality["draft"] = True
    quality["gates"][0].update(status="fail", reason="It is too large.")
    (release / "quality.json").write_text(json.dumps(quality))
    manifest = (release / "manifest.json").read_text()
    (release / "manifest.json").write_text(manifest.replace(old, sha256(release / "quality.json")))
    assert "It is too large." in invoke("publish", project, expect=5).stderr
    assert not (project / "published").exists()


def test_nothing_is_published_during_a_run(project):
    with locked(project / LOCKS / "run.lock"):
        assert "another run" in invoke("publish", project, expect=7).stderr


def test_a_full_disk_leaves_no_version(project, monkeypatch, in_process):
    invoke("publish", project)
    before, copy = published_files(project), shutil.copyfile

    def copy_until_full(source, target):
        if target.name == "release.pdf" and "published" in target.parts:
            target.write_bytes(source.read_bytes()[:100])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(target))
        return copy(source, target)

    monkeypatch.setattr(shutil, "copyfile", copy_until_full)
    assert "No space left" in invoke("publish", project, "--reason", "Again.", expect=1).stderr
    assert published_files(project) == before


def test_a_kill_before_the_last_step_leaves_no_version_and_no_obstacle(project):
    dying = (
        "import os, pathlib, signal; from panelsae.cli.main import app;"
        "pathlib.Path.rename = lambda *_: os.kill(os.getpid(), signal.SIGKILL); app()"
    )
    done = subprocess.run([sys.executable, "-c", dying, "publish", project])
    assert done.returncode == -signal.SIGKILL
    assert published_files(project)
    assert not version(project, 1).exists()

    invoke("publish", project)
    assert [each.name for each in (project / "published").iterdir()] == [PERIOD]
    invoke("verify", version(project, 1))
