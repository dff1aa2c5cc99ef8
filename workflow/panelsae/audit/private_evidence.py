"""What only the office may see of a figure, from the artifacts that its release was made from."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from panelsae.artifacts.published import ESTIMATES_CSV, REVISIONS_CSV
from panelsae.audit.decomposition import figure_parts, named_parts
from panelsae.audit.evidence import Unit
from panelsae.audit.manifest import Manifest
from panelsae.audit.verification import compare_hashes
from panelsae.errors import Problem, raise_problems

# Such a unit is a respondent's own record, which no command prints.
_RESPONDENTS = ("person", "household")


@dataclass(frozen=True)
class PrivateEvidence:
    parts: dict[str, float]
    units: list[Unit]


def private_evidence(
    release: Path,
    manifest: Manifest,
    project: Path,
    indicator: str,
    cell: tuple[str, str],
    unit: str | None,
) -> PrivateEvidence:
    """`cell` is an area and a period, and `unit` the kind of the indicator's units."""
    artifacts = _artifacts(manifest, project, indicator)
    published, revisions = (
        table.read(release / table.file_name) for table in (ESTIMATES_CSV, REVISIONS_CSV)
    )
    parts = figure_parts(
        published[published["indicator"] == indicator],
        revisions[revisions["indicator"] == indicator],
        artifacts["predictions"],
        artifacts["benchmarked"],
        manifest.period,
        confidential=True,
    )
    units = [] if unit in (None, *_RESPONDENTS) else _units_in(artifacts["units"], *cell)
    return PrivateEvidence(named_parts(parts.to_dict("index")[cell]), units)


def _artifacts(manifest: Manifest, project: Path, indicator: str) -> dict[str, pd.DataFrame]:
    """By their hashes, and not by today's schemas: an earlier version may have written them."""
    (explained,) = (step for step in manifest.jobs if step.rule == "explain_figures")
    files = {
        role: file
        for role in ("predictions", "benchmarked", "units")
        for file in explained.inputs.get(role, {})
        if Path(file).parent.name == indicator
    }
    causes = {
        "missing": "there is no such file.",
        "changed": "is not the one that this release was made from.",
    }
    remedy = (
        f"Name a project in which {manifest.period} was last built from this release's inputs "
        "and config, or trace without --project."
    )
    hashes = {file: manifest.artifacts[file] for file in files.values()}
    raise_problems(
        Problem(str(project / finding.file), causes[finding.state], remedy)
        for finding in compare_hashes(project, hashes)
    )
    return {role: pd.read_parquet(project / file) for role, file in files.items()}


def _units_in(units: pd.DataFrame, area: str, period: str) -> list[Unit]:
    own = units[(units["area"] == area) & (units["period"] == period)].sort_values("panel")
    return [
        Unit(
            panel=row["panel"],
            wave=None if pd.isna(row["wave"]) else row["wave"],
            n=row["n"],
            weight=row["weight"],
            size=row["size"],
            value=row["y"],
        )
        for row in own.to_dict("records")
    ]
