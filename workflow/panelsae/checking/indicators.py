"""Each indicator's model, and the tables that it and its benchmarking name."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from panelsae.benchmarking.tables import read_denominators, read_official
from panelsae.checking.findings import Findings
from panelsae.config.indicators import Indicator
from panelsae.errors import InputError, Problem, listing
from panelsae.estimation.covariates import covariate_grid
from panelsae.estimation.specification import specify
from panelsae.estimation.tables import UNIT_COVARIATE, read_frame, read_replicated
from panelsae.estimation.task import Task
from panelsae.models.limits import check_extent
from panelsae.periods import frequency_of
from panelsae.reading.populations import oversized_samples


@dataclass(frozen=True)
class Evidence:
    """What could be read for one indicator. `periods` are those with a survey.

    direct: its estimates for the sampled areas, in the periods whose files can be used.
    """

    areas: pd.DataFrame
    periods: list[str]
    direct: pd.DataFrame | None

    def sampled_provinces(self) -> set[tuple[str, str]]:
        if self.direct is None:
            return set()
        cells = self.direct[["area", "period"]].merge(self.areas[["area", "province"]])
        return set(zip(cells["province"], cells["period"], strict=True))


def inspect_covariates(
    name: str,
    indicator: Indicator,
    evidence: Evidence,
    auxiliary: pd.DataFrame | None,
    findings: Findings,
) -> None:
    """Every covariate that one of the indicator's models is sure to need."""
    pinned = indicator.selection.pinned if indicator.selection else None
    lists = [indicator.covariates, pinned, *(each.covariates for each in indicator.candidates)]
    named = list(dict.fromkeys(each for names in lists for each in names or ()))
    codes = evidence.areas["area"].tolist()
    findings.attempt(covariate_grid, codes, evidence.periods, auxiliary, named, _place(name))


def inspect_model_tables(
    name: str, indicator: Indicator, evidence: Evidence, findings: Findings
) -> None:
    areas, periods = evidence.areas, evidence.periods
    frequency, codes = frequency_of(periods[-1]), areas["area"].tolist()
    columns = [UNIT_COVARIATE + each for each in indicator.unit_covariates]
    findings.attempt(read_frame, indicator.model, areas, columns, frequency)
    replicated = findings.attempt(read_replicated, indicator.model, areas, frequency) or {}
    for covariate, table in replicated.items():
        findings.attempt(
            covariate_grid, codes, periods, table, [covariate], _place(name), "replicates"
        )


def inspect_model(
    name: str,
    indicator: Indicator,
    evidence: Evidence,
    neighbours: pd.DataFrame | None,
    findings: Findings,
) -> None:
    """A stated model asks only which periods there are, and whether there are units."""
    task = Task(
        indicator=name,
        kind=indicator.kind,
        covariates=indicator.covariates,
        model=indicator.model,
        areas=evidence.areas,
        direct=pd.DataFrame({"period": evidence.periods}),
        units=None if indicator.direct.table else pd.DataFrame(),
        neighbours=neighbours,
    )
    if indicator.model.name or indicator.model.options:  # the default adapts to the data
        findings.attempt(specify, task)
    if indicator.model.by_province:
        findings.add(_unfit_provinces(evidence, f"{_place(name)}.model"))


def _unfit_provinces(evidence: Evidence, place: str) -> Iterator[Problem]:
    if evidence.direct is None:
        return
    remedy = "Remove by_province, so that the provinces borrow from each other."
    sampled = evidence.sampled_provinces()
    cells = {(code, period) for code in evidence.areas["province"] for _, period in sampled}
    if lacking := cells - sampled:
        yield Problem(
            place, f"there is no sample to fit for the provinces {_cells(lacking)}.", remedy
        )
    for province, rows in evidence.direct.merge(evidence.areas, on="area").groupby("province"):
        try:
            check_extent(rows, over_time=False)
        except InputError as error:
            yield Problem(f"{place}, province {province}", f"{error.problems[0].cause}.", remedy)


def inspect_benchmark(indicator: Indicator, evidence: Evidence, findings: Findings) -> None:
    settings, areas, periods = indicator.benchmark, evidence.areas, evidence.periods
    if table := settings.official:
        official = findings.attempt(read_official, table, areas, periods, indicator.kind)
        if official is not None and settings.official_gaps == "stop":
            given = set(zip(official["province"], official["period"], strict=True))
            if lacking := evidence.sampled_provinces() - given:
                cause = f"has no figure for the provinces {_cells(lacking)}."
                remedy = "Add them, or set `benchmark.official_gaps: survey` to take the survey's."
                findings.add([Problem(table.file, cause, remedy)])
    if table := settings.denominators:
        populations = findings.attempt(read_denominators, table, areas, periods)
        if populations is not None and evidence.direct is not None:
            findings.add(oversized_samples(populations, evidence.direct, areas, table.file))


def _place(name: str) -> str:
    return f"config, indicators.{name}"


def _cells(cells: set[tuple[str, str]]) -> str:
    return listing(" in ".join(cell) for cell in sorted(cells))
