import ast
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from panelsae.config.simulation import SimulationSettings
from panelsae.runner.bundle import PACKAGE, SCRIPTS, WORKFLOW
from panelsae.runner.code_digest import code_of, imported_names
from panelsae.simulation.scenarios import scenario_contents
from tests.config.test_drift import PROJECT
from tests.projects import panelsae, write_config

RULES = sorted(script.stem for script in SCRIPTS.glob("*.py"))


def reached(rule):
    files = code_of(rule).files
    return {file.relative_to(PACKAGE).as_posix() for file in files if PACKAGE in file.parents}


def test_the_scan_finds_every_import_that_the_parser_finds():
    for file in [*PACKAGE.rglob("*.py"), *SCRIPTS.glob("*.py")]:
        source, parsed = file.read_text(encoding="utf-8"), set()
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                parsed |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{file}: the scan follows absolute imports only"
                parsed |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
        assert parsed <= imported_names(source), file


_RECORD_MODULES = """
import atexit, json, os, pathlib, sys

def record():
    rule = json.loads(pathlib.Path(sys.orig_argv[-2]).read_text())["rule"]
    files = [getattr(module, "__file__", None) for module in list(sys.modules.values())]
    pathlib.Path(os.environ["LOADED"], f"{rule}.{os.getpid()}").write_text(json.dumps(files))

if "panelsae.runner.launch" in sys.orig_argv:
    atexit.register(record)
"""


def write_project_with_every_rule(project):
    config = yaml.safe_load((WORKFLOW / "config/config.yaml").read_text(encoding="utf-8"))
    config["simulate"] |= {"periods": 3, "area_scale": 0.4, "sample_scale": 0.4}
    config["release"] |= {"period": None, "province_bulletins": ["42"]}
    rate = {"variable": "unemployed", "among": "labour_force"}
    config["breakdowns"] = {"sex": {"men": "jk == 1", "women": "jk == 2"}}
    config["indicators"] = {
        "chosen": rate
        | {"selection": {"candidates": ["urban_share"]}, "candidates": ["unit_ar1_binomial"]},
        "apart": rate | {"model": {"name": "unit_ar1_logit", "by_province": True}},
        "grouped": rate | {"by": ["sex"], "model": "fay_herriot"},
        "rest": {"kind": "remainder", "of": "grouped"},
        "table": {"direct": {"table": "direct.csv"}, "model": "spatial"},
    }
    write_config(project, config)
    truth = dict(scenario_contents(SimulationSettings(**config["simulate"])))["truth.csv"]
    cells = pd.read_csv(io.BytesIO(truth))[["area", "period"]].drop_duplicates()
    direct = np.random.default_rng(0).uniform(4, 12, len(cells))
    cells.assign(direct=direct, variance=1.5).to_csv(project / "direct.csv", index=False)


def test_the_digest_of_every_rule_covers_the_modules_that_its_job_loads(tmp_path):
    project, loaded = tmp_path / "project", tmp_path / "loaded"
    project.mkdir()
    loaded.mkdir()
    (tmp_path / "sitecustomize.py").write_text(_RECORD_MODULES)
    write_project_with_every_rule(project)
    panelsae(
        "run",
        project,
        "all",
        "compare_models",
        env={"PYTHONPATH": str(tmp_path), "LOADED": str(loaded), "PANELSAE_WARM": "0"},
    )
    assert {job.stem for job in loaded.iterdir()} == set(RULES) - {"find_periods"}
    for job in loaded.iterdir():
        files = {Path(file) for file in json.loads(job.read_text()) if file}
        own = {file.relative_to(PACKAGE).as_posix() for file in files if PACKAGE in file.parents}
        assert "runner/job.py" in own
        assert own <= reached(job.stem), job.stem


def test_the_survey_stages_do_not_depend_on_the_models_or_the_documents():
    for rule in ("read_areas", "clean_period", "assign_panels", "build_units", "estimate_direct"):
        later = {file for file in reached(rule) if file.startswith(("models/", "documents/"))}
        assert later <= {"models/__init__.py", "models/smoothing.py"}


def test_every_library_that_a_rule_imports_is_declared_and_versioned():
    declared = {canonicalize_name(Requirement(each).name) for each in PROJECT["dependencies"]}
    # Those that a declared library brings with it, at a version of its own choice.
    brought = {"fonttools", "pydyf", "pydantic-core", "pillow"}
    for rule in RULES:
        libraries = code_of(rule).libraries
        assert "not installed" not in libraries.values(), libraries
        assert set(map(canonicalize_name, libraries)) <= declared | brought, rule
