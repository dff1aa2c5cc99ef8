"""A run's last lines. The release is read as plain text, since a Snakefile must not load numpy."""

import csv
import json
import os
import shlex
import shutil
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

_SHOWN_WARNINGS = 8
_IN_PERCENT = {"rate", "remainder", "poverty"}
_DOCUMENTS = {"Bulletin": "release.pdf", "Web page": "release.html", "Quality": "quality.pdf"}


def release_summary(
    release: Path, logged: Sequence[str], all_warnings: Path, publish_options: Sequence[str] | None
) -> list[str]:
    """`logged` are the jobs' warnings. Without `publish_options`, no next command is named."""
    quality = json.loads((release / "quality.json").read_bytes())
    with (release / "totals.csv").open(encoding="utf-8", newline="") as file:
        latest = [row for row in csv.DictReader(file) if row["period"] == quality["period"]]
    totals = {row["indicator"]: row for row in latest}
    width = max(map(len, quality["indicators"]))
    lines = [f"Release {quality['period']}" + (", a DRAFT" if quality["draft"] else "")]
    for name, indicator in quality["indicators"].items():
        lines.append(f"  {name:<{width}}  {_headline(totals.get(name), indicator)}")
    lines += [
        _gates(quality["gates"]),
        *warning_lines(_warnings(quality, logged), all_warnings),
        "",
    ]
    lines += [
        f"{title:<9} {as_typed(release / name)}"
        for title, name in _DOCUMENTS.items()
        if (release / name).exists()
    ]
    if publish_options is None:
        return lines
    if quality["draft"]:
        return [
            *lines,
            "Next: read the failed gates in the quality report, mend them and run again.",
        ]
    publish = shlex.join([_program(), "publish", as_typed(Path()), *publish_options])
    return [*lines, f"Next: read the quality report, then run: {publish}"]


def warning_lines(warnings: Sequence[str], all_warnings: Path) -> list[str]:
    """The first few. Where there are more, all of them are written to `all_warnings`."""
    lines = [f"Warning: {each}" for each in warnings]
    try:
        all_warnings.unlink(missing_ok=True)
        if len(lines) <= _SHOWN_WARNINGS + 1:
            return lines
        all_warnings.write_text("\n".join(lines) + "\n", encoding="utf-8")
    except OSError:
        return lines
    more = f"{len(lines) - _SHOWN_WARNINGS} more warnings are in {as_typed(all_warnings)}"
    return [*lines[:_SHOWN_WARNINGS], more]


def as_typed(path: Path) -> str:
    """From the folder where the command was typed, which the shell keeps in PWD."""
    here, whole = Path(os.environ.get("PWD", "/")).resolve(), path.absolute()
    is_below = here != Path("/") and whole.is_relative_to(here)
    return str(whole.relative_to(here) if is_below else whole)


def _headline(total: Mapping[str, str] | None, indicator: Mapping[str, Any]) -> str:
    flags = (f"{n} {flag.replace('_', ' ')}" for flag, n in indicator["flags"].items() if n)
    areas = f"areas: {', '.join(flags)}"
    if not (total and total["estimate"]):
        return f"no total; {areas}"
    figure = _number(total["estimate"]) + "%" * (indicator["kind"] in _IN_PERCENT)
    if total["lower"] and total["upper"]:
        figure += f" ({_number(total['lower'])} to {_number(total['upper'])})"
    return f"{figure}; {areas}"


def _number(text: str) -> str:
    value = float(text)
    return f"{value:,.{0 if abs(value) >= 1000 else 2 if abs(value) >= 1 else 3}f}"


def _gates(gates: Sequence[Mapping[str, Any]]) -> str:
    counts = Counter(gate["status"] for gate in gates)
    return f"Gates: {counts['pass']} passed, {counts['warn']} warned, {counts['fail']} failed."


def _warnings(quality: Mapping[str, Any], logged: Sequence[str]) -> list[str]:
    """Each once: failed gates first, then the other gates, the jobs' and the report's."""

    def rank(warning: str) -> int:
        tripped = (gate for gate in quality["gates"] if gate["status"] != "pass")
        statuses = {gate["status"] for gate in tripped if gate["reason"] in warning}
        return 0 if "fail" in statuses else 1 if statuses else 2

    def named(warning: str) -> str:
        """A job's log need not say which indicator the job is for."""
        same = (notice for notice in quality["warnings"] if notice["reason"] == warning)
        names = dict.fromkeys(notice["indicator"] for notice in same if notice["indicator"])
        return f"{', '.join(names)}: {warning}" if names else warning

    noticed = (
        f"{notice['indicator']}: {notice['reason']}" if notice["indicator"] else notice["reason"]
        for notice in quality["warnings"]
        if not any(notice["reason"] in each for each in logged)
    )
    return list(dict.fromkeys([*map(named, sorted(logged, key=rank)), *noticed]))


def _program() -> str:
    """`make release` runs it from an environment that is not on the PATH."""
    beside = Path(sys.executable).with_name("panelsae")
    return "panelsae" if shutil.which("panelsae") or not beside.exists() else as_typed(beside)
