import subprocess
import sys

import pytest

from panelsae.cli.starter import DEMO_SETTINGS, start_demo
from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.runner.bundle import PROFILES
from panelsae.runner.command import snakemake_command
from panelsae.runner.plan import make_plan
from tests.projects import PERIOD, contents, invoke, panelsae, read_config, write_config
from tests.shared_data import ROOT

SMALL = DEMO_SETTINGS.model_copy(update={"periods": 2, "area_scale": 0.2, "sample_scale": 0.2})


def test_help_imports_nothing_heavy():
    program = [sys.executable, "-X", "importtime", "-m", "panelsae", "--help"]
    done = subprocess.run(program, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "pydantic", "snakemake", "rich"}


def test_init_writes_the_demo_as_a_projects_own_files(tmp_path, monkeypatch):
    start_demo(tmp_path, SMALL)
    monkeypatch.chdir(tmp_path)
    plan, demo = make_plan(load_config(CONFIG_FILE)), load_config(ROOT / CONFIG_FILE)
    assert len(plan.raw_files) == 2
    assert plan.config.release.synthetic
    assert not plan.generated
    assert plan.config.microdata[0].variables == demo.microdata[0].variables
    assert (DEMO_SETTINGS.scenario, DEMO_SETTINGS.seed) == (
        demo.simulate.scenario,
        demo.simulate.seed,
    )


@pytest.mark.parametrize("own", ["config/config.yaml", "data/auxiliary.csv"])
def test_init_overwrites_nothing(tmp_path, own):
    (tmp_path / own).parent.mkdir()
    (tmp_path / own).write_text("mine")
    assert f"{own}: exists already" in invoke("init", tmp_path, expect=3).stderr
    assert contents(tmp_path) == {own: b"mine"}


def test_init_drafts_a_config_that_points_at_a_survey_file(built, tmp_path):
    invoke("init", tmp_path / "new", "--from", built / f"data/sakernas_{PERIOD}.csv")
    pattern = read_config(tmp_path / "new")["microdata"][0]["files"]
    assert (tmp_path / "new" / pattern.format(period=PERIOD)).is_file()


def test_check_passes_a_project_that_builds_and_fails_one_that_cannot(project):
    invoke("check", project)
    (project / "data/areas.csv").unlink()
    assert "data/areas.csv" in invoke("check", project, expect=3).output


def test_run_shows_a_config_error_without_a_traceback(tmp_path):
    write_config(tmp_path, {"rotaton": 4})
    done = panelsae("run", tmp_path, expect=1, env={"PATH": ""})
    assert "Did you mean 'rotation'?" in done.stderr
    assert 'File "' not in done.stderr


def test_run_names_a_folder_that_is_not_there(tmp_path):
    assert "panelsae init" in invoke("run", tmp_path / "absent", expect=3).stderr


def test_the_graph_and_the_report_are_made(project):
    assert "assemble_release" in panelsae("run", project, "--dag").stdout
    panelsae("run", project, "--report", "report.html")
    assert "assemble_release" in (project / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "all_cores"),
    [
        ([], True),
        (["-n", "--config", "rotation=4"], True),
        (["-c1"], False),
        (["--cores=2"], False),
        (["-j", "3"], False),
        (["--profile", "slurm"], False),
    ],
)
def test_all_cores_are_used_unless_the_user_says_otherwise(options, all_cores):
    assert ("all" in snakemake_command(options)) is all_cores


def test_a_bundled_profile_is_found_by_name_unless_the_project_has_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert snakemake_command(["--profile=slurm"])[-2:] == ["--profile", str(PROFILES / "slurm")]
    (tmp_path / "slurm").mkdir()
    assert snakemake_command(["--profile", "slurm"])[-1] == "slurm"
