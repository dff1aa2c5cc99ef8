"""Each indicator's model, and the tables that it and its benchmarking name."""

from dataclasses import dataclass, replace

import pandas as pd

from panelsae.benchmarking.groups.user_tables import area_sizes, official_figures
from panelsae.benchmarking.inputs import input_problems
from panelsae.benchmarking.populations import read_populations
from panelsae.benchmarking.user_tables import read_denominators
from panelsae.checking.findings import Findings
from panelsae.config.indicators import Indicator
from panelsae.config.model import DEFAULT_MODEL, ModelSettings
from panelsae.config.survey import NOT_ADDITIVE
from panelsae.estimation.census_frame import CensusFrame
from panelsae.estimation.covariates import cell_covariates
from panelsae.estimation.estimability import covariate_problems
from panelsae.estimation.fitting import province_problems
from panelsae.estimation.model_choice import model_problems, specify, stated_model
from panelsae.estimation.task import Task, indicator_place
from panelsae.estimation.user_tables import UNIT_COVARIATE, read_frame, read_replicated
from panelsae.models.catalogue import specification
from panelsae.models.specification import ModelSpecification
from panelsae.periods import frequency_of


@dataclass(frozen=True)
class IndicatorInput:
    """What could be read for one indicator. `periods` are those with a survey.

    direct: its estimates for the sampled areas, in the periods whose files can be used.
    provinces: the same for provinces, where they have estimates of their own.
    """

    areas: pd.DataFrame
    periods: list[str]
    direct: pd.DataFrame | None
    provinces: pd.DataFrame | None = None


def inspect_covariates(
    name: str,
    indicator: Indicator,
    given: IndicatorInput,
    auxiliary: pd.DataFrame | None,
    findings: Findings,
) -> None:
    """Every covariate that one of the indicator's models is sure to need, and its coefficient."""
    pinned = indicator.selection.pinned if indicator.selection else None
    lists = [indicator.covariates, pinned, *(each.covariates for each in indicator.candidates)]
    named = list(dict.fromkeys(each for names in lists for each in names or ()))
    codes = given.areas["area"].tolist()
    place = indicator_place(name)
    cells = findings.attempt(cell_covariates, codes, given.periods, auxiliary, named, place)
    # A period whose file cannot be used may hold the sample that the others lack.
    if cells is None or given.direct is None or set(given.periods) - set(given.direct["period"]):
        return
    covariates, settings = list(indicator.covariates), indicator.model
    task = Task(
        name,
        indicator.figure_kind,
        covariates,
        settings,
        given.areas,
        given.direct,
        auxiliary=auxiliary,
    )
    has_units = not indicator.direct.table and indicator.kind not in NOT_ADDITIVE
    model = _expected_model(task, from_records=has_units)
    if not settings.by_province:
        findings.add(covariate_problems(task, model))
        return
    for province in sorted(set(given.areas["province"])):
        if not any(province_problems(task.direct, task.areas, place, province)):
            findings.add(covariate_problems(task.in_province(province), model, province))


def _expected_model(task: Task, *, from_records: bool) -> ModelSpecification:
    """`check` builds no units, so it takes person records to have enough for the default."""
    if stated := stated_model(task.model):
        return stated
    if from_records:
        return specification(DEFAULT_MODEL)
    model, _ = specify(replace(task, model=ModelSettings()))
    return model


def inspect_model_tables(
    name: str, indicator: Indicator, given: IndicatorInput, findings: Findings
) -> None:
    areas, periods = given.areas, given.periods
    frequency, codes = frequency_of(periods[-1]), areas["area"].tolist()
    columns = [UNIT_COVARIATE + each for each in indicator.unit_covariates]
    if indicator.models_incomes and indicator.model.frame:
        findings.attempt(
            _inspect_census,
            CensusFrame(indicator.model.frame, areas, frequency, indicator),
            periods,
        )
    else:
        findings.attempt(read_frame, indicator.model, areas, columns, frequency)
    replicated = findings.attempt(read_replicated, indicator.model, areas, frequency) or {}
    for covariate, table in replicated.items():
        findings.attempt(
            cell_covariates, codes, periods, table, [covariate], indicator_place(name), "replicates"
        )


def _inspect_census(frame: CensusFrame, periods: list[str]) -> None:
    frame.require_cells(frame.classes({}), periods)


def inspect_model(
    name: str,
    indicator: Indicator,
    given: IndicatorInput,
    neighbours: pd.DataFrame,
    findings: Findings,
) -> None:
    settings, place = indicator.model, indicator_place(name)
    if model := stated_model(settings):  # the default adapts to the data
        has = {"has_units": not indicator.direct.table, "has_neighbours": not neighbours.empty}
        findings.add(model_problems(model, settings, indicator.figure_kind, place, **has))
    if settings.by_province and given.direct is not None:
        for province in sorted(given.areas["province"].unique()):
            findings.add(province_problems(given.direct, given.areas, place, province))


def inspect_benchmark(indicator: Indicator, given: IndicatorInput, findings: Findings) -> None:
    settings, areas, periods = indicator.benchmark, given.areas, given.periods
    official = denominators = populations = None
    by_group, kind = bool(indicator.by), indicator.figure_kind
    if table := settings.official:
        official = findings.attempt(official_figures, table, areas, periods, kind, by_group)
    if table := settings.denominators:
        denominators = findings.attempt(
            area_sizes, read_denominators, table, areas, periods, by_group
        )
    if table := settings.populations:
        populations = findings.attempt(
            area_sizes, read_populations, table, areas, periods, by_group
        )
    findings.add(
        input_problems(
            settings,
            indicator.figure_kind,
            areas,
            given.direct,
            official,
            denominators,
            given.provinces,
            populations=populations,
        )
    )
