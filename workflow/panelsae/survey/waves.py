"""Rotation-group bias: whether answers depend on how often a household has been interviewed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices
from panelsae.artifacts.survey import WaveEstimate
from panelsae.grouping import Runs
from panelsae.survey.persons import Respondents


@dataclass(frozen=True)
class _Period:
    """`influence` is each cluster's part in the error of each wave's difference."""

    by_wave: pd.DataFrame
    influence: pd.DataFrame


class WaveComparison:
    """Each wave against all waves of the same period, so that real change cancels."""

    def __init__(self) -> None:
        self._periods: list[_Period] = []
        self._records = 0

    def add(self, persons: pd.DataFrame, respondents: Respondents, wave: Floats) -> None:
        known = np.flatnonzero(respondents.used & ~np.isnan(wave))
        cluster, wave = self._clusters(persons)[known], wave[known]
        runs = Runs(cluster, wave)
        waves, column = np.unique(wave[runs.starts].astype(int), return_inverse=True)
        if len(waves) < 2:
            return
        row, clusters = pd.factorize(cluster[runs.starts])
        weight = runs.sums(respondents.weight[known])
        total = runs.sums(respondents.weight[known] * respondents.y[known])
        weights = np.bincount(column, weight)
        estimates, overall = np.bincount(column, total) / weights, total.sum() / weight.sum()
        influence = np.zeros((len(clusters), len(waves)))
        np.add.at(influence, (row, column), (total - weight * estimates[column]) / weights[column])
        influence -= np.bincount(row, total - weight * overall)[:, None] / weight.sum()
        n = np.bincount(column, runs.lengths).astype(int)
        by_wave = pd.DataFrame(
            {"n": n, "estimate": estimates, "difference": estimates - overall}, waves
        )
        self._periods.append(_Period(by_wave, pd.DataFrame(influence, clusters, waves)))

    def estimates(self, scale: float) -> list[WaveEstimate]:
        """The standard error takes clusters across periods, as a panel is in each wave in turn."""
        waves = {wave for each in self._periods for wave in each.by_wave.index}
        whole = [each for each in self._periods if len(each.by_wave) == len(waves)]
        if not whole:
            return []
        sums = pd.concat(each.by_wave for each in whole).groupby(level=0).sum()
        influence = pd.concat(each.influence for each in whole).groupby(level=0).sum()
        sums["se"] = (influence**2).sum() ** 0.5
        sums[["estimate", "difference", "se"]] *= scale / len(whole)
        rows = sums.reset_index(names="wave").to_dict("records")
        return [WaveEstimate.model_validate(row) for row in rows]

    def _clusters(self, persons: pd.DataFrame) -> Indices:
        for name in ("psu", "household"):
            if name in persons:
                return persons[name].to_numpy()
        self._records += len(persons)
        return np.arange(self._records - len(persons), self._records)
