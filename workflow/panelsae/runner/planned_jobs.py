"""What the plan asks of every job behind a release, for its assembly to hold their records to.

Snakemake can be told that a stale result is current, by --touch or by --rerun-triggers mtime.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel, TypeAdapter

from panelsae.files import replacing
from panelsae.runner.snakemake_internals import RuleJob

PLANS = Path(".snakemake/panelsae/plans")


class PlannedJob(BaseModel):
    rule: str
    settings: dict[str, Any]
    code_digest: str
    inputs: list[str]


_BY_OUTPUT = TypeAdapter(dict[str, PlannedJob])


def write_planned_jobs(jobs: Iterable[RuleJob]) -> str:
    """The file is named by its content, so that a dry run cannot change a real run's plan."""
    planned = {
        job.made: PlannedJob(
            rule=job.rule.name,
            settings=json.loads(job.parameter("settings")),
            code_digest=job.parameter("code"),
            inputs=sorted(job.inputs),
        )
        for job in jobs
    }
    content = _BY_OUTPUT.dump_json(planned)
    file = PLANS / f"{hashlib.sha256(content).hexdigest()[:16]}.json"
    if not file.exists():
        with replacing(file) as scratch:
            scratch.write_bytes(content)
    return str(file)


def read_planned_jobs(file: Path) -> dict[str, PlannedJob]:
    """By the file that each is to make."""
    return _BY_OUTPUT.validate_json(file.read_bytes())
