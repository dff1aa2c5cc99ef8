"""Which inputs, settings, code and figures differ between two releases."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, computed_field

from panelsae.artifacts.published import ALL_TABLES
from panelsae.audit.manifest import Manifest, read_manifest
from panelsae.audit.paths import leaves
from panelsae.audit.table_difference import TableDifference, compare_tables
from panelsae.audit.verification import require_intact


class Change(BaseModel):
    name: str
    state: Literal["added", "removed", "changed"]
    before: Any
    after: Any


class Difference(BaseModel):
    """`code` is by rule. `figures` has the tables that both releases hold and that differ."""

    inputs: list[Change]
    settings: list[Change]
    software: list[Change]
    code: list[Change]
    artifacts: list[Change]
    files: list[Change]
    figures: list[TableDifference]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def identical(self) -> bool:
        return not (self.inputs or self.settings or self.software or self.code or self.files)


def compare_releases(first: Path, second: Path) -> Difference:
    before, after = read_manifest(first), read_manifest(second)
    shared = before.outputs.keys() & after.outputs.keys()
    tables = [table.file_name for table in ALL_TABLES if table.file_name in shared]
    require_intact(first, before, *tables)
    require_intact(second, after, *tables)
    return Difference(
        inputs=changes(before.inputs, after.inputs),
        settings=changes(dict(leaves(before.config)), dict(leaves(after.config))),
        software=changes(before.software | before.libraries, after.software | after.libraries),
        code=changes(_code_by_rule(before), _code_by_rule(after)),
        artifacts=changes(before.artifacts, after.artifacts),
        files=changes(before.outputs, after.outputs),
        figures=[
            compare_tables(first / name, second / name)
            for name in tables
            if before.outputs[name] != after.outputs[name]
        ],
    )


def changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    return [
        Change(
            name=name,
            state="added" if name not in before else "changed" if name in after else "removed",
            before=before.get(name),
            after=after.get(name),
        )
        for name in sorted(before.keys() | after.keys())
        if (name in before, before.get(name)) != (name in after, after.get(name))
    ]


def _code_by_rule(manifest: Manifest) -> dict[str, str]:
    return {step.rule: step.code_digest for step in manifest.jobs}
