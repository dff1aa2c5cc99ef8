import json
import os
import subprocess

import pytest
import yaml

from panelsae.errors import FitError, InputError, Problem
from panelsae.production import building
from panelsae.runner.failures import report_failure
from panelsae.runner.locks import LOCKS, locked
from panelsae.runner.outcomes import Outcome
from tests.projects import (
    NEXT_PERIOD,
    PERIOD,
    change_one_answer,
    contents,
    deliver_next_period,
    invoke,
    panelsae,
)
from tests.shared_data import ROOT


def status_of(project, outcome):
    status = json.loads(invoke("unattended", project, expect=outcome).stdout)
    assert (status["outcome"], status["exit_code"]) == (outcome.name.lower(), outcome)
    assert json.loads((project / "results/status.json").read_text()) == status
    return status


def cut_short(file):
    file.write_bytes(file.read_bytes()[:-5])


def test_the_newest_complete_period_goes_out_once(project):
    cut_short(deliver_next_period(project))
    status = json.loads(panelsae("unattended", project).stdout)
    assert (status["period"], status["release"]) == (PERIOD, f"published/{PERIOD}/v1")
    assert status["problems"][0]["place"] == f"data/sakernas_{NEXT_PERIOD}.csv"

    before = contents(project / "published")
    assert status_of(project, Outcome.NOT_READY)["period"] == NEXT_PERIOD
    (project / f"data/sakernas_{NEXT_PERIOD}.csv").unlink()
    assert status_of(project, Outcome.NOTHING_NEW)["fingerprint"] == status["fingerprint"]
    assert contents(project / "published") == before


def test_a_changed_file_of_a_published_period_waits_for_a_person(project):
    invoke("publish", project)
    file = project / f"data/sakernas_{PERIOD}.csv"
    change_one_answer(file)
    (problem,) = status_of(project, Outcome.CORRECTION_NEEDED)["problems"]
    assert problem["place"] == f"data/{file.name}"


def test_a_series_does_not_go_past_an_incomplete_period(project):
    cut_short(project / f"data/sakernas_{PERIOD}.csv")
    deliver_next_period(project)
    assert status_of(project, Outcome.NOT_READY)["period"] == PERIOD


def test_a_missing_file_and_a_second_run_have_their_own_codes(project):
    with locked(project / LOCKS / "unattended.lock"):
        status_of(project, Outcome.BUSY)
    (project / "data/areas.csv").unlink()
    assert status_of(project, Outcome.BAD_INPUT)["problems"][0]["place"] == "data/areas.csv"


@pytest.mark.parametrize(
    ("kind", "code", "outcome"),
    [
        (InputError, 1, Outcome.BAD_INPUT),
        (FitError, 1, Outcome.FIT_FAILED),
        (None, -9, Outcome.FAILED),
        (None, 7, Outcome.BUSY),
    ],
)
def test_a_failed_build_is_reported_by_its_kind(project, monkeypatch, kind, code, outcome):
    def failing_snakemake(command, **options):
        if kind:
            report_failure("a_rule", kind(Problem("a place", "a cause.", "A remedy.")))
        return subprocess.CompletedProcess(command, code)

    monkeypatch.setattr(building.subprocess, "run", failing_snakemake)
    (problem,) = status_of(project, outcome)["problems"]
    assert (problem["place"] == "a place") is bool(kind)
    assert not (project / "published").exists()


QUIET = {Outcome.PUBLISHED, Outcome.NOTHING_NEW, Outcome.NOT_READY, Outcome.BUSY}


@pytest.mark.parametrize("outcome", Outcome)
def test_the_schedulers_raise_an_alarm_only_where_someone_must_act(tmp_path, outcome):
    program = tmp_path / "panelsae"
    program.write_text(f"#!/bin/sh\necho '{{}}'\nexit {outcome.value}\n")
    program.chmod(0o755)

    unit = (ROOT / "deploy/panelsae.service").read_text()
    accepted = {0, *map(int, unit.partition("SuccessExitStatus=")[2].splitlines()[0].split())}
    assert (outcome in accepted) is (outcome in QUIET)

    line = (ROOT / "deploy/crontab").read_text().splitlines()[-1].split(maxsplit=5)[5]
    line = line.replace("/opt/panelsae/bin", str(tmp_path))
    line = line.replace("/srv/panelsae/project", str(tmp_path))
    mail = subprocess.run(["sh", "-c", line], capture_output=True)
    assert (mail.stdout + mail.stderr == b"") is (outcome in QUIET)

    workflow = yaml.safe_load((ROOT / "deploy/github-actions.yml").read_text())
    paths = {"PANELSAE": str(program), "GITHUB_STEP_SUMMARY": str(tmp_path / "summary")}
    script = workflow["jobs"]["release"]["steps"][-1]["run"]
    step = subprocess.run(["bash", "-e", "-c", script], env=os.environ | paths)
    assert step.returncode == (0 if outcome in QUIET else outcome)
