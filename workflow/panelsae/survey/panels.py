"""Which panel each person is in: from `panel`, else `wave`, else the household's presence."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices
from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.survey import Overlap, PanelSource, RotationReport
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.grouping import Runs
from panelsae.periods import ordinal, parse_period, sorted_periods
from panelsae.survey.appearance import (
    START_RULE,
    Presence,
    find_presence,
    infer_panels,
    measure_overlap,
)
from panelsae.survey.checks import rotation_problems
from panelsae.survey.persons import Records
from panelsae.survey.schedule import interview_offsets, wave_numbers

_RANDOM_GROUPS = 4
# Nonresponse alone costs real surveys 10 to 20 points of overlap.
_OVERLAP_TOLERANCE = 25
_FEWEST_TO_JUDGE = 30
_SERIAL_NUMBERS = (
    "The same `household` numbers come back in every period, as do serial numbers that are given "
    "anew each time, so they are not used to find the panels. Where households do stay, intervals "
    "may then be too short: give `wave`, `panel`, or a code that follows the household."
)
_STAY_TYPES = {
    "household": "int64",
    "first": "int64",
    "last": "int64",
    "panel": "str",
    "entry": "float64",
    "certain": "bool",
}


@dataclass(frozen=True)
class Placement:
    """Each person's panel and wave. `certain_wave` is missing also where `wave` is only likely."""

    panel: "pd.Categorical[Any]"
    wave: Floats
    certain_wave: Floats


@dataclass(frozen=True)
class Panels:
    """`stays` is the PANELS artifact."""

    stays: pd.DataFrame
    report: RotationReport

    def of(self, persons: pd.DataFrame, period: str) -> Placement:
        source, scheme = self.report.source, self.report.scheme
        if source == "first_appearance":
            return self._from_stays(persons, ordinal(period))
        panel: pd.Categorical[Any]
        if source == "panel":
            panel = pd.Categorical(persons["panel"])
        elif source == "wave":
            entries = [str(parse_period(period).shifted(-lag)) for lag in interview_offsets(scheme)]
            panel = pd.Categorical.from_codes(persons["wave"] - 1, pd.Index(entries))
        elif source == "rotation_group":
            panel = pd.Categorical(persons["rotation_group"]).rename_categories(str)
        else:
            groups = pd.Categorical(_random_groups(persons))
            panel = groups.rename_categories(lambda group: f"{period}/{group}")
        wave = persons.reindex(columns=["wave"])["wave"].to_numpy(float)
        return Placement(panel, wave, wave)

    def _from_stays(self, persons: pd.DataFrame, now: int) -> Placement:
        first, last, household, entry, certain = (
            self.stays[name].to_numpy()
            for name in ("first", "last", "household", "entry", "certain")
        )
        current, runs = (
            np.flatnonzero((first <= now) & (now <= last)),
            Runs(persons["household"].to_numpy()),
        )
        keys = persons["household"].to_numpy()[runs.starts]
        stay = current[pd.Index(household[current]).get_indexer(pd.Index(keys))]
        wave = wave_numbers(now - entry[stay], self.report.scheme)
        panel = pd.Categorical.from_codes(
            runs.spread(self._names.codes[stay]), dtype=self._names.dtype
        )
        return Placement(
            panel, runs.spread(wave), runs.spread(np.where(certain[stay], wave, np.nan))
        )

    @cached_property
    def _names(self) -> "pd.Categorical[Any]":
        return pd.Categorical(self.stays["panel"])


def assign_panels(records: Records, scheme: str) -> Panels:
    """Choose the source that every period has, and compare the overlap with the scheme's."""
    households, variables, problems = {}, [], []
    for period in sorted_periods(records):
        persons = persons_in(records[period])
        problems += rotation_problems(persons, scheme, period)
        variables.append(set(persons))
        if "household" in persons:
            keys = persons.filter(["household", "rotation_group"])
            households[period] = keys.take(Runs(keys["household"].to_numpy()).starts)
    raise_problems(problems)
    shared = set.intersection(*variables)
    report = RotationReport(scheme=scheme, source=_source(shared, scheme))
    stays = pd.DataFrame(columns=list(_STAY_TYPES)).astype(_STAY_TYPES)
    if "household" in shared:
        presence = find_presence(households)
        report.overlap, report.overlap_by_period = measure_overlap(presence, scheme)
        if report.source == "first_appearance" and presence.seen.sum(axis=1).max() < 2:
            report.source = "random_groups"
        elif report.source == "first_appearance" and _are_serial(presence, report.overlap):
            report.warnings = [_SERIAL_NUMBERS]
            report.source = "rotation_group" if "rotation_group" in shared else "random_groups"
        elif report.source == "first_appearance":
            stays, report.inference = infer_panels(presence, scheme)
            report.start_rule = START_RULE
    report.warnings += _warnings(report, "wave" in shared)
    return Panels(stays, report)


def _source(variables: set[object], scheme: str) -> PanelSource:
    if "panel" in variables:
        return "panel"
    if scheme == "none":
        return "random_groups"
    if "wave" in variables:
        return "wave"
    if "household" in variables:
        return "first_appearance"
    if "rotation_group" in variables:
        return "rotation_group"
    cause = "the layouts have no way in common to tell the panels."
    remedy = "Give the same one of `panel`, `wave` and `household` in every layout."
    raise InputError(Problem("config, microdata", cause, remedy))


def _are_serial(presence: Presence, overlap: list[Overlap]) -> bool:
    """Whether at every lag most of the numbers that should have left are still there."""
    leaving = [each for each in overlap if each.expected < 100]
    stay = all(each.found > (100 + each.expected) / 2 for each in leaving)
    return len(presence.households) >= _FEWEST_TO_JUDGE and bool(leaving) and stay


def _random_groups(persons: pd.DataFrame) -> Indices:
    """Rotation groups where there are any; else each area's clusters, dealt out in turn."""
    if "rotation_group" in persons:
        return pd.factorize(persons["rotation_group"], sort=True)[0] + 1
    clusters = [persons[name].to_numpy() for name in ("psu", "household") if name in persons]
    # Records may be sorted by their answers, and groups dealt in that order would be too alike.
    shuffled = pd.Series(pd.util.hash_array([*clusters, np.arange(len(persons))][0]) >> 11)
    turn = shuffled.groupby(pd.factorize(persons["area"])[0]).rank(method="dense")
    return ((turn - 1) % _RANDOM_GROUPS + 1).to_numpy(np.int64)


def _warnings(report: RotationReport, has_waves: bool) -> list[str]:
    if report.scheme == "none" and report.source == "panel":
        return []
    warnings = [
        f"{each.found:.0f}% of households are seen again at lag {each.lag}, where rotation "
        f"{report.scheme} implies {each.expected:.0f}%. Check `rotation`, and that `household` "
        "follows a household over time and is not reused for the next."
        for each in report.overlap
        if abs(each.found - each.expected) > _OVERLAP_TOLERANCE
    ]
    if report.scheme == "none" and has_waves:
        warnings.append("The records have waves, but without `rotation` they give no panels.")
    return warnings
