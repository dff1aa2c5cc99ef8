"""The plan of a run: the config, the files that it finds, and the periods of the release."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from panelsae.config.microdata import RawFile
from panelsae.config.project import Config
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.periods import (
    ordinal,
    parse_period,
    period_range,
    sorted_periods,
    too_short_for_seasons,
)
from panelsae.runner.discovery import find_raw_files, find_table_periods
from panelsae.runner.stage import Slice, Stage, project_files


@dataclass(frozen=True)
class Plan:
    """Paths are relative to the working directory, which is the project folder.

    `periods` runs from the first period with data to the release's, skipped ones included;
    under a `window`, from the first in that.
    `raw_files` holds those of them that have person records.
    """

    config: Config
    periods: list[str]
    raw_files: dict[str, list[RawFile]]
    generated: frozenset[str]

    @property
    def period(self) -> str:
        return self.periods[-1]

    @cached_property
    def from_records(self) -> list[str]:
        """The indicators that are estimated from person records."""
        indicators = self.config.indicators.items()
        return [name for name, each in indicators if not (each.direct.table or each.of)]

    @cached_property
    def from_tables(self) -> list[str]:
        return [name for name, each in self.config.indicators.items() if each.direct.table]

    @property
    def resolved_config(self) -> Config:
        """With the release's period filled in, so that later files cannot change what it means."""
        release = self.config.release.model_copy(update={"period": self.period})
        return self.config.model_copy(update={"release": release})

    def stage(self, script: str, settings: Callable[[Any], Slice] = lambda wildcards: {}) -> Stage:
        """The stage that runs a file of scripts/, which has the name of its rule."""
        return Stage(Path(script).stem, settings, self.generated)


def make_plan(config: Config) -> Plan:
    generated = frozenset(config.simulate.files if config.simulate else ())
    raise_problems(missing_files(config, generated))
    raw_files = find_raw_files(config, generated)
    found = sorted_periods([*raw_files, *find_table_periods(config, generated)])
    periods = period_range(_first_period(config, found), _release_period(config, found))
    if start := config.window_start(periods[-1]):
        raise_problems(_window_problems(config, start, periods[-1]))
        inside = [each for each in found if ordinal(each) >= ordinal(start)]
        periods = period_range(min([*inside, periods[-1]], key=ordinal), periods[-1])
    raise_problems(_season_problems(config, [each for each in periods if each in found] or periods))
    return Plan(config, periods, {p: raw_files[p] for p in periods if p in raw_files}, generated)


def _window_problems(config: Config, start: str, period: str) -> Iterator[Problem]:
    per_year = parse_period(period).per_year
    if ordinal(period) - ordinal(start) < per_year:
        cause = "is too short to hold the change on the year."
        yield Problem("config, window", cause, f"Make it {per_year + 1} periods or more.")
    before = str(parse_period(start).shifted(-1))
    asked = config.quality.revise_periods
    if early := [each for each in asked if parse_period(each).is_between(None, before)]:
        cause = f"{listing(early)} cannot be estimated again, as the window starts in {start}."
        remedy = "Widen `window` for this release, or take those periods out."
        yield Problem("config, quality.revise_periods", cause, remedy)


def _season_problems(config: Config, periods: list[str]) -> Iterator[Problem]:
    remedy = "Widen `window`, or remove this key." if config.window else "Remove this key for now."
    unusual = config.quality.unusual_periods
    if unusual and not any(each.seasonal_adjustment for each in config.indicators.values()):
        cause = "has no effect, as no indicator has `seasonal_adjustment`."
        yield Problem("config, quality.unusual_periods", cause, "Remove it.")
    first = parse_period(periods[0])
    if others := [
        str(each)
        for each in map(parse_period, unusual)
        if each.per_year != first.per_year or (each.ordinal < first.ordinal and not config.window)
    ]:
        cause = f"names {listing(others)}, and the survey's periods run from {first} on."
        yield Problem("config, quality.unusual_periods", cause, "Name single periods of it.")
    for name, indicator in config.indicators.items():
        place = f"config, indicators.{name}.seasonal_adjustment"
        if indicator.seasonal_adjustment:
            causes = too_short_for_seasons(periods, unusual)
            yield from (Problem(place, cause, remedy) for cause in causes)


def missing_files(config: Config, generated: frozenset[str]) -> list[Problem]:
    remedy = (
        "Put the file there, or correct its path in the config, relative to the project folder."
    )
    return [
        Problem(file, "there is no such file.", remedy)
        for file in dict.fromkeys(project_files(config))
        if file not in generated and not Path(file).is_file()
    ]


def _release_period(config: Config, found: list[str]) -> str:
    wanted = config.release.period
    if wanted is None and not found:
        remedy = "Set it to the period that the table describes, such as 2021."
        raise InputError(Problem("config, release.period", "the data names no period.", remedy))
    if wanted is None:
        return found[-1]
    try:
        label = str(parse_period(wanted, config.frequency))
    except ValueError:
        label = wanted
    if found and label not in found:
        cause = f"there is no data for {label}; the latest are {listing(found[-4:])}."
        remedy = "Add that period's file, or choose a period that has one."
        raise InputError(Problem("config, release.period", cause, remedy))
    return label


def _first_period(config: Config, found: list[str]) -> str:
    if len({parse_period(label).per_year for label in found}) > 1:
        cause = f"the data mixes periods of different lengths: {listing(found)}."
        raise InputError(
            Problem("config, frequency", cause, "Set `frequency`, or rename the files.")
        )
    return min(found, key=ordinal) if found else _release_period(config, found)
