"""`panelsae verify`: its findings as text or JSON."""

from pathlib import Path

import typer
from pydantic_core import to_json

from panelsae.audit.manifest import MANIFEST, Manifest, read_manifest
from panelsae.audit.publication import PUBLICATION, read_publication
from panelsae.audit.verification import Finding, missing_predecessor, verify_release
from panelsae.files import sha256_of

_VERDICTS = {
    "identical": "Rebuilt from the raw files: every file is identical, byte for byte.",
    "within_tolerance": "Rebuilt from the raw files: the figures agree within the tolerance, "
    "but some files differ in their bytes.",
    "different": "Rebuilt from the raw files: the figures DIFFER.",
}


def verify_and_report(
    release: Path, *, rebuild: bool, project: Path | None, cores: str, as_json: bool
) -> bool:
    """Whether the release passed. One that is not intact is not rebuilt."""
    manifest = read_manifest(release)
    findings = verify_release(release, manifest)
    passed, rebuilt = not findings, None
    if not as_json:
        typer.echo(_findings_text(release, manifest, findings))
        if before := missing_predecessor(release):
            typer.echo(f"The version before, {before}, is missing, so its link was not checked.")
    if rebuild and passed:
        from panelsae.audit.rebuilding import rebuild_release
        from panelsae.cli.difference_text import difference_text

        rebuilt = rebuild_release(release, manifest, project, ["--cores", cores])
        passed = rebuilt.verdict != "different"
        if not as_json and rebuilt.verdict != "identical":
            typer.echo(f"\n{difference_text(rebuilt.difference)}\n")
        if not as_json:
            typer.echo(_VERDICTS[rebuilt.verdict])
        if not as_json and rebuilt.advice:
            typer.echo(rebuilt.advice)
    if as_json:
        report = {
            "passed": passed,
            "period": manifest.period,
            "fingerprint": manifest.fingerprint,
            "manifest_sha256": sha256_of(release / MANIFEST),
            "findings": findings,
            "missing_before": missing_predecessor(release),
            "rebuild": rebuilt,
        }
        typer.echo(to_json(report, indent=1).decode())
    return passed


def _findings_text(release: Path, manifest: Manifest, findings: list[Finding]) -> str:
    if findings:
        return "\n".join([*map(str, findings), f"{release} is NOT as it was released."])
    lines = [
        f"{release}: all {len(manifest.outputs)} files are as the manifest records them.",
        f"  period       {manifest.period}",
        f"  fingerprint  {manifest.fingerprint}",
        f"  manifest     {sha256_of(release / MANIFEST)}",
    ]
    if (release / PUBLICATION).is_file():
        record = read_publication(release)
        lines.append(f"  published    v{record.version}, {record.published_at:%Y-%m-%d %H:%M} UTC")
        if record.reason:
            lines.append(f"  reason       {record.reason}")
        lines += [f"  change       {change}" for change in record.changes]
        if record.previous:
            lines.append(f"  follows      {record.previous.period}/v{record.previous.version}")
    return "\n".join(lines)
