"""Native Windows, a missing home folder, and profiles that set no cores."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from panelsae.runner import machine
from panelsae.runner.bundle import SNAKEFILE
from panelsae.runner.command import snakemake_command

ONE_RULE = 'rule one:\n    output: "made"\n    shell: "touch made"\n'
AS_WINDOWS = "import runpy, sys; sys.platform = 'win32'; sys.modules['fcntl'] = None; "


@pytest.mark.parametrize(
    "start",
    [
        "runpy.run_module('panelsae', run_name='__main__')",
        "from panelsae.cli.main import app",
        # What a bare `snakemake` runs before the first rule file.
        f"exec(open({str(SNAKEFILE)!r}).read().partition('include:')[0])",
    ],
    ids=["module", "command", "snakefile"],
)
def test_native_windows_is_pointed_to_wsl(start):
    command = [sys.executable, "-c", AS_WINDOWS + start, "check", "."]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Windows: ")
    assert "wsl --install" in done.stderr


@pytest.fixture
def environment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    unset = ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "SNAKEMAKE_PROFILE")
    unset += ("LOGNAME", "USER", "LNAME", "USERNAME")
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if k not in unset})
    return os.environ


def test_a_usable_home_keeps_its_cache(environment, tmp_path):
    environment["HOME"] = str(tmp_path / "home")
    machine.provide_cache_folder()
    assert "XDG_CACHE_HOME" not in environment


def test_a_home_that_can_only_be_read_stays_the_home(environment, tmp_path, monkeypatch):
    def read_only(dir):
        raise OSError(30, "Read-only file system")

    # Permissions would not stop root.
    monkeypatch.setattr(machine, "TemporaryFile", read_only)
    environment["HOME"] = str(tmp_path / "home")
    machine.provide_cache_folder()
    assert environment["HOME"] == str(tmp_path / "home")
    assert Path(environment["XDG_CACHE_HOME"]).is_relative_to(tmp_path / ".snakemake")


def test_snakemake_runs_for_a_user_without_an_account(environment):
    Path("Snakefile").write_text(ONE_RULE)
    start = (
        "import pwd, runpy; pwd.getpwuid = lambda uid: {}[uid]; "
        "runpy.run_module('panelsae.runner.start', run_name='__main__')"
    )
    command = [sys.executable, "-c", start, "--cores", "1"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert Path("made").exists(), done.stderr


def profile(text):
    Path("office").mkdir()
    Path("office/config.yaml").write_text(text)


def test_snakemake_runs_without_a_home_and_with_a_profile_that_sets_no_cores(environment):
    profile("keep-going: true")
    Path("Snakefile").write_text(ONE_RULE)
    done = subprocess.run(
        snakemake_command(["--profile", "office", "--snakefile", "Snakefile"]),
        env=environment | {"HOME": "/dev/null"},
        capture_output=True,
        text=True,
    )
    assert Path("made").exists(), done.stderr


@pytest.mark.parametrize(
    ("settings", "options", "all_cores"),
    [
        ("keep-going: true", [], True),
        ("", [], True),
        ("executor: local", [], True),
        ("cores: 2", [], False),
        ("jobs: 2", [], False),
        ("executor: slurm", [], False),
        ("executor: slurm", ["--executor=local"], True),
        ("keep-going: true", ["-eslurm"], False),
    ],
)
@pytest.mark.parametrize("by_variable", [False, True])
def test_a_profile_decides_the_cores_only_where_it_says(
    environment, settings, options, all_cores, by_variable
):
    profile(settings)
    if by_variable:
        environment["SNAKEMAKE_PROFILE"] = "office"
    command = snakemake_command(options if by_variable else ["--profile=office", *options])
    assert ("all" in command) is all_cores
