"""Where the Snakefile, rules, scripts and templates lie: in the wheel, or in a checkout."""

import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parents[1]
WORKFLOW = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
SNAKEFILE = WORKFLOW / "Snakefile"
SCRIPTS = WORKFLOW / "scripts"
REPORTS = WORKFLOW / "reports"
PROFILES = WORKFLOW / "profiles"


def load_script(name: str) -> Callable[..., Any]:
    """Its function `run`. Only through the scripts does the runner reach the stages above it."""
    run: Callable[..., Any] = runpy.run_path(str(SCRIPTS / f"{name}.py"))["run"]
    return run
