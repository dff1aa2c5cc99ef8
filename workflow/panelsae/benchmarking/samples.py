"""The respondents and households behind the survey's figures for each level."""

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, first_known
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.cells import Grid, Nesting

# The columns n, households and dominance, each on a level's grid.
Sample = dict[str, Floats]
_COUNTS = ("n", "households")


def area_sample(inputs: BenchmarkInputs, nesting: Nesting) -> Sample:
    grid, direct = nesting.areas, inputs.direct
    sampled = ~np.isnan(grid.values(direct, "direct"))
    counts = {name: np.where(sampled, grid.values(direct, name), 0) for name in _COUNTS}
    return {**counts, "dominance": grid.values(direct, "dominance")}


def province_sample(inputs: BenchmarkInputs, nesting: Nesting) -> Sample:
    grid, direct, areas = nesting.provinces, inputs.direct_provinces, area_sample(inputs, nesting)
    counts = {
        name: first_known(grid.values(direct, name), nesting.sum(areas[name])) for name in _COUNTS
    }
    return {**counts, "dominance": grid.values(direct, "dominance")}


def total_sample(inputs: BenchmarkInputs, nesting: Nesting, grid: Grid) -> Sample:
    provinces = province_sample(inputs, nesting)
    counts = {name: provinces[name].sum(axis=0, keepdims=True) for name in _COUNTS}
    return {**counts, "dominance": grid.values(inputs.direct_total, "dominance")}


def with_sample(table: pd.DataFrame, sample: Sample) -> pd.DataFrame:
    """`table` has a row for each cell of the sample's grid."""
    columns = {name: values.ravel() for name, values in sample.items()}
    return table.assign(**columns).astype(dict.fromkeys(_COUNTS, "Int64"))
