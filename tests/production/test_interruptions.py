"""Kills, a full disk and two runs at once, on real Snakemake runs."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from panelsae.audit.manifest import read_manifest
from panelsae.runner.outcomes import Outcome
from tests.projects import (
    FIXTURE,
    NEXT_PERIOD,
    PERIOD,
    RELEASE,
    command,
    contents,
    deliver_next_period,
    invoke,
    panelsae,
    read_config,
    write_config,
)
from tests.shared_data import ROOT

pytestmark = pytest.mark.long


def wait_until(condition, process):
    deadline = time.monotonic() + 600
    while not condition():
        assert process.poll() is None, "the run ended first"
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_killed_quarter_is_finished_by_the_next_run_and_rebuilds_to_the_same_bytes(project):
    """One story, as each part needs the runs before it. It also revises the fixture."""
    earlier = shutil.copytree(FIXTURE, project / "published" / PERIOD / "v1")
    deliver_next_period(project)
    with subprocess.Popen(command("unattended", project), start_new_session=True) as first:
        try:
            wait_until(
                lambda: any(project.glob(f"results/analysis/{NEXT_PERIOD}/*/fit.json")), first
            )
            os.killpg(first.pid, signal.SIGSTOP)
            bare = [
                sys.executable,
                "-m",
                "snakemake",
                "-s",
                ROOT / "Snakefile",
                "-d",
                project,
                "-c1",
            ]
            second = subprocess.run(bare, capture_output=True, text=True)
        finally:
            os.killpg(first.pid, signal.SIGKILL)
    assert second.returncode == Outcome.BUSY
    assert "another run is at work" in second.stderr
    assert not (project / "published" / NEXT_PERIOD).exists()

    leftover = project / f"results/cleaned/{NEXT_PERIOD}/.partial-1-records.parquet"
    leftover.write_bytes(b"PAR1")
    status = json.loads(panelsae("unattended", project).stdout)
    release = project / status["release"]
    assert status["release"] == f"published/{NEXT_PERIOD}/v1"
    assert not list(project.rglob(".partial-*"))
    assert contents(earlier) == contents(FIXTURE)

    key = ["indicator", "area", "period"]
    revisions = pd.read_csv(release / "revisions.csv").set_index(key)
    old = pd.read_csv(FIXTURE / "estimates.csv").set_index(key)
    assert revisions["previous"].to_dict() == old["estimate"].to_dict()
    assert json.loads((release / "publication.json").read_text())["previous"]["period"] == PERIOD
    assert f"published/{PERIOD}/v1/estimates.csv" in read_manifest(release).inputs

    # Neither a later file nor a later correction of the earlier release may reach the rebuild.
    (project / "data/sakernas_2030Q1.csv").write_text("not read")
    (earlier.parent / "v2").mkdir()
    elsewhere = {
        "LC_ALL": "C",
        "LANGUAGE": "id",
        "TZ": "Asia/Jakarta",
        "PYTHONHASHSEED": "7",
        "PYTHONUTF8": "0",
        "SOURCE_DATE_EPOCH": "1000000000",
    }
    done = panelsae("verify", release, "--rebuild", "--cores", "1", "--json", env=elsewhere)
    rebuild = json.loads(done.stdout)["rebuild"]
    assert rebuild["verdict"] == "identical", rebuild["difference"]["files"]


def test_a_run_that_cannot_write_leaves_no_release_and_the_next_makes_the_same(project):
    invoke("publish", project)
    published, release = contents(project / "published"), contents(project / RELEASE)
    # A limit on file size fails a write halfway, as a full disk does, and needs no privileges.
    limit = max(map(len, release.values())) - 1
    done = subprocess.run(
        command("run", project, "--forcerun", "assemble_release"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "free disk space" in done.stderr
    assert "Traceback" not in done.stderr
    assert contents(project / RELEASE) == {}

    panelsae("run", project)
    assert contents(project / RELEASE) == release
    assert contents(project / "published") == published


def test_a_new_run_waits_for_a_job_that_outlived_its_snakemake(tmp_path):
    def start(code):
        program = [sys.executable, "-c", f"from panelsae.runner.locks import *; {code}"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(program, cwd=tmp_path, text=True, **pipes)

    scratch = tmp_path / "results/.partial-1-table.parquet"
    scratch.parent.mkdir()
    scratch.touch()
    with start("announce_job(); print(flush=True); input()") as job:
        job.stdout.readline()
        with start("claim_project()") as run:
            try:
                assert "Waiting for the jobs" in run.stderr.readline()
                assert scratch.exists()
            finally:
                job.kill()
    assert run.returncode == 0
    assert not scratch.exists()


def test_results_that_lost_snakemakes_records_are_not_trusted(project):
    shutil.rmtree(project / ".snakemake")
    summary = panelsae("run", project, "--summary").stdout.splitlines()
    rows = [line for line in summary if line.startswith("results/")]
    assert len(rows) > 20
    assert all(line.endswith("update pending") for line in rows)


def test_an_artifact_that_a_failed_job_took_with_it_is_made_again(project):
    for file in project.glob(f"results/analysis/{PERIOD}/*/fit.json"):
        file.unlink()
    planned = panelsae("run", project, "--dry-run").stdout
    assert "rule fit_model" in planned
    assert "rule assemble_release" in planned
    assert "rule clean_period" not in planned


def test_snakemake_cannot_be_talked_into_a_stale_release(project):
    write_config(project, read_config(project) | {"quality": {"caution_rse": 30}})
    stopped = panelsae("run", project, "--rerun-triggers", "mtime", expect=1).stderr
    assert "compile_figures: its results are stale" in stopped
    assert "--forcerun compile_figures," in stopped
    invoke("publish", project, expect=3)
