"""A rate by group from random cells, with no records and no model behind it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.groups import GroupFitted, GroupModel, GroupSample
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.groups.inputs import GroupInputs
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.cells import Grid
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule
from panelsae.crossing import Crossing
from panelsae.models.group_errors import GroupErrors
from panelsae.periods import period_range
from panelsae.prediction import Prediction

SEX_BY_AGE = Crossing.of({"sex": ["men", "women"], "age": ["young", "older"]})
RULE = DisclosureRule(minimum_respondents=10, minimum_households=3)


@dataclass(frozen=True)
class Cells:
    """`n` and `cases` are on the grid; every respondent of a cell has its `weight`."""

    areas: pd.DataFrame
    crossing: Crossing
    grid: Grid
    n: np.ndarray
    cases: np.ndarray
    weight: np.ndarray

    def among_the_cases(self, rng, level=0.2):
        cases = rng.binomial(self.cases, rng.beta(4 * level, 4 * (1 - level), self.n.shape))
        return Cells(self.areas, self.crossing, self.grid, self.cases, cases, self.weight)

    def direct(self, level, groups):
        """`groups` gives each finest group's name in the table, or is None for all together."""
        rows = self.grid.table(
            n=self.n, denominator=self.n * self.weight, total=self.cases * self.weight
        )
        rows = rows.merge(self.areas).assign(whole="all", group=lambda t: t.group.map(groups or {}))
        keys = [level, "period", *["group"] * bool(groups)]
        sums = rows.groupby(keys)[["n", "denominator", "total"]].sum().reset_index().query("n > 0")
        direct = (100 * sums.total / sums.denominator).clip(0, 100)
        variance = direct * (100 - direct) / sums.n
        return sums.assign(
            direct=direct, variance=variance, size=1.0 * sums.n, households=sums.n, dominance=np.nan
        )

    def group_direct(self):
        names = {}
        for margin in self.crossing.margins:
            names.setdefault(margin.breakdown, {}).update(
                {self.crossing.labels[at]: margin.group for at in margin.cells}
            )
        return pd.concat(
            self.direct(level, groups)
            .rename(columns={level: "code"})
            .assign(level=level, breakdown=name)
            for level in ("area", "province", "whole")
            for name, groups in names.items()
        )


def random_cells(
    rng, provinces=(4, 3), periods=2, crossing=SEX_BY_AGE, size=60, empty=0.0, level=0.6
):
    codes = [
        (f"{p}{chr(97 + at)}", str(p))
        for p, count in enumerate(provinces, 1)
        for at in range(count)
    ]
    areas = pd.DataFrame(codes, columns=["area", "province"])
    areas = areas.assign(name="Area " + areas.area, province_name="Province " + areas.province)
    labels = period_range("2020Q1", "2022Q4")[:periods]
    grid = Grid(*(pd.Index(each, dtype="str") for each in (areas.area, labels, crossing.labels)))
    n = rng.poisson(size * rng.lognormal(0, 0.7, grid.shape)) * (rng.random(grid.shape) >= empty)
    n[0] += 5
    cases = rng.binomial(n, rng.beta(4 * level, 4 * (1 - level), grid.shape))
    cases[0] = np.maximum(cases[0], 1)
    return Cells(areas, crossing, grid, n, cases, rng.lognormal(4, 0.7, grid.shape))


def random_prediction(rng, grid, level=50):
    estimate = 100 * rng.beta(level / 10, 10 - level / 10, grid.shape).clip(0.01, 0.99)
    root = rng.normal(0, 0.4, (*grid.shape, grid.shape[1] + 2))
    shared = rng.normal(0, 0.1, (*grid.shape, 2))
    return Prediction(grid, estimate, root @ root.mT + shared @ shared.mT, shared)


def benchmarked(rng, cells, settings="ratio", level=50, **more) -> Benchmarked:
    inputs = BenchmarkInputs(
        areas=cells.areas,
        prediction=random_prediction(rng, Grid(cells.grid.places, cells.grid.periods), level),
        direct=cells.direct("area", None),
        direct_provinces=cells.direct("province", None),
        direct_total=cells.direct("whole", None),
        **more,
    )
    return benchmark(inputs, "rate", BenchmarkSettings.model_validate(settings), disclosure=RULE)


def group_inputs(rng, cells, ungrouped, level=50, **more):
    lags, model = np.arange(12), GroupModel(link="logit", covariates=[], parameters={}, rounds=1)
    errors = GroupErrors(0.5**lags, 0.05 + 0 * lags, 0.7**lags, np.ones(len(cells.crossing.cells)))
    sample = GroupSample.model_construct(
        crossing=cells.crossing, link="logit", errors=errors, ungrouped={}
    )
    fit = GroupFitted(
        random_prediction(rng, cells.grid, level), np.full(cells.grid.shape, 0.2), model
    )
    return GroupInputs(
        cells.areas, ungrouped, fit, cells.group_direct(), sample, disclosure=RULE, **more
    )
