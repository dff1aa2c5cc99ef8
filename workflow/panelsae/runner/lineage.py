"""What each job leaves behind for the manifest: what it read, ran and wrote."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

LINEAGE = Path("results/lineage")


class JobRecord(BaseModel):
    """`inputs` and `outputs` map each role to its files, and each file to its SHA-256."""

    rule: str
    wildcards: dict[str, str]
    settings: dict[str, Any]
    code_digest: str
    libraries: dict[str, str]
    inputs: dict[str, dict[str, str]]
    outputs: dict[str, dict[str, str]]


def lineage_file(artifact: str | Path) -> Path:
    """Where the record of the job that made `artifact` is kept."""
    return LINEAGE / f"{str(artifact).removeprefix('results/')}.json"
