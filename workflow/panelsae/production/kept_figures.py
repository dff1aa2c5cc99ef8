"""What `revisions: keep` and `window` may not repeat, whatever reason is given."""

import csv
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from panelsae.audit.manifest import read_manifest
from panelsae.audit.publication import in_order_of_publishing
from panelsae.audit.verification import require_whole
from panelsae.errors import Problem, listing
from panelsae.periods import sorted_periods
from panelsae.production.history import Basis, changed_settings
from panelsae.runner.outcomes import CorrectionError

_DEFINING = ("kind", "variable", "among", "weight", "units", "direct")


def require_sound_keeping(now: Basis, before: Basis | None, published: Path) -> None:
    if not (before and now.compared):
        return
    problems = list(_redefined_in_window(now, before))
    if now.manifest.config["quality"]["revisions"] == "keep":
        problems += [*_mixed_definitions(now, before), *_superseded(now, published)]
    if problems:
        raise CorrectionError(*problems)


def _redefined_in_window(now: Basis, before: Basis) -> Iterator[Problem]:
    changed = changed_settings(before, now)
    for name in sorted({name for name, period in now.series if not now.fits(period)}):
        own = (f"indicators.{name}.{key}" for key in _DEFINING)
        defining = ("microdata.variables", "microdata.keep", *own)
        if keys := [key for key in changed if key.startswith(defining)]:
            cause = (
                f"its definition has changed ({listing(keys)}), but `window` repeats earlier "
                "periods under the old one, so the series would mix the two."
            )
            remedy = "Remove `window` for this release, or publish a new indicator."
            yield Problem(name, cause, remedy)


def _mixed_definitions(now: Basis, before: Basis) -> Iterator[Problem]:
    """A new definition touches the indicators whose kept survey figures are no longer today's."""
    changed = changed_settings(before, now)
    indicators = json.loads((now.folder / "quality.json").read_bytes())["indicators"]
    for name, quality in indicators.items():
        defining = ("microdata", *(f"indicators.{name}.{key}" for key in _DEFINING))
        regrouped = tuple(
            f"breakdowns.{each}." for each in now.settings["indicators"][name].get("by", ())
        )
        if (keys := [key for key in changed if key.startswith(regrouped)]) and (
            periods := _kept_periods(now, name)
        ):
            cause = (
                f"its groups have changed ({listing(keys)}), but `revisions: keep` repeats "
                f"{listing(periods)} under the old ones, so the series would mix the two."
            )
            yield Problem(name, cause, _revise(now, periods))
        keys = [key for key in changed if key.startswith(defining)]
        if keys and (periods := quality["history"]["outdated"]):
            cause = (
                f"its definition has changed ({listing(keys)}), but `revisions: keep` repeats "
                f"{listing(periods)} under the old one, so the series would mix the two."
            )
            remedy = f"{_revise(now, periods)} Or publish the new definition as a new indicator."
            yield Problem(name, cause, remedy)


def _kept_periods(now: Basis, name: str) -> list[str]:
    rows = (row for row in _rows(now.folder / "revisions.csv") if row["indicator"] == name)
    return sorted_periods({row["period"] for row in rows if row["applied"].lower() == "false"})


def _superseded(now: Basis, published: Path) -> Iterator[Problem]:
    """Figures are kept from one version, but another period's may have corrected them since."""
    versions = in_order_of_publishing(published)
    source = published / now.compared["period"] / f"v{now.compared['version']}"
    unchecked = {
        _key(row): row["estimate"] for row in _rows(now.folder / "estimates.csv") if row["estimate"]
    }
    kept = {_key(r) for r in _rows(now.folder / "revisions.csv") if r["applied"].lower() == "false"}
    for version in reversed(versions[versions.index(source) + 1 :]):
        require_whole(version, read_manifest(version))
        periods = {
            row["period"]
            for row in _rows(version / "estimates.csv")
            if (ours := unchecked.pop(_key(row), None)) and _key(row) in kept
            if not row["estimate"] or float(row["estimate"]) != float(ours)
        }
        if periods:
            cause = (
                f"has published other figures for {listing(sorted_periods(periods))}, and this "
                f"release would go back to those of {source.as_posix()}."
            )
            yield Problem(version.as_posix(), cause, _revise(now, periods))


def _revise(now: Basis, periods: Iterable[str]) -> str:
    named = ", ".join(f'"{each}"' for each in sorted_periods({*now.revised_periods, *periods}))
    return f"Set quality.revise_periods to [{named}] for this release, and run again."


def _rows(table: Path) -> list[dict[str, str]]:
    with table.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def _key(row: dict[str, str]) -> tuple[str, str, str]:
    return row["indicator"], row["area"], row["period"]
