import ast

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from panelsae.runner.bundle import PACKAGE, SCRIPTS
from panelsae.runner.code_digest import code_of, imported_names, reached_from
from tests.config.test_drift import PROJECT

RULES = sorted(script.stem for script in SCRIPTS.glob("*.py"))


def reached(rule):
    files, _ = reached_from(SCRIPTS / f"{rule}.py")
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


def test_the_fit_depends_on_code_that_is_loaded_by_name():
    by_name = {"models/catalogue/rao_yu.py", "models/scales/logit.py"}
    assert by_name | {"models/engine.py"} <= reached("fit_model")


def test_the_survey_stages_do_not_depend_on_the_models_or_the_documents():
    for rule in ("read_areas", "clean_period", "assign_panels", "build_units", "estimate_direct"):
        assert not {file for file in reached(rule) if file.startswith(("models/", "release/"))}


def test_every_library_that_a_rule_imports_is_declared_and_versioned():
    declared = {canonicalize_name(Requirement(each).name) for each in PROJECT["dependencies"]}
    # Those that a declared library brings with it, at a version of its own choice.
    brought = {"fonttools", "pydyf", "pydantic-core", "pillow"}
    for rule in RULES:
        libraries = code_of(rule).libraries
        assert "not installed" not in libraries.values(), libraries
        assert set(map(canonicalize_name, libraries)) <= declared | brought, rule
