"""How a release departs from what the version before it published.

Departures are found by their causes: what a published period's figures were made from, and is
now otherwise. Under `revise` every figure moves in any case, so the figures could not tell.
"""

import csv
import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import chain
from pathlib import Path
from typing import Any

from panelsae.audit.manifest import Manifest, Step
from panelsae.audit.paths import differing_keys, leaves
from panelsae.config.loading import parse_config
from panelsae.config.microdata import IDENTIFIERS, PLACING, Layout
from panelsae.config.release import Wording
from panelsae.errors import InputError, listing
from panelsae.periods import parse_period

# Any setting that is not named here is taken to shape the figures.
_SHAPES_NO_FIGURE: dict[str, Any] = {
    "release": True,
    "production": True,
    "breakdowns": {"__all__": {"__all__": {"title"}}},
    "quality": {"gates", "revise_periods"},
    "indicators": {"__all__": {*Wording.model_fields, "candidates"}},
    # These two are compared by what they give each published period.
    "microdata": True,
    "simulate": True,
}
# By version, the defaults that have changed since. Following one is no act of the office.
# In a key, * stands for any indicator.
_FORMER_DEFAULTS: dict[str, dict[str, Any]] = {
    "0.1.0": {
        "quality.protect_by_difference": False,
        "indicators.*.model.clusters": False,
        "indicators.*.model.averaged": False,
        "indicators.*.model.breaks": False,
        "indicators.*.model.by_size": False,
    }
}


@dataclass(frozen=True)
class Departure:
    """`drops` is the period or the indicator that would no longer be published."""

    place: str
    cause: str
    drops: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


@dataclass(frozen=True)
class Basis:
    """What a release's figures were made from. `dated_tables` are hashes by file and period."""

    folder: Path
    manifest: Manifest
    dated_tables: dict[str, dict[str, str]]

    @cached_property
    def series(self) -> set[tuple[str, str]]:
        """Each indicator with each of its periods."""
        with (self.folder / "estimates.csv").open(encoding="utf-8", newline="") as stream:
            return {(row["indicator"], row["period"]) for row in csv.DictReader(stream)}

    @cached_property
    def cleaning(self) -> dict[str, Step]:
        jobs = self.manifest.jobs
        return {step.wildcards["period"]: step for step in jobs if step.rule == "clean_period"}

    def raw_files(self, period: str) -> dict[str, str]:
        step = self.cleaning[period]
        return {
            file: step.read[file]
            for raw in step.settings["files"]
            for file in chain([raw["file"]], *raw.get("joined", ()))
        }

    @cached_property
    def compared(self) -> dict[str, Any]:
        """The `period`, `version` and `tables` of the release that it was compared with, if any."""
        settings = (step.settings for step in self.manifest.jobs if step.rule == "compile_figures")
        return next(settings, {}).get("previous") or {}

    @cached_property
    def own_inputs(self) -> dict[str, str]:
        """All but the tables of that release."""
        tables = self.compared.get("tables", {}).values()
        return {file: sha for file, sha in self.manifest.inputs.items() if file not in tables}

    @cached_property
    def other_inputs(self) -> dict[str, str]:
        """The user's tables behind the figures: not the raw files, nor the logo, nor a release."""
        jobs = self.manifest.jobs
        needed = {
            file for step in jobs if step.rule == "compile_figures" for file in step.read
        } - self.manifest.inputs.keys()
        for step in reversed(jobs):
            if needed & step.written.keys():
                needed.update(step.read)
        needed -= {file for period in self.cleaning for file in self.raw_files(period)}
        return {file: sha for file, sha in self.manifest.inputs.items() if file in needed}

    @cached_property
    def settings(self) -> dict[str, Any]:
        """Those that shape the figures. A later key has its former default, or today's."""
        try:
            config = _with_absent(self.manifest.config, _former_defaults(self))
            return parse_config(config).model_dump(mode="json", exclude=_SHAPES_NO_FIGURE)
        except InputError:
            return self.manifest.config

    @property
    def revised_periods(self) -> list[str]:
        return list(self.manifest.config["quality"].get("revise_periods", []))

    def fits(self, period: str) -> bool:
        """A period before the window needs no data: its published figures are repeated."""
        window = self.manifest.config.get("window")
        start = parse_period(self.manifest.period).shifted(1 - window) if window else None
        return start is None or parse_period(period).is_between(str(start), None)

    def covers(self, period: str) -> bool:
        return parse_period(period).is_between(None, self.manifest.period)


def departures(before: Basis, now: Basis) -> list[Departure]:
    """Each takes a person's reason."""
    found = [
        *_dropped(before, now),
        *_changed_records(before, now),
        *_changed_tables(before, now),
        *_changed_settings(before, now),
    ]
    return list(dict.fromkeys(found))


def routine_changes(before: Basis, now: Basis) -> Iterator[str]:
    """What can move published figures without a departure. The release states these itself."""
    if now.manifest.period != before.manifest.period:
        if now.manifest.config["quality"]["revisions"] == "revise":
            yield f"Earlier periods were estimated again with the data up to {now.manifest.period}."
        elif now.revised_periods:
            yield f"{listing(now.revised_periods)}: estimated again, by quality.revise_periods."
    old, new = ({s.rule: s.code_digest for s in each.manifest.jobs} for each in (before, now))
    if any(old[rule] != new[rule] for rule in old.keys() & new.keys()):
        was, is_now = (each.manifest.software["panelsae"] for each in (before, now))
        yield f"Code or libraries have changed: panelsae was {was}, and is {is_now}."
    for key in _new_defaults(before, now):
        yield f"config, {key}: has a new default."


