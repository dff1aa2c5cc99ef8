"""The command that starts Snakemake on the bundled workflow, from any folder and any PATH."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from panelsae.errors import InputError, Problem
from panelsae.runner.bundle import PROFILES, SNAKEFILE

_SETS_CORES = re.compile(r"(--(cores|jobs|profile|executor)(=.*)?|-[npkFqf]*[cje].*)")


def snakemake_command(options: Sequence[str] = ()) -> list[str]:
    """To be run in the project folder. A later option overrides an earlier one."""
    cores = [] if any(map(_SETS_CORES.fullmatch, options)) else ["--cores", "all"]
    # -P keeps the project folder, where a user's own .py files may lie, off the import path.
    return [
        *(sys.executable, "-P", "-m", "snakemake"),
        *cores,
        *("--snakefile", str(SNAKEFILE)),
        *("--workflow-profile", str(PROFILES / "default")),
        *_with_bundled_profiles(options),
    ]


def project_folder(folder: Path) -> Path:
    if not folder.is_dir():
        remedy = "Give a project folder; `panelsae init DIR` makes one."
        raise InputError(Problem(str(folder), "there is no such folder.", remedy))
    return folder


def _with_bundled_profiles(options: Sequence[str]) -> list[str]:
    """`--profile slurm` means ours, unless the project has a folder of that name."""
    words = [
        word
        for option in options
        for word in (option.split("=", 1) if option.startswith("--profile=") else [option])
    ]
    bundled = {folder.name: str(folder) for folder in PROFILES.iterdir()}
    return [
        bundled.get(word, word) if before == "--profile" and not Path(word).exists() else word
        for before, word in zip(["", *words], words, strict=False)
    ]
