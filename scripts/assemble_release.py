import shutil
from pathlib import Path
from typing import Any

from panelsae import __version__
from panelsae.audit.assembly import checked_lineage, describe_release, hashes_of, remove_all_but
from panelsae.audit.manifest import Step
from panelsae.audit.provenance import PROVENANCE, provenance_json
from panelsae.runner.job import Job
from panelsae.runner.planned_jobs import read_planned_jobs


def run(job: Job) -> None:
    # Outputs take their names in reverse order, so the manifest appears last.
    manifest_file, provenance_file = job.output("manifest"), job.output("provenance")
    folder, copies = manifest_file.parent, job.outputs("files")
    for original, copy in zip(job.inputs("files"), copies.values(), strict=True):
        shutil.copyfile(original, copy)
    planned = read_planned_jobs(job.input("plan"))
    steps = checked_lineage(_own_step(job, copies), job.setting("generated", set[str]), planned)
    provenance_file.write_text(provenance_json(steps, __version__), encoding="utf-8")

    files = {file.relative_to(folder).as_posix(): copy for file, copy in copies.items()}
    files[PROVENANCE] = provenance_file
    config = job.setting("config", dict[str, Any])
    manifest = describe_release(steps, config, hashes_of(files))
    manifest_file.write_text(manifest.as_text(), encoding="utf-8")
    remove_all_but(folder, {manifest_file, *files.values()})


def _own_step(job: Job, copies: dict[Path, Path]) -> Step:
    order = job.order
    return Step(
        **order.model_dump(include={"rule", "wildcards", "code_digest", "libraries"}),
        settings={},
        inputs={
            role: hashes_of({file: Path(file) for file in files})
            for role, files in order.inputs.items()
            if role != "plan"  # it checks the release, and shapes nothing in it
        },
        outputs={"files": hashes_of({str(file): copy for file, copy in copies.items()})},
    )
