"""What Snakemake would run after each kind of change, on the session's one built project."""

import re
import shutil

import pytest

from panelsae.runner.bundle import WORKFLOW
from tests.projects import (
    INDICATOR,
    NEXT_PERIOD,
    built_project,
    copy_project,
    deliver_next_period,
    panelsae,
    read_config,
    write_config,
)

pytestmark = pytest.mark.long
SURVEY_STAGES = {"read_areas", "clean_period", "assign_panels", "build_units", "estimate_direct"}


@pytest.fixture
def project(tmp_path_factory, tmp_path):
    return copy_project(built_project(tmp_path_factory), tmp_path / "project")


def planned(project, *options, env=None):
    done = panelsae("run", project, "--dry-run", *options, env=env)
    return re.findall(r"^(?:local)?rule (\w+):$", done.stdout + done.stderr, re.MULTILINE)


def test_a_second_run_does_nothing(project):
    done = panelsae("run", project)
    assert "Nothing to be done" in done.stdout + done.stderr


def test_a_new_quarter_is_the_only_one_cleaned(project):
    deliver_next_period(project)
    done = panelsae("run", project, "--dry-run")
    cleaned = re.findall(r"output: results/cleaned/(\w+)/", done.stdout + done.stderr)
    assert cleaned == [NEXT_PERIOD]


def test_a_model_option_reruns_the_fit_and_leaves_the_survey_alone(project):
    config = read_config(project)
    config["indicators"][INDICATOR]["model"] = {"name": "unit_ar1_panel", "rho": 0.5}
    write_config(project, config)
    rules = set(planned(project))
    assert {"fit_model", "benchmark_estimates", "assemble_release"} <= rules
    assert not rules & SURVEY_STAGES


def test_changed_library_code_reruns_the_stages_that_use_it(project, tmp_path):
    checkout = tmp_path / "checkout"
    for folder in ("workflow", "rules", "scripts", "reports", "profiles"):
        shutil.copytree(WORKFLOW / folder, checkout / folder)
    for file in ("Snakefile", "environment.yml"):
        shutil.copy(WORKFLOW / file, checkout)
    with (checkout / "workflow/panelsae/models/scales.py").open("a") as engine:
        engine.write("# edited\n")
    rules = set(planned(project, env={"PYTHONPATH": str(checkout / "workflow")}))
    assert "fit_model" in rules
    assert not rules & SURVEY_STAGES


def test_another_config_file_takes_nothing_from_the_project_s_own(project):
    config = read_config(project)
    config["indicators"] = {"other": config["indicators"][INDICATOR]}
    write_config(project / "incoming", config)
    done = panelsae("run", project, "-n", "--configfile", project / "incoming/config/config.yaml")
    assert set(re.findall(r"wildcards: indicator=(\w+)", done.stdout + done.stderr)) == {"other"}


def test_a_missing_file_stops_the_run_plainly_and_is_not_simulated(project):
    (project / "data/areas.csv").unlink()
    done = panelsae("run", project, expect=None)
    assert done.returncode != 0
    assert "data/areas.csv: there is no such file" in done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    assert not (project / "data/areas.csv").exists()
