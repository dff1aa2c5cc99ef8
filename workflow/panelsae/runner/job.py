"""A running job, as its script sees it: settings and inputs to read, outputs to write."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

from pydantic import BaseModel, TypeAdapter

from panelsae.errors import Problem, raise_problems
from panelsae.files import replacing, sha256_of

if TYPE_CHECKING:
    import pandas as pd

    from panelsae.artifacts.schemas import TableArtifact

LINEAGE = Path("results/lineage")
Value = TypeVar("Value")
Record = TypeVar("Record", bound=BaseModel)


class _Recipe(BaseModel):
    rule: str
    wildcards: dict[str, str]
    settings: dict[str, Any]
    code_digest: str
    libraries: dict[str, str]


class JobRecord(_Recipe):
    """What a job leaves for the manifest: each role's files, and each file's SHA-256."""

    inputs: dict[str, dict[str, str]]
    outputs: dict[str, dict[str, str]]


def lineage_file(artifact: str | Path) -> Path:
    """Where the record of the job that made `artifact` is kept."""
    return LINEAGE / f"{str(artifact).removeprefix('results/')}.json"


class Order(_Recipe):
    """What the Snakefile asks of one job. Files are listed by their role in the rule."""

    source_hashes: dict[str, str]
    inputs: dict[str, list[str]]
    outputs: dict[str, list[str]]
    threads: int


class Job:
    """Outputs go to scratch files, and take their names only once the whole job has succeeded."""

    def __init__(self, order: Order, pending: ExitStack) -> None:
        self.order = order
        self.wildcards = order.wildcards
        self.threads = order.threads
        self._pending = pending
        self._scratch: dict[str, Path] = {}

    @overload
    def setting(self, name: str, kind: type[Value]) -> Value: ...
    @overload
    def setting(self, name: str, kind: object) -> Any: ...
    def setting(self, name: str, kind: Any) -> Any:
        """One value of the rule's slice of the config, as `kind`: a class, or a union of them."""
        return TypeAdapter(kind).validate_python(self.order.settings[name])

    def inputs(self, role: str) -> list[Path]:
        """The files in a role; none where the rule left an optional input out."""
        return [Path(file) for file in self.order.inputs.get(role, [])]

    def input(self, role: str) -> Path:
        (only,) = self.inputs(role)
        return only

    def read_table(self, role: str, artifact: "TableArtifact") -> "pd.DataFrame":
        return artifact.read(self.input(role))

    def read_optional_table(self, role: str, artifact: "TableArtifact") -> "pd.DataFrame | None":
        return self.read_table(role, artifact) if self.inputs(role) else None

    def read_record(self, role: str, kind: type[Record]) -> Record:
        (only,) = self.read_records(role, kind)
        return only

    def read_records(self, role: str, kind: type[Record]) -> list[Record]:
        return [kind.model_validate_json(file.read_bytes()) for file in self.inputs(role)]

    def outputs(self, role: str, *, private: bool = False) -> dict[Path, Path]:
        """For each file in a role, the scratch file to write in its place."""
        files = self.order.outputs.get(role, [])
        for file in files:
            if file not in self._scratch:
                scratch = replacing(Path(file), private=private)
                self._scratch[file] = self._pending.enter_context(scratch)
        return {Path(file): self._scratch[file] for file in files}

    def output(self, role: str, *, private: bool = False) -> Path:
        (only,) = self.outputs(role, private=private).values()
        return only

    def write_table(self, role: str, artifact: "TableArtifact", table: "pd.DataFrame") -> None:
        artifact.write(table, self.output(role, private=artifact.private))

    def write_record(self, role: str, record: BaseModel) -> None:
        self.output(role).write_text(record.model_dump_json(indent=1) + "\n", encoding="utf-8")

    def record_lineage(self) -> None:
        order = self.order
        inputs = {
            role: {file: sha256_of(Path(file)) for file in files}
            for role, files in order.inputs.items()
            if files
        }
        raise_problems(
            Problem(file, "changed during the run.", "Run again once the file is complete.")
            for file, planned in order.source_hashes.items()
            if inputs["sources"][file] != planned
        )
        record = JobRecord(
            **order.model_dump(exclude={"inputs", "outputs", "threads", "source_hashes"}),
            inputs=inputs,
            outputs={
                role: {file: sha256_of(self._scratch[file]) for file in files}
                for role, files in order.outputs.items()
                if files
            },
        )
        for file in self._scratch:
            with replacing(lineage_file(file)) as scratch:
                scratch.write_text(record.model_dump_json(indent=1), encoding="utf-8")