def _dropped(before: Basis, now: Basis) -> Iterator[Departure]:
    indicators = {indicator for indicator, _ in now.series}
    lost = sorted(before.series - now.series)
    for name in dict.fromkeys(indicator for indicator, _ in lost if indicator not in indicators):
        yield Departure(name, "this published indicator is no longer in the release.", name)
    periods = {period for indicator, period in lost if indicator in indicators}
    # A period can keep its rows, as one without sample, while its records are gone.
    if now.cleaning:
        periods |= set(filter(now.fits, before.cleaning.keys() - now.cleaning.keys()))
    for period in sorted(periods):
        yield Departure(period, "this published period has lost its data.", period)


def _changed_records(before: Basis, now: Basis) -> Iterator[Departure]:
    still_arriving = {
        file
        for period in now.cleaning
        if not before.covers(period)
        for file in now.raw_files(period)
    }
    for period in filter(before.fits, filter(before.covers, now.cleaning)):
        old = before.raw_files(period) if period in before.cleaning else {}
        new = now.raw_files(period)
        # A file of several periods grows, which is no change if the old records are as they were.
        grown = {file for file in new if old.get(file) != new[file]} or new.keys()
        if old and grown <= still_arriving and _records(before, period) == _records(now, period):
            continue
        for file in old | new:
            if file in old and file in new and old[file] != new[file]:
                yield Departure(file, f"has changed since {period} was published from it.")
            elif file not in new and old[file] not in new.values():
                yield Departure(file, f"has gone since {period} was published from it.")
            elif file not in old and new[file] not in old.values():
                yield Departure(
                    file, f"adds records to {period}, which lies in the published past."
                )


def _records(basis: Basis, period: str) -> list[str]:
    return list(basis.cleaning[period].outputs["records"].values())


def _changed_tables(before: Basis, now: Basis) -> Iterator[Departure]:
    for file, sha in before.other_inputs.items():
        if now.other_inputs.get(file, sha) == sha:
            continue
        old, new = before.dated_tables.get(file), now.dated_tables.get(file)
        if old is None or new is None:
            yield Departure(file, "has changed since figures were published from it.")
        elif periods := sorted(filter(now.fits, filter(before.covers, differing_keys(old, new)))):
            yield Departure(file, f"has other rows for {listing(periods)} than were published.")


def _changed_settings(before: Basis, now: Basis) -> Iterator[Departure]:
    for key in changed_settings(before, now):
        yield Departure(f"config, {key}", "is not as the published figures were made with.")


def changed_settings(before: Basis, now: Basis) -> list[str]:
    shared = before.settings["indicators"].keys() & now.settings["indicators"].keys()
    added = [each for name, each in now.settings["indicators"].items() if name not in shared]
    keys = differing_keys(*(_with_indicators(each.settings, shared) for each in (before, now)))
    keys = [key for key in keys if key not in _new_defaults(before, now)]
    # Adjusted figures are further ones, and move none of those published.
    adjusted = [
        f"indicators.{name}.seasonal_adjustment"
        for name in shared
        if now.settings["indicators"][name].get("seasonal_adjustment")
    ]
    keys = [key for key in keys if key not in adjusted]
    if set(now.revised_periods) - set(before.revised_periods):
        keys.append("quality.revise_periods")
    # A new indicator may bring variables of its own.
    its_own = set(re.findall(r"\w+", json.dumps(added))) - {*IDENTIFIERS, *PLACING, "wave"}
    for period in sorted(before.cleaning.keys() & now.cleaning.keys()):
        old = _layouts(before.cleaning[period], ())
        used = {name for layout in old for name in layout["variables"]}
        new = _layouts(now.cleaning[period], its_own - used)
        for was, is_now in zip(old, new, strict=False):
            keys += [f"microdata.{key}" for key in differing_keys(was, is_now)]
        if len(new) != len(old):
            keys.append("microdata")
    return list(dict.fromkeys(keys))


def _new_defaults(before: Basis, now: Basis) -> list[str]:
    old, new = (dict(leaves(each.settings)) for each in (before, now))
    return [
        key
        for key, default in _former_defaults(before).items()
        if key in new and old.get(key) == default != new[key]
    ]


def _former_defaults(basis: Basis) -> dict[str, Any]:
    former = _FORMER_DEFAULTS.get(basis.manifest.software["panelsae"], {})
    names = basis.manifest.config["indicators"]
    return {key.replace("*", name): default for key, default in former.items() for name in names}


def _with_absent(config: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    """A copy that has each of `values` whose dotted key it lacked."""
    config = deepcopy(config)
    for key, value in values.items():
        *path, name = key.split(".")
        reduce(lambda inner, step: inner.setdefault(step, {}), path, config).setdefault(name, value)
    return config


def _with_indicators(settings: dict[str, Any], names: Collection[str]) -> dict[str, Any]:
    return settings | {"indicators": {name: settings["indicators"][name] for name in sorted(names)}}


def _layouts(cleaning: Step, without: Collection[str]) -> list[dict[str, Any]]:
    """How one period's files were read, wherever they lay and whichever other periods followed."""
    layouts = []
    for raw in cleaning.settings["files"]:
        layout = raw["layout"]
        with suppress(ValueError):
            layout = Layout.model_validate(layout).model_dump(mode="json")
        variables = {
            name: each for name, each in layout["variables"].items() if name not in without
        }
        layout = layout | {"variables": variables} | dict.fromkeys(("files", "first", "last"))
        layout["join"] = [each | {"files": None} for each in layout.get("join", ())]
        if layout not in layouts:
            layouts.append(layout)
    return layouts
