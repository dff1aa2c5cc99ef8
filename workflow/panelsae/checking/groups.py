"""The groups and the nesting of the indicators, tried on the records and the user's tables."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import pandas as pd

from panelsae.benchmarking.groups.user_tables import read_group_tables
from panelsae.cells import Grid
from panelsae.checking.findings import Findings
from panelsae.config.project import Config
from panelsae.config.survey import Measure
from panelsae.crossing import OTHER
from panelsae.estimation.groups import group_covariates
from panelsae.survey.groups import (
    empty_groups,
    every_cell,
    group_problems,
    seen_cells,
    ungrouped_persons,
)
from panelsae.survey.persons import select_respondents
from panelsae.survey.relations import Memberships


class GroupInspection:
    """Takes each period's persons, and then says what is wrong over all of them."""

    def __init__(self, config: Config, measures: Mapping[str, Measure], findings: Findings) -> None:
        self._config, self._measures, self._findings = config, measures, findings
        rates = {name: each for name, each in measures.items() if each.kind == "rate"}
        self._members = Memberships(rates, config.indicators)
        self._seen: dict[str, set[str]] = defaultdict(set)
        self._ungrouped: Counter[tuple[str, str]] = Counter()
        self._periods: list[str] = []

    def add(self, persons: pd.DataFrame, period: str) -> None:
        """Of a period in which every indicator can be measured."""
        self._members.add(persons)
        self._periods.append(period)
        for name, measure in self._measures.items():
            if not (conditions := self._config.conditions(name)):
                continue
            negative = self._config.design.negative_weights
            used = select_respondents(persons, measure, period, negative).used
            if problems := list(group_problems(persons, used, conditions, period)):
                self._findings.add(problems)
                continue
            self._seen[name] |= seen_cells(persons[used], conditions)
            for breakdown, count in ungrouped_persons(persons, used, conditions).items():
                self._ungrouped[name, breakdown] += count

    def finish(self, areas: pd.DataFrame | None) -> None:
        findings = self._findings
        findings.add(self._members.problems())
        findings.warnings += [
            f"{name}: {count} records are in no group of {breakdown}. They form the group {OTHER}."
            for (name, breakdown), count in (+self._ungrouped).items()
        ]
        for name, labels in self._seen.items():
            indicator, conditions = self._config.indicators[name], self._config.conditions(name)
            every = every_cell(conditions)
            if not indicator.within:
                findings.add(empty_groups(every.only(labels), conditions))
            if areas is None:
                continue
            crossing = every.only(labels) if not indicator.within else every
            grid = Grid.by_group(areas["area"], self._periods, every.only(labels).labels)
            findings.attempt(
                read_group_tables,
                indicator.benchmark,
                indicator.kind,
                areas,
                self._periods,
                crossing,
            )
            if indicator.group_covariates:
                findings.attempt(
                    group_covariates, indicator.group_covariates, grid, every.only(labels)
                )
