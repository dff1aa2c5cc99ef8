"""Direct estimates for an indicator's groups."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Indices
from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.groups import GROUP, GROUP_DIRECT, GroupSample
from panelsae.config.groups import Conditions
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.crossing import OTHER, Crossing
from panelsae.errors import Problem, listing, raise_problems
from panelsae.periods import sorted_periods
from panelsae.survey.checks import not_binary, variable_problems
from panelsae.survey.domains import Partition
from panelsae.survey.group_errors import ErrorMoments
from panelsae.survey.period_estimates import PeriodEstimator
from panelsae.survey.persons import Records, nobody_to_measure, published_scale, select_respondents
from panelsae.survey.units import with_positive_weights


def estimate_groups(
    records: Records,
    areas: pd.DataFrame,
    measure: Measure,
    conditions: Conditions,
    rotation: str,
    *,
    design: DesignSettings | None = None,
    direct: DirectSettings | None = None,
    totals: pd.DataFrame | None = None,
    outer: Crossing | None = None,
) -> tuple[pd.DataFrame, GroupSample]:
    """The GROUP_DIRECT artifact, and how its errors covary.

    The crossing has the cells in which somebody was ever seen. An indicator `within` another has
    that one's, which is `outer`.
    """
    design = design or DesignSettings()
    estimator = PeriodEstimator(areas, measure, design, direct or DirectSettings(), totals)
    every = every_cell(conditions)
    breakdowns = list(_breakdowns(every))
    tables, ungrouped = list[pd.DataFrame](), Counter[str]()
    moments = ErrorMoments(pd.Index(areas["area"]), len(every.cells))
    for period in sorted_periods(records):
        whole = records[period]
        persons = persons_in(whole)
        respondents = select_respondents(persons, measure, period, design.negative_weights)
        if not respondents.used.any():
            continue
        raise_problems(group_problems(persons, respondents.used, conditions, period))
        cell = _cells(persons, conditions)
        ungrouped.update(ungrouped_persons(persons, respondents.used, conditions))
        tables.append(estimator.estimate_groups(whole, respondents, period, cell, breakdowns))
        moments.add(period, persons, with_positive_weights(respondents), cell)
    if not tables:
        raise nobody_to_measure(measure)
    table = pd.concat(tables)
    table = table[table["n"] > 0].reset_index(drop=True)
    names = pd.DataFrame([(each.breakdown, each.group) for each in every.margins], columns=GROUP)
    table[GROUP] = names.take(table["group"].to_numpy()).reset_index(drop=True)
    table = table[list(GROUP_DIRECT.schema.columns)]
    if measure.kind == "rate":
        table["direct"] = table["direct"].clip(0, 1)
    table[["direct", "variance"]] *= [published_scale(measure), published_scale(measure) ** 2]
    seen = every.only(table.loc[table["breakdown"] == every.finest, "group"].unique())
    raise_problems(_beyond(seen, outer) if outer else empty_groups(seen, conditions))
    crossing = outer or seen
    cells = [every.labels.index(label) for label in crossing.labels]
    link, errors = moments.fitted(cells, rotation, is_rate=measure.kind == "rate")
    return table, GroupSample(
        crossing=crossing, link=link, errors=errors, ungrouped=dict(+ungrouped)
    )


def group_problems(
    persons: pd.DataFrame, used: Flags, conditions: Conditions, period: str
) -> Iterator[Problem]:
    """What keeps one period's respondents from being sorted into groups."""
    for breakdown, groups in conditions.items():
        place, members = f"config, breakdowns.{breakdown}", {}
        for name, column in groups.items():
            role, layout = f"the group {name}", f"the layout of {period}"
            if absent := variable_problems(column, role, list(persons.columns), layout):
                yield from absent
                continue
            values = persons[column].to_numpy(float)[used]
            members[name] = values == 1
            if odd := not_binary(values).sum():
                cause = f"{name} is neither 0 nor 1 for {odd} persons in {period}."
                yield Problem(place, cause, "Define it as a condition, such as `sex == 2`.")
        for first, second in combinations(members, 2):
            if both := (members[first] & members[second]).sum():
                cause = f"{first} and {second} overlap: {both} persons of {period} are in both."
                remedy = "Change the conditions so that nobody meets two, or make two breakdowns."
                yield Problem(place, cause, remedy)


def ungrouped_persons(persons: pd.DataFrame, used: Flags, conditions: Conditions) -> dict[str, int]:
    """By breakdown, the respondents who meet none of its conditions, or whose value is unknown."""
    return {
        name: int((used & ~np.any(_members(persons, groups), axis=0)).sum())
        for name, groups in conditions.items()
    }


def seen_cells(persons: pd.DataFrame, conditions: Conditions) -> set[str]:
    labels = every_cell(conditions).labels
    return {labels[cell] for cell in np.unique(_cells(persons, conditions))}


def every_cell(conditions: Conditions) -> Crossing:
    return Crossing.of({name: [*groups, OTHER] for name, groups in conditions.items()})


def _cells(persons: pd.DataFrame, conditions: Conditions) -> Indices:
    """Each person's cell, where every breakdown has `other` as its last group."""
    cell = np.zeros(len(persons), np.intp)
    for groups in conditions.values():
        members = _members(persons, groups)
        cell = cell * (len(groups) + 1) + np.select(members, range(len(groups)), len(groups))
    return cell


def _members(persons: pd.DataFrame, groups: Mapping[str, str]) -> list[Flags]:
    return [persons[column].to_numpy(float) == 1 for column in groups.values()]


def _breakdowns(every: Crossing) -> Iterator[Partition]:
    for breakdown in dict.fromkeys(margin.breakdown for margin in every.margins):
        margins = [margin for margin in every.margins if margin.breakdown == breakdown]
        holder = np.empty(len(every.cells), np.intp)
        for number, margin in enumerate(margins):
            holder[list(margin.cells)] = number
        yield holder, len(margins)


def empty_groups(seen: Crossing, conditions: Conditions) -> Iterator[Problem]:
    found = {(margin.breakdown, margin.group) for margin in seen.margins}
    for breakdown, groups in conditions.items():
        if empty := [name for name in groups if (breakdown, name) not in found]:
            cause = f"none of the indicator's respondents, in any period, is in {listing(empty)}."
            remedy = "Check the conditions against the codebook, or remove those groups."
            yield Problem(f"config, breakdowns.{breakdown}", cause, remedy)


def _beyond(seen: Crossing, outer: Crossing) -> Iterator[Problem]:
    if strangers := [label for label in seen.labels if label not in outer.labels]:
        cause = f"it has respondents in {listing(strangers)}, where the outer indicator has none."
        remedy = "Narrow its `among` to the persons whom the outer indicator counts."
        yield Problem("config, an indicator's `within`", cause, remedy)
