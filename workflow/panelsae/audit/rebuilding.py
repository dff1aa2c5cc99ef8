"""Make a release again from its raw files, in a scratch folder, and compare the two."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import yaml
from pydantic import BaseModel

from panelsae import __version__
from panelsae.artifacts.published import ALL_TABLES
from panelsae.audit.assembly import rules_of_other_code
from panelsae.audit.difference import Difference, compare_releases
from panelsae.audit.manifest import RELEASES, Manifest
from panelsae.audit.paths import leaves
from panelsae.audit.verification import compare_hashes
from panelsae.config.loading import CONFIG_FILE
from panelsae.errors import InputError, PanelsaeError, Problem, raise_problems
from panelsae.runner.command import snakemake_command
from panelsae.runner.failures import problems_of, read_failures


class Rebuild(BaseModel):
    """`advice` says what to install, where other code or libraries have made other bytes."""

    verdict: Literal["identical", "within_tolerance", "different"]
    difference: Difference
    advice: str | None = None


def rebuild_release(
    release: Path, manifest: Manifest, project: Path | None, options: Sequence[str] = ()
) -> Rebuild:
    """The rebuild sees the manifest's config and inputs alone: no later file, no cached result."""
    sources = _sources(manifest, project or _project_around(release))
    with tempfile.TemporaryDirectory(prefix="panelsae-rebuild-") as scratch:
        folder = _lay_out(Path(scratch), manifest, sources)
        _build(folder, manifest, options)
        difference = compare_releases(release, folder / RELEASES / manifest.period)
    is_explained = difference.files and (difference.code or difference.software)
    advice = what_to_install(manifest) if is_explained else None
    return Rebuild(verdict=verdict_on(difference), difference=difference, advice=advice)


def what_to_install(manifest: Manifest) -> str:
    made = manifest.software
    is_namesake = made["panelsae"] == __version__ and rules_of_other_code(manifest)
    build = "other code or libraries under " if is_namesake else ""
    pins = {"panelsae": made["panelsae"]} | manifest.libraries
    wanted = " ".join(f"{name}=={each}" for name, each in pins.items() if each != "not installed")
    return (
        f"The release was made by {build}panelsae {made['panelsae']}, and this is "
        f"{__version__}. For the same bytes, rebuild in an environment of Python {made['python']} "
        f"on {made['platform']} that has: {wanted}"
    )


def verdict_on(difference: Difference) -> Literal["identical", "within_tolerance", "different"]:
    if not difference.files:
        return "identical"
    tables = {table.file_name for table in ALL_TABLES}
    lost = any(file.state == "removed" and file.name in tables for file in difference.files)
    agree = all(table.within_tolerance for table in difference.figures)
    return "within_tolerance" if agree and not lost else "different"


def _project_around(release: Path) -> Path:
    around = (folder for folder in release.resolve().parents if (folder / CONFIG_FILE).is_file())
    return next(around, Path.cwd())


def _sources(manifest: Manifest, project: Path) -> dict[str, Path]:
    """The raw files, and with them the earlier release that revisions were taken against."""
    remedy = "Put back the file that the release was made from, or name its folder with --project."
    causes = {"missing": "there is no such file.", "changed": "is not as the release recorded it."}
    raise_problems(
        Problem(str(project / finding.file), causes[finding.state], remedy)
        for finding in compare_hashes(project, manifest.supplied)
    )
    return {name: (project / name).resolve() for name in manifest.supplied}


def _lay_out(scratch: Path, manifest: Manifest, sources: dict[str, Path]) -> Path:
    """Links, so that person records are not copied; deep enough for paths that start with `..`."""
    depth = max((Path(name).parts.count("..") for name in sources), default=0)
    folder = scratch.joinpath(*["_"] * depth, "_project")
    (folder / CONFIG_FILE).parent.mkdir(parents=True)
    config = yaml.safe_dump(_config_in_use(manifest), sort_keys=False, allow_unicode=True)
    (folder / CONFIG_FILE).write_text(config, encoding="utf-8")
    for name, source in sources.items():
        if Path(name).is_absolute():
            remedy = "Restore the manifest from a good copy of the release."
            raise InputError(Problem(name, "is an absolute path, which no manifest holds.", remedy))
        link = folder / name
        link.parent.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(link):
            link.symlink_to(source)
    return folder


def _config_in_use(manifest: Manifest) -> dict[str, Any]:
    """Without any layout whose files all came later: here it would find none, which is an error."""
    patterns = [value for step in manifest.jobs for _, value in leaves(step.settings)]
    layouts = [layout for layout in manifest.config["microdata"] if layout["files"] in patterns]
    return manifest.config | {"microdata": layouts}


def _build(folder: Path, manifest: Manifest, options: Sequence[str]) -> None:
    print("Rebuilding from the raw files.", file=sys.stderr)
    done = subprocess.run(
        snakemake_command(options), cwd=folder, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        problems = problems_of(read_failures(folder))
        remedy = what_to_install(manifest)
        last_lines = "" if problems else "\n" + "\n".join(done.stderr.splitlines()[-15:])
        raise PanelsaeError(*problems, Problem("the rebuild", f"failed.{last_lines}", remedy))
