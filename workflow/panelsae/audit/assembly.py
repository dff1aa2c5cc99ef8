"""Describe a release: from the records of its jobs to its manifest."""

import hashlib
import platform
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from panelsae import __version__
from panelsae.artifacts.fingerprint import fingerprint_of
from panelsae.audit.ancestry import check_current, steps_behind
from panelsae.audit.manifest import Manifest, Step
from panelsae.audit.paths import leaves, with_relative_paths
from panelsae.files import sha256_of
from panelsae.runner.bundle import SCRIPTS
from panelsae.runner.code_digest import code_of
from panelsae.runner.planned_jobs import PlannedJob


def checked_lineage(
    gathering: Step, generated: Collection[str], planned: Mapping[str, PlannedJob]
) -> list[Step]:
    """Every job behind a release, down to the one `gathering` it, with relative paths."""
    steps = [*steps_behind(gathering.inputs["files"], generated), gathering]
    check_current(steps, planned)
    return [Step.model_validate(with_relative_paths(step.model_dump())) for step in steps]


def describe_release(
    steps: list[Step], config: Mapping[str, Any], outputs: Mapping[str, str]
) -> Manifest:
    """`outputs` are the hashes of the release's files, by name."""
    written = {file: sha for step in steps[:-1] for file, sha in step.written.items()}
    read = {file: sha for step in steps for file, sha in step.read.items()}
    # Simulated raw files are written by a job, and are inputs all the same.
    sources = {file for step in steps for file in step.inputs.get("sources", {})}
    artifacts = {file: sha for file, sha in written.items() if file not in sources}
    digests = sorted({step.code_digest for step in steps})
    libraries = {name: version for step in steps for name, version in step.libraries.items()}
    return Manifest(
        period=config["release"]["period"],
        fingerprint=fingerprint_of(outputs),
        software=software(),
        code_digest=hashlib.sha256("".join(digests).encode()).hexdigest(),
        libraries=_in_order(libraries),
        seeds={
            key: seed
            for key, seed in leaves(config)
            if key.rpartition(".")[2] == "seed" and isinstance(seed, int)
        },
        config=with_relative_paths(config),
        inputs=_in_order({file: sha for file, sha in read.items() if file not in artifacts}),
        artifacts=_in_order(artifacts),
        outputs=_in_order(outputs),
        jobs=steps,
    )


def software() -> dict[str, str]:
    return {
        "panelsae": __version__,
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }


def rules_of_other_code(manifest: Manifest) -> list[str]:
    """Those whose code or libraries, as installed here, are not what made the release."""
    return [
        rule
        for rule, digest in {step.rule: step.code_digest for step in manifest.jobs}.items()
        if not (SCRIPTS / f"{rule}.py").is_file() or digest != code_of(rule).digest
    ]


def hashes_of(files: Mapping[str, Path]) -> dict[str, str]:
    return {name: sha256_of(file) for name, file in files.items()}


def remove_all_but(folder: Path, keep: Collection[Path]) -> None:
    """An earlier config may have made documents that this one does not."""
    for path in sorted(folder.rglob("*"), reverse=True):
        if path.is_dir() and not path.is_symlink():
            if not any(path.iterdir()):
                path.rmdir()
        elif path not in keep:
            path.unlink()


def _in_order(mapping: Mapping[str, str]) -> dict[str, str]:
    return dict(sorted(mapping.items()))
