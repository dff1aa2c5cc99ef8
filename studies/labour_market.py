"""A rate by sex and age, from cleaned records to its figures, without the pipeline's files."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.groups import Finest, GroupResults
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.groups.inputs import GroupInputs
from panelsae.benchmarking.groups.tables import benchmark_groups
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.config.model import ModelSettings
from panelsae.config.quality import QualitySettings
from panelsae.config.survey import Measure
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.groups import fit_indicator_groups
from panelsae.estimation.task import Task
from panelsae.survey.clusters import Clusters
from panelsae.survey.direct import estimate_direct
from panelsae.survey.groups import estimate_groups
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units

Records = Mapping[str, pd.DataFrame]
SEX_BY_AGE = {
    "sex": {"men": "male", "women": "female"},
    "age": {"young": "young", "older": "older"},
}


@dataclass(frozen=True)
class Rate:
    whole: Benchmarked
    groups: GroupResults
    finest: Finest


def with_groups(records: Records, older_from: int) -> Records:
    """The records have `female` and `age`."""
    return {
        period: rows.assign(
            male=1 - rows["female"],
            young=1.0 * (rows["age"] < older_from),
            older=1.0 * (rows["age"] >= older_from),
        )
        for period, rows in records.items()
    }


def published_rate(
    records: Records,
    areas: pd.DataFrame,
    measure: Measure,
    rotation: str,
    outer: Rate | None = None,
) -> Rate:
    """With every default."""
    panels, direct = (
        assign_panels(records, rotation),
        estimate_direct(records, areas, measure, rotation),
    )
    by_psu = Clusters()
    units, clusters = build_units(records, panels, measure, clusters=by_psu)[0], by_psu.table()
    task = Task(
        "rate",
        "rate",
        [],
        ModelSettings(),
        areas,
        direct.areas,
        direct.covariance,
        units,
        clusters=clusters,
    )
    inputs = BenchmarkInputs(
        areas=areas,
        prediction=fit_indicator(task).prediction,
        direct=direct.areas,
        direct_provinces=direct.provinces,
        province_covariance=direct.province_covariance,
        direct_total=direct.total,
        total_covariance=direct.total_covariance,
        denominator_covariance=direct.denominator_covariance,
        outer=outer.whole if outer else None,
        whole_persons=True,
    )
    rule = QualitySettings().disclosure
    whole = benchmark(inputs, disclosure=rule)
    by_group, sample = estimate_groups(records, areas, measure, SEX_BY_AGE, rotation)
    fit = fit_indicator_groups("rate", areas, by_group, sample)
    within = outer.finest if outer else None
    given = GroupInputs(
        areas, whole, fit, by_group, sample, outer=within, whole_persons=True, disclosure=rule
    )
    return Rate(whole, *benchmark_groups(given))
