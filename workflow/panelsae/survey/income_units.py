"""Person records reduced to the households or persons whose incomes make a distribution."""

import pandas as pd

from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.survey import PersonCount, UnitsReport
from panelsae.config.survey import Measure, UnitKind
from panelsae.errors import InputError, Problem
from panelsae.periods import sorted_periods
from panelsae.survey.persons import Records, nobody_to_measure, select_respondents
from panelsae.survey.units import serial_numbers, unit_notes, with_positive_weights

_SAME_INCOME = 1e-9


def build_income_units(
    records: Records, measure: Measure, negative_weights: bool = False
) -> tuple[pd.DataFrame, UnitsReport]:
    """The UNITS artifact, in which y is the income and `panel` numbers the PSU, if there is one."""
    incomes, tables = measure.model_copy(update={"kind": "mean"}), []
    counts: list[PersonCount] = []
    covariates, raised = [f"x_{name}" for name in measure.unit_covariates], 0
    for period in sorted_periods(records):
        persons = persons_in(records[period])
        respondents = select_respondents(persons, incomes, period, negative_weights)
        counts.append(respondents.count)
        raised += int((respondents.weight[respondents.used] < 0).sum())
        table = persons.filter(["area", "psu", "household", "person"]).assign(
            period=period,
            y=respondents.y,
            weight=with_positive_weights(respondents).weight,
            **{f"x_{name}": persons[name].astype(float) for name in measure.unit_covariates},
        )
        tables.append(table[respondents.used])
    shared = [name for name in tables[0] if all(name in each for each in tables)]
    table = pd.concat([each[shared] for each in tables], ignore_index=True)
    if table.empty:
        raise nobody_to_measure(measure)
    kind = _unit_kind(table, measure)
    table["unit"] = table["household"] if kind == "household" else table.index
    table["panel"] = table[
        next(key for key in ("psu", "household", "person", "unit") if key in table)
    ]
    table[covariates] = table[covariates].mul(table["weight"], axis=0)
    groups = table.groupby(["area", "period", "unit"], observed=True)
    sums = groups[["weight", *covariates]].sum()
    units = groups[["panel", "y"]].first().assign(n=groups.size(), weight=sums["weight"], size=1.0)
    units = units.join(sums[covariates].div(sums["weight"], axis=0)).reset_index()
    units = units.drop(columns="unit").assign(
        panel=serial_numbers(units["panel"]), wave=pd.array([None] * len(units), "Int64")
    )
    report = UnitsReport(
        unit=kind,
        units=len(units),
        repeated=bool(units.groupby(["area", "panel"])["period"].nunique().gt(1).any()),
        persons=counts,
        notes=unit_notes(measure, counts, 0, raised),
    )
    return units.astype({"area": "str", "period": "str"}), report


def _unit_kind(table: pd.DataFrame, measure: Measure) -> UnitKind:
    """A household's mean would hide the differences between its members."""
    if "household" not in table or measure.units == "person":
        return "person"
    incomes = table.groupby(["area", "period", "household"], observed=True)["y"]
    uneven = incomes.max() - incomes.min() > _SAME_INCOME * incomes.max().abs()
    if uneven.any() and measure.units == "household":
        cause = f"differs between the members of {uneven.sum()} households."
        remedy = "Give each the household's income per head, or set `units: person`."
        raise InputError(Problem(f"variable {measure.variable}", cause, remedy))
    return "person" if uneven.any() else "household"
