"""The small survey as it stood a quarter earlier, after a correction, and after a split."""

from dataclasses import replace

from panelsae.artifacts.quality import SeriesBreak
from panelsae.artifacts.survey import UnitsReport
from tests.benchmarking.cases import PERIODS, SIZES, edited, make_inputs
from tests.quality.releases import release, results_of

SPLIT = SeriesBreak(period="2021Q2", areas=["2c", "2d"], provinces=[], total=False)


def until(inputs, period):
    dated = {
        name: table[table.filter(like="period").max(axis=1) <= period]
        for name, table in vars(inputs).items()
        if table is not None and "period" in table
    }
    return replace(inputs, **dated)


def corrected():
    return edited(make_inputs(), "direct", "area == '1b' and period == '2020Q3'", direct=11.0)


def split_release(folder, breaks=(SPLIT,)):
    """2d splits from 2c in the last quarter, under `keep`."""
    inputs = make_inputs(sizes={**SIZES, "2": 4}, unsampled=[("2d", each) for each in PERIODS[:5]])
    undivided = {
        name: table[table["area"] != "2d"]
        for name, table in vars(inputs).items()
        if table is not None and "area" in table
    }
    first = release(folder, until(replace(inputs, **undivided), "2021Q1"))
    units = UnitsReport(unit="panel", units=0, repeated=False, persons=[])
    results = {"jobless": replace(results_of(inputs), units=units)}
    return release(folder, inputs, first, results=results, breaks=breaks, revisions="keep")
