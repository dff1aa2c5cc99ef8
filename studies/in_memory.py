"""The pipeline's stages from cleaned records to published figures, without its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.estimation import IndicatorFit
from panelsae.artifacts.survey import DirectEstimates
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Measure
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.task import Task
from panelsae.survey.clusters import Clusters
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units

UNEMPLOYMENT = Measure.model_validate({"variable": "unemployed", "among": "labour_force"})


@dataclass(frozen=True)
class Unemployment:
    """One survey's units and direct estimates, ready for any model."""

    task: Task
    direct: DirectEstimates

    def published(
        self,
        model: Mapping[str, object],
        covariates: Sequence[str] = (),
        settings: object = "ratio",
    ) -> Benchmarked:
        return self.benchmarked(self.fit(model, covariates), settings)

    def fit(self, model: Mapping[str, object], covariates: Sequence[str] = ()) -> IndicatorFit:
        settings = ModelSettings.model_validate(model)
        return fit_indicator(replace(self.task, model=settings, covariates=list(covariates)))

    def benchmarked(self, fit: IndicatorFit, settings: object = "ratio") -> Benchmarked:
        """`settings` are the config's `benchmark`: a method's name, or a mapping."""
        inputs = BenchmarkInputs(
            areas=self.task.areas,
            prediction=fit.prediction,
            direct=self.direct.areas,
            direct_provinces=self.direct.provinces,
            province_covariance=self.direct.province_covariance,
            direct_total=self.direct.total,
            total_covariance=self.direct.total_covariance,
            denominator_covariance=self.direct.denominator_covariance,
        )
        return benchmark(inputs, "rate", BenchmarkSettings.model_validate(settings))


def unemployment(
    records: Mapping[str, pd.DataFrame],
    areas: pd.DataFrame,
    rotation: str,
    auxiliary: pd.DataFrame | None = None,
) -> Unemployment:
    panels, clusters = assign_panels(records, rotation), Clusters()
    units, _ = build_units(records, panels, UNEMPLOYMENT, clusters=clusters)
    direct = estimate_direct(records, areas, UNEMPLOYMENT, rotation)
    model = ModelSettings()
    task = Task(
        "unemployment", "rate", [], model, areas, direct.areas, direct.covariance, units, auxiliary
    )
    return Unemployment(replace(task, clusters=clusters.table()), direct)
