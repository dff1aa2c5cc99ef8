"""A Gini coefficient or a quantile: nothing adds up, so each level has its own sample's figure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from panelsae.artifacts.benchmarking import BenchmarkNote
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.targets import Targets, find_targets
from panelsae.cells import Grid, Nesting
from panelsae.config.quality import DisclosureRule
from panelsae.prediction import Prediction
from panelsae.regions import Regions


def own_figures(inputs: BenchmarkInputs, nesting: Nesting) -> Targets:
    """The provinces'. No area is moved to them, so they can be withheld later like any figure.

    A table of the areas' estimates gives none: its provinces are only their means.
    """
    if inputs.direct_total is None or inputs.direct_total.empty:
        inputs = replace(inputs, direct_provinces=None, province_covariance=None)
    return find_targets(inputs, nesting, np.full(nesting.areas.shape, np.nan), DisclosureRule())


def own_total(inputs: BenchmarkInputs, grid: Grid, disclosure: DisclosureRule) -> Prediction:
    table = inputs.direct_total
    table = None if table is None else table[~disclosure.withholds(table)]
    covariance = grid.covariances(inputs.total_covariance, grid.values(table, "variance"))
    return Prediction.independent(grid, grid.values(table, "direct"), covariance)


def region_notes(inputs: BenchmarkInputs, nesting: Nesting) -> Iterator[BenchmarkNote]:
    if len(Regions.of(inputs.areas, nesting).table):
        reason = "This figure does not add up, so the levels of `areas.levels` get none."
        yield BenchmarkNote(code="no_regions", reason=reason)
