"""What the survey stages need of the config and the records; `panelsae check` asks the same."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.config.microdata import IDENTIFIERS
from panelsae.config.survey import Measure
from panelsae.errors import Problem, suggestion
from panelsae.grouping import Grouping
from panelsae.survey.schedule import interview_offsets


def measure_problems(
    persons: pd.DataFrame, measure: Measure, period: str, negative_weights: bool = False
) -> list[Problem]:
    """What stops an indicator from being measured on one period's cleaned records."""
    if problems := definition_problems(measure, list(persons.columns), f"the layout of {period}"):
        return problems
    y, weight = (persons[name].to_numpy(float) for name in (measure.variable, measure.weight))
    among = persons[measure.among].to_numpy(float) if measure.among else np.ones(len(y))
    is_answered = (among == 1) & ~np.isnan(y)
    as_condition = "Define it as a condition, such as `STATUS == 2`"
    rules = [
        (measure.among, "is neither 0 nor 1", not_binary(among), f"{as_condition}."),
        (
            measure.variable,
            "is neither 0 nor 1",
            not_binary(y) & (among == 1) & (measure.kind == "rate"),
            f"{as_condition}, or set `kind: mean`.",
        ),
        (
            measure.weight,
            "is a negative or infinite weight",
            ((weight < 0) & (not negative_weights)) | np.isinf(weight),
            "Correct the weights, or allow negative ones with `design: {negative_weights: true}`.",
        ),
        (
            measure.weight,
            "is missing, though the indicator's value is known,",
            np.isnan(weight) & is_answered,
            "Correct the weights, or leave these persons out with `among`.",
        ),
    ]
    used = is_answered & (np.abs(weight) > 0)
    fill_in = "Fill it in, or exclude them by `among`."
    rules += [
        (name, "is missing", used & persons[name].isna().to_numpy(), fill_in)
        for name in measure.unit_covariates
    ]
    if measure.members:
        unsized = used & ~(persons[measure.members].to_numpy(float) > 0)
        remedy = "Give every household its number of members."
        rules.append((measure.members, "is missing, zero or negative", unsized, remedy))
        repeated = _members_with_records(persons, measure.members, used)
        fault = "would count the household again for each of its members,"
        remedy = "These records are persons already: remove `members`."
        rules.append((measure.members, fault, repeated, remedy))
    return [
        Problem(f"{period}, variable {name}", f"{fault} for {broken.sum()} persons.", remedy)
        for name, fault, broken, remedy in rules
        if broken.any()
    ]


def definition_problems(measure: Measure, variables: Collection[str], layout: str) -> list[Problem]:
    """The variables that an indicator names and a layout does not define."""
    if measure.variable is None:
        remedy = "Set `variable`, or give a table of direct estimates as `direct.table`."
        return [Problem("config, indicators", "an indicator names no variable.", remedy)]
    named = [("variable", measure.variable), ("among", measure.among), ("weight", measure.weight)]
    named += [("members", measure.members)]
    named += [("unit_covariates", name) for name in measure.unit_covariates]
    problems = [
        problem
        for key, name in named
        if name is not None
        for problem in variable_problems(name, f"`{key}`", variables, layout)
    ]
    if measure.units not in (None, "panel", *variables):
        cause = f"has no variable '{measure.units}', which `units` asks for."
        problems.append(Problem(layout, cause, "Add it under `variables`, or change `units`."))
    return problems


def variable_problems(
    name: str, role: str, variables: Collection[str], layout: str
) -> list[Problem]:
    if name not in variables:
        cause = f"has no variable '{name}', which {role} names.{suggestion(name, variables)}"
        return [Problem(layout, cause, "Define it under `variables` in every layout.")]
    if name in ("area", *IDENTIFIERS):
        cause = f"'{name}' is an identifier, and {role} needs a number or a condition."
        return [Problem(layout, cause, "Define a variable of another name for it.")]
    return []


def rotation_problems(persons: pd.DataFrame, scheme: str, period: str) -> list[Problem]:
    """Waves that the scheme does not have, or records in which no panel can be found."""
    if scheme == "none" or "panel" in persons:
        return []
    if not {"wave", "household", "rotation_group"} & set(persons):
        cause = f"has nothing to tell the panels of rotation {scheme} by."
        remedy = "Add `household`, `wave` or `panel` under `variables`, or set `rotation: none`."
        return [Problem(f"the layout of {period}", cause, remedy)]
    waves = len(interview_offsets(scheme))
    if "wave" in persons and (outside := (~persons["wave"].between(1, waves)).sum()):
        cause = f"is outside 1 to {waves}, the waves of rotation {scheme}, for {outside} persons."
        remedy = "Count interviews from 1, without the periods out, or correct `rotation`."
        return [Problem(f"{period}, variable wave", cause, remedy)]
    return []


def _members_with_records(persons: pd.DataFrame, members: str, used: Flags) -> Flags:
    """Those whose household has a record for each member, if that is the rule and not chance."""
    if "household" not in persons:
        return np.zeros_like(used)
    households = Grouping(persons["area"].array, persons["household"].to_numpy())
    records = households.sizes[households.numbers]
    answers = households.sums(used.astype(float))[households.numbers]
    size = persons[members].to_numpy(float)
    several = used & (size > 1)
    listed = several & (records == size) & (answers > 1)
    return np.asarray(listed & (2 * listed.sum() > several.sum()))


def not_binary(values: Floats) -> Flags:
    return np.asarray(~np.isnan(values) & (values != 0) & (values != 1))
