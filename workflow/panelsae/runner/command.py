"""The command that starts Snakemake on the bundled workflow, from any folder and any PATH."""

import os
import re
import sys
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from panelsae.errors import InputError, Problem
from panelsae.runner.bundle import PROFILES, SNAKEFILE

_SETS_CORES = re.compile(r"--(cores|jobs)(=.*)?|-[npkFqf]*[cj].*")
_WITH_VALUE = re.compile(r"(--profile|--executor)=(.*)|(-[npkFqf]*e)(.+)")


def snakemake_command(options: Sequence[str] = ()) -> list[str]:
    """To be run in the project folder. A later option overrides an earlier one."""
    words = _with_bundled_profiles(_separated(options))
    # -P keeps the project folder, where a user's own .py files may lie, off the import path.
    return [
        *(sys.executable, "-P", "-m", "panelsae.runner.start"),
        *(["--cores", "all"] if _leaves_cores_open(words) else []),
        *("--snakefile", str(SNAKEFILE)),
        *("--workflow-profile", str(PROFILES / "default")),
        *words,
    ]


def project_folder(folder: Path) -> Path:
    if not folder.is_dir():
        remedy = "Give a project folder; `panelsae init DIR` makes one."
        raise InputError(Problem(str(folder), "there is no such folder.", remedy))
    return folder


def _separated(options: Sequence[str]) -> list[str]:
    """With the name of a profile or an executor as a word of its own."""
    words: list[str] = []
    for option in options:
        joined = _WITH_VALUE.fullmatch(option)
        words += [part for part in joined.groups() if part is not None] if joined else [option]
    return words


def _with_bundled_profiles(words: Sequence[str]) -> list[str]:
    """`--profile slurm` means ours, unless the project has a folder of that name."""
    bundled = {folder.name: str(folder) for folder in PROFILES.iterdir()}
    return [
        bundled.get(word, word) if before == "--profile" and not Path(word).exists() else word
        for before, word in pairwise(["", *words])
    ]


def _leaves_cores_open(words: Sequence[str]) -> bool:
    """Whether jobs run on this machine, and neither an option nor a profile says how many.

    On a cluster, `--cores all` would hold the whole run to the cores of the machine that submits.
    """
    if any(map(_SETS_CORES.fullmatch, words)):
        return False
    profiles = _values_of("--profile", words) or [os.environ.get("SNAKEMAKE_PROFILE", "")]
    settings = {key: value for name in profiles for key, value in _profile(name).items()}
    executors = _values_of("--executor|-[npkFqf]*e", words) or [settings.get("executor", "local")]
    return executors[-1] == "local" and not settings.keys() & {"cores", "jobs"}


def _values_of(option: str, words: Sequence[str]) -> list[str]:
    return [word for before, word in pairwise(words) if re.fullmatch(option, before)]


def _profile(name: str) -> dict[str, Any]:
    """Empty where Snakemake will find no such profile, or a broken one, and say so itself."""
    if name in ("", "none"):
        return {}
    # Slow to import, and most runs have no profile.
    import yaml
    from snakemake.cli import get_profile_dir

    try:
        found = get_profile_dir(name)
        settings = yaml.safe_load(found[1].read_bytes()) if found else None
    except (OSError, RuntimeError, yaml.YAMLError):
        return {}
    return settings if isinstance(settings, dict) else {}
