"""A tiny simulated project, and the one build of it that the whole test session shares."""

import fcntl
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
import yaml
from typer.testing import CliRunner

from panelsae.cli.main import app
from panelsae.cli.starter import STARTER_CONFIG
from panelsae.files import sha256_of
from panelsae.simulation.design import DEMO
from panelsae.simulation.sakernas import survey_files
from tests.shared_data import ROOT

DESIGN = replace(DEMO, districts=(5, 3), blocks=(4, 8), quarters=3, first_period="2021Q1")
# Built up to PERIOD; the file of NEXT_PERIOD waits in incoming/.
PERIOD, NEXT_PERIOD = DESIGN.periods[-2:]
RELEASE = f"results/releases/{PERIOD}"
INDICATOR = "unemployment"
# Published by an earlier version of panelsae, from this same project.
FIXTURE = ROOT / "tests/audit/fixture" / PERIOD / "v1"


def write_project(folder, **sections):
    """Eight districts in two provinces. `sections` replace those of the config."""
    for name, content in survey_files(DESIGN, seed=3):
        file = folder / ("incoming" if NEXT_PERIOD in name else "data") / name
        file.parent.mkdir(parents=True, exist_ok=True)
        if name != "truth.csv":
            file.write_bytes(content)
    write_config(folder, tiny_config() | sections)
    return folder


def tiny_config():
    config = yaml.safe_load(STARTER_CONFIG)
    config["indicators"][INDICATOR]["covariates"] = ["urban_share"]
    return config | {"production": {"settle_seconds": 0}}


def read_config(project):
    return yaml.safe_load((project / "config/config.yaml").read_text(encoding="utf-8"))


def write_config(project, config):
    (project / "config").mkdir(exist_ok=True)
    text = yaml.safe_dump(config, sort_keys=False)
    (project / "config/config.yaml").write_text(text, encoding="utf-8")


def deliver_next_period(project):
    name = f"sakernas_{NEXT_PERIOD}.csv"
    return shutil.copyfile(project / "incoming" / name, project / "data" / name)


def change_one_answer(file):
    """The file keeps its size and its date."""
    before, content = file.stat(), file.read_bytes()
    file.write_bytes(content.replace(b",1,2,2,2,", b",2,2,1,2,", 1))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert file.read_bytes() != content


def rewrite(file, content):
    """Also a published file, which is read-only."""
    file.unlink()
    file.write_bytes(content)


def forge_a_figure(release, table="estimates.csv"):
    """Alter a table, and its hash wherever the manifest holds it."""
    before, rows = sha256_of(release / table), (release / table).read_bytes()
    rewrite(release / table, re.sub(rb"(,\d+)\.\d", rb"\g<1>1.5", rows, count=1))
    manifest = (release / "manifest.json").read_text(encoding="utf-8")
    forged = manifest.replace(before, sha256_of(release / table))
    assert forged != manifest
    rewrite(release / "manifest.json", forged.encode())


def invoke(*arguments, expect=0):
    """Run any subcommand but `run` in this process, and check its exit code."""
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == expect, done.output
    return done


def command(*arguments):
    return [sys.executable, "-m", "panelsae", *map(str, arguments)]


def panelsae(*arguments, expect=0, env=None):
    """Run the command in a process of its own, and check its exit code unless `expect` is None."""
    done = subprocess.run(
        command(*arguments), capture_output=True, text=True, env=os.environ | (env or {})
    )
    assert expect in (None, done.returncode), f"exit {done.returncode}\n{done.stdout}{done.stderr}"
    return done


def built_project(tmp_path_factory):
    """The project after one `panelsae run`. It is shared: read it, or change a `copy_project`."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    project, result = shared / "built project", shared / "built.json"
    with (shared / "built.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not result.exists():
            done = panelsae("run", write_project(project), expect=None)
            result.write_text(json.dumps([done.returncode, done.stderr]))
    code, messages = json.loads(result.read_text())
    assert code == 0, messages
    return project


def printed_by_the_build(project):
    return json.loads((project.parent / "built.json").read_text())[1]


def copy_project(project, target):
    """With its dates and Snakemake's records, so that the copy is up to date too."""
    return shutil.copytree(project, target, symlinks=True)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    return built_project(tmp_path_factory)


@pytest.fixture
def project(built, tmp_path):
    return copy_project(built, tmp_path / "project")


def contents(folder):
    """The bytes of each file under a folder, by its relative name."""
    files = sorted(file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}
