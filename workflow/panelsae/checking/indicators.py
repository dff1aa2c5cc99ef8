"""Each indicator's model, and the tables that it and its benchmarking name."""

from dataclasses import dataclass

import pandas as pd

from panelsae.benchmarking.inputs import input_problems
from panelsae.benchmarking.user_tables import read_denominators, read_official
from panelsae.checking.findings import Findings
from panelsae.config.indicators import Indicator
from panelsae.estimation.covariates import cell_covariates
from panelsae.estimation.fitting import province_problems
from panelsae.estimation.model_choice import model_problems, stated_model
from panelsae.estimation.task import indicator_place
from panelsae.estimation.user_tables import UNIT_COVARIATE, read_frame, read_replicated
from panelsae.periods import frequency_of


@dataclass(frozen=True)
class IndicatorInput:
    """What could be read for one indicator. `periods` are those with a survey.

    direct: its estimates for the sampled areas, in the periods whose files can be used.
    """

    areas: pd.DataFrame
    periods: list[str]
    direct: pd.DataFrame | None


def inspect_covariates(
    name: str,
    indicator: Indicator,
    given: IndicatorInput,
    auxiliary: pd.DataFrame | None,
    findings: Findings,
) -> None:
    """Every covariate that one of the indicator's models is sure to need."""
    pinned = indicator.selection.pinned if indicator.selection else None
    lists = [indicator.covariates, pinned, *(each.covariates for each in indicator.candidates)]
    named = list(dict.fromkeys(each for names in lists for each in names or ()))
    codes = given.areas["area"].tolist()
    findings.attempt(cell_covariates, codes, given.periods, auxiliary, named, indicator_place(name))


def inspect_model_tables(
    name: str, indicator: Indicator, given: IndicatorInput, findings: Findings
) -> None:
    areas, periods = given.areas, given.periods
    frequency, codes = frequency_of(periods[-1]), areas["area"].tolist()
    columns = [UNIT_COVARIATE + each for each in indicator.unit_covariates]
    findings.attempt(read_frame, indicator.model, areas, columns, frequency)
    replicated = findings.attempt(read_replicated, indicator.model, areas, frequency) or {}
    for covariate, table in replicated.items():
        findings.attempt(
            cell_covariates, codes, periods, table, [covariate], indicator_place(name), "replicates"
        )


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
        findings.add(model_problems(model, settings, indicator.kind, place, **has))
    if settings.by_province and given.direct is not None:
        for province in sorted(given.areas["province"].unique()):
            findings.add(province_problems(given.direct, given.areas, place, province))


def inspect_benchmark(indicator: Indicator, given: IndicatorInput, findings: Findings) -> None:
    settings, areas, periods = indicator.benchmark, given.areas, given.periods
    official = denominators = None
    if table := settings.official:
        official = findings.attempt(read_official, table, areas, periods, indicator.kind)
    if table := settings.denominators:
        denominators = findings.attempt(read_denominators, table, areas, periods)
    findings.add(
        input_problems(settings, indicator.kind, areas, given.direct, official, denominators)
    )
