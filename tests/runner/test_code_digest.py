import ast
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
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


# The warm process has loaded other rules' modules too, so a job reports which file imported which.
_RECORD_IMPORTS = """
import builtins, importlib, json, os, pathlib, sys

imported = {}

def recording(load):
    def recorded(name, *arguments, **options):
        module = load(name, *arguments, **options)
        if name.startswith("panelsae"):
            taken = arguments[2] if len(arguments) > 2 and arguments[2] else ()
            names = [name.rsplit(".", up)[0] for up in range(name.count(".") + 1)]
            names += [f"{name}.{each}" for each in taken]
            files = [sys.modules[each].__file__ for each in names if each in sys.modules]
            imported.setdefault(sys._getframe(1).f_code.co_filename, []).extend(files)
        return module
    return recorded

def recorded_main(order, log):
    if "weasyprint" in sys.modules:  # laying pages out takes long, and imports nothing of ours
        sys.modules["weasyprint"].HTML.write_pdf = lambda *_, **__: b"%PDF"
    code = main(order, log)
    rule = json.loads(pathlib.Path(order).read_text())["rule"]
    pathlib.Path(os.environ["LOADED"], f"{rule}.{os.getpid()}").write_text(json.dumps(imported))
    return code

if "panelsae.runner.warm" in sys.orig_argv:
    builtins.__import__ = recording(builtins.__import__)
    importlib.import_module = recording(importlib.import_module)
    launch = importlib.import_module("panelsae.runner.launch")
    main, launch.main = launch.main, recorded_main
"""


def loaded_by(job):
    imported = json.loads(job.read_text())
    files = {str(SCRIPTS / f"{job.stem}.py"), str(PACKAGE / "runner/launch.py")}
    while more := {each for file in files for each in imported.get(file, ())} - files:
        files |= more
    return {
        file.relative_to(PACKAGE).as_posix() for file in map(Path, files) if PACKAGE in file.parents
    }


def write_project_with_every_rule(project):
    config = yaml.safe_load((WORKFLOW / "config/config.yaml").read_text(encoding="utf-8"))
    config["simulate"] |= {"periods": 3, "area_scale": 0.4, "sample_scale": 0.4}
    config["release"] |= {"period": None, "province_bulletins": ["42"]}
    rate = {"variable": "unemployed", "among": "labour_force"}
    config["breakdowns"] = {"sex": {"men": "jk == 1", "women": "jk == 2"}}
    config["microdata"][0]["variables"]["age"] = "umur"
    config["indicators"] = {
        "chosen": rate
        | {"selection": {"candidates": ["urban_share"]}, "candidates": ["unit_ar1_binomial"]},
        "apart": rate | {"model": {"name": "unit_ar1_logit", "by_province": True}},
        "grouped": rate | {"by": ["sex"], "model": "fay_herriot"},
        "rest": {"kind": "remainder", "of": "grouped"},
        "spread": {"kind": "gini", "variable": "age", "model": "unit_ar1_log"},
        "table": {"direct": {"table": "direct.csv"}, "model": "spatial"},
    }
    write_config(project, config)
    truth = dict(scenario_contents(SimulationSettings(**config["simulate"])))["truth.csv"]
    cells = pd.read_csv(io.BytesIO(truth))[["area", "period"]].drop_duplicates()
    direct = np.random.default_rng(0).uniform(4, 12, len(cells))
    cells.assign(direct=direct, variance=1.5).to_csv(project / "direct.csv", index=False)


@pytest.mark.long
@pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux alone")
def test_the_digest_of_every_rule_covers_the_modules_that_its_job_loads(tmp_path):
    project, loaded = tmp_path / "project", tmp_path / "loaded"
    project.mkdir()
    loaded.mkdir()
    (tmp_path / "sitecustomize.py").write_text(_RECORD_IMPORTS)
    write_project_with_every_rule(project)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    environment = {"PYTHONPATH": path, "LOADED": str(loaded), "PANELSAE_WARM": "1"}
    panelsae("run", project, "all", "compare_models", "--cores", 1, env=environment)
    assert {job.stem for job in loaded.iterdir()} == set(RULES) - {"find_periods"}
    for job in loaded.iterdir():
        own = loaded_by(job)
        assert "runner/job.py" in own
        assert own <= reached(job.stem), job.stem
    # One that is loaded by name, and one that is imported only when it is used.
    fits = set().union(*map(loaded_by, loaded.glob("fit_model.*")))
    assert {"models/catalogue/area_models.py", "models/families/spatial/fitting.py"} <= fits


def test_the_survey_stages_do_not_depend_on_the_models_or_the_documents():
    for rule in ("read_areas", "clean_period", "assign_panels", "build_units", "estimate_direct"):
        later = {file for file in reached(rule) if file.startswith(("models/", "documents/"))}
        assert later <= {"models/__init__.py", "models/smoothing.py"}


def test_planning_a_run_loads_no_library_of_the_statistics():
    rules = "\n".join(file.read_text() for file in (WORKFLOW / "rules").glob("*.smk"))
    modules = sorted(set(re.findall(r"^from (panelsae[\w.]*) import", rules, re.MULTILINE)))
    script = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "panelsae.runner.plan" in loaded
    assert not {"numpy", "pandas", "pyarrow"} & set(loaded)


def test_every_library_that_a_rule_imports_is_declared_and_versioned():
    declared = {canonicalize_name(Requirement(each).name) for each in PROJECT["dependencies"]}
    # Those that a declared library brings with it, at a version of its own choice.
    brought = {"fonttools", "pydyf", "pydantic-core", "pillow"}
    for rule in RULES:
        libraries = code_of(rule).libraries
        assert "not installed" not in libraries.values(), libraries
        assert set(map(canonicalize_name, libraries)) <= declared | brought, rule
