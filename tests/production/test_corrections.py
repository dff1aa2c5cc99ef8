"""Corrections and stale results, on the real jobs run in this process."""

import json
import re
import shutil

import pytest

from panelsae.audit import assembly
from panelsae.audit.table_difference import compare_tables
from panelsae.errors import InputError
from panelsae.runner import stage
from panelsae.runner.code_digest import Code, code_of
from tests.in_process import jobs_in_process, run_jobs
from tests.production.years import Office
from tests.projects import (
    FIXTURE,
    INDICATOR,
    NEXT_PERIOD,
    PERIOD,
    RELEASE,
    contents,
    invoke,
    tiny_config,
    write_project,
)

pytestmark = pytest.mark.long


@pytest.fixture
def office(tmp_path):
    with jobs_in_process():
        yield Office(tmp_path)


def correction_shown(version):
    return json.loads((version / "release.pdf").read_bytes())["settings"]["release"]["correction"]


def test_a_reason_is_shown_in_its_own_version_alone(office):
    office.release("publish", has_arrived=False)
    assert office.last.name == "v2"
    assert correction_shown(office.last)
    run_jobs(office.project)
    assert "Nothing to do" in invoke("publish", office.project).stdout

    # A reason for a release that corrects nothing is only recorded.
    office.arrive()
    invoke("unattended", office.project, "--reason", "On time.")
    version = office.project / "published" / NEXT_PERIOD / "v1"
    assert correction_shown(version) is None
    assert json.loads((version / "publication.json").read_bytes())["reason"] == "On time."
    invoke("unattended", office.project, "--reason", "On time.", expect=10)


def test_a_reason_in_the_config_serves_once(office):
    office.edit_config(lambda config: config["release"].update(correction="A misprint."))
    invoke("publish", office.project)
    assert correction_shown(office.last.with_name("v2")) == "A misprint."
    office.arrive()
    assert "still holds the reason" in invoke("unattended", office.project, expect=3).stdout


def test_only_what_is_dropped_can_be_asked_to_go(office):
    done = invoke("publish", office.project, "--reason", "Why.", "--drop", PERIOD, expect=3)
    assert "It drops nothing" in done.stderr


@pytest.mark.parametrize("position", [0, 1])
def test_a_lost_file_is_reported_before_the_next_quarter(office, position):
    lost = office.raw_file(office.periods[position])
    lost.unlink()
    assert lost.name in invoke("unattended", office.project, expect=8).stdout


def with_other_code(rule):
    code = code_of(rule)
    return Code("other", code.files, code.libraries) if rule == "explain_figures" else code


def test_a_stale_stage_stops_the_assembly_and_the_remedy_works(office):
    """Skipped jobs are what --touch and --rerun-triggers mtime leave behind."""
    office.change_a_definition(None)
    with pytest.raises(
        InputError, match=r"(?s)clean_period/2021Q1: .*variables.unemployed"
    ) as stop:
        run_jobs(office.project, skip=["clean_period"])
    assert "built with another" in invoke("publish", office.project, expect=3).stderr
    (rules,) = set(re.findall(r"--forcerun ([\w ]+),", str(stop.value)))
    run_jobs(office.project, skip=["clean_period"], force=rules.split())
    estimates = (office.project / RELEASE / "estimates.csv").read_bytes()
    assert estimates != office.versions[office.last]["estimates.csv"]


def test_a_stage_that_lacks_an_input_of_todays_plan_is_stale(office):
    office.edit_config(lambda config: config["areas"].pop("boundaries"))
    with pytest.raises(InputError, match=r"find_neighbours: .*other inputs .*boundaries"):
        run_jobs(office.project, skip=["find_neighbours", "export_data"])


def test_results_of_other_code_are_neither_assembled_nor_published(office, monkeypatch):
    for module in (stage, assembly):
        monkeypatch.setattr(module, "code_of", with_other_code)
    assert "of explain_figures have changed" in invoke("publish", office.project, expect=3).stderr
    with pytest.raises(InputError, match=r"explain_figures: .*other code"):
        run_jobs(office.project, skip=["explain_figures"])


def test_the_former_model_gives_the_stored_estimates_and_only_their_errors_move(
    tmp_path, in_process
):
    config = tiny_config()
    config["indicators"][INDICATOR]["model"] = {"clusters": False, "averaged": False}
    run_jobs(write_project(tmp_path, **config))
    found = compare_tables(FIXTURE / "estimates.csv", tmp_path / RELEASE / "estimates.csv")
    # The order of a sum moves the search's end, and so an estimate, in the sixth decimal.
    moved = {cell.column for cell in found.cells if cell.gap is None or abs(cell.gap) > 1e-5}
    assert (found.rows_compared, moved) == (16, {"lower", "rse", "se", "upper"})


def test_a_rebuild_under_other_code_names_what_to_install(tmp_path, in_process):
    project = write_project(tmp_path / "project")
    copy = shutil.copytree(FIXTURE, tmp_path / "copy")
    text = invoke("verify", copy, "--rebuild", "--project", project, expect=1).stdout
    # The default model has changed since, and the survey's own figures have not.
    assert "estimates.csv: 16 of 16 shared rows differ" in text
    assert "provinces.csv: 0 of 4 shared rows differ" in text
    assert "totals.csv: 2 of 2 shared rows differ, in lower, rse, se, upper" in text
    pandas = json.loads(contents(copy)["manifest.json"])["libraries"]["pandas"]
    assert "panelsae==0.1.0" in text
    assert f"pandas=={pandas}" in text
