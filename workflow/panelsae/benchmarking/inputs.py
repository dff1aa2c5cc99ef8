"""What benchmarking starts from, and what can be wrong with it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import first_known
from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.benchmarking.official_units import (
    mixed_denominators,
    rates_as_fractions,
    stand_in_denominators,
)
from panelsae.benchmarking.populations import other_persons
from panelsae.cells import CELL, PROVINCE_CELL, Grid, cell_listing
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.survey import Kind
from panelsae.errors import Problem, listing
from panelsae.prediction import Prediction


@dataclass(frozen=True)
class BenchmarkInputs:
    """The model's prediction, the survey stage's tables, then the user's own, once read.

    `covariance`, that of the areas' direct estimates, serves only where a province has no direct
    estimate of its own, so that one is made from its areas'.
    `outer` is the rate that this one is `within`. `whole_persons` rounds the denominators, so that
    a remainder can be counted.
    """

    areas: pd.DataFrame
    prediction: Prediction
    direct: pd.DataFrame
    direct_provinces: pd.DataFrame | None = None
    province_covariance: pd.DataFrame | None = None
    covariance: pd.DataFrame | None = None
    official: pd.DataFrame | None = None
    denominators: pd.DataFrame | None = None
    direct_total: pd.DataFrame | None = None
    total_covariance: pd.DataFrame | None = None
    outer: Benchmarked | None = None
    whole_persons: bool = False
    populations: pd.DataFrame | None = None
    denominator_covariance: pd.DataFrame | None = None


def input_problems(
    settings: BenchmarkSettings,
    kind: Kind,
    areas: pd.DataFrame,
    direct: pd.DataFrame | None,
    official: pd.DataFrame | None,
    denominators: pd.DataFrame | None,
    direct_provinces: pd.DataFrame | None = None,
    *,
    populations: pd.DataFrame | None = None,
) -> Iterator[Problem]:
    """All that can be told before a model is fitted."""
    if settings.interval == "logit" and kind != "rate":
        cause = "only a rate has a logit."
        yield Problem("config, benchmark.interval", cause, "Use symmetric or log.")
    stated = official is not None and "denominator" in official.dropna(axis=1, how="all")
    if settings.populations and stated:
        cause = "and the denominators of `official` both say what a province's population is."
        yield Problem("config, benchmark.populations", cause, "Leave one of them out.")
    if direct is None:
        return
    if kind == "total" and populations is None:
        yield from _uncounted_areas(areas, direct, denominators)
    if settings.populations and populations is not None:
        yield from other_persons(populations, direct, settings.populations.file)
        yield from _oversized_samples(populations, direct, areas, settings.populations.file)
    if settings.official and official is not None and settings.official_gaps == "stop":
        sampled = direct[CELL].merge(areas)[PROVINCE_CELL].drop_duplicates()
        given = sampled.merge(official.dropna(subset="estimate"), how="left", on=PROVINCE_CELL)
        if len(gaps := given.loc[given["estimate"].isna(), PROVINCE_CELL]):
            cause = f"has no figure for the provinces {cell_listing(gaps)}."
            remedy = "Add them, or set `benchmark.official_gaps: survey` to take the survey's."
            yield Problem(settings.official.file, cause, remedy)
    if official is not None:
        place = settings.official.file if settings.official else "the official table"
        stand_ins = stand_in_denominators(areas, direct, direct_provinces, denominators)
        yield from mixed_denominators(official, stand_ins, place)
        if kind == "rate":
            yield from rates_as_fractions(official, direct, areas, place)
    if settings.denominators and denominators is not None:
        yield from _oversized_samples(denominators, direct, areas, settings.denominators.file)


def _uncounted_areas(
    areas: pd.DataFrame, direct: pd.DataFrame, denominators: pd.DataFrame | None
) -> Iterator[Problem]:
    """A total is a mean times a denominator, and an area without sample has no weights."""
    grid = replace(Grid.of(direct), places=pd.Index(areas["area"]))
    sizes = first_known(
        grid.values(denominators, "denominator"), grid.values(direct, "denominator")
    )
    if lacking := grid.names(np.isnan(sizes)):
        cause = f"a total needs every area's denominator, and {listing(lacking)} have no sample."
        remedy = "Give `benchmark.populations` or `benchmark.denominators`, or publish the mean."
        yield Problem("config, kind", cause, remedy)


def _oversized_samples(
    populations: pd.DataFrame, direct: pd.DataFrame, areas: pd.DataFrame, file: str
) -> list[Problem]:
    """Both tables have area, period and denominator; `direct` may have `n`.

    The table may be in thousands, so it is also tried on the scale of its province's weights.
    """
    sampled = direct.reindex(columns=[*CELL, "n", "denominator"])
    cells = populations[[*CELL, "denominator"]].merge(
        sampled.rename(columns={"denominator": "weights"}), on=CELL
    )
    cells = cells.merge(areas[["area", "province"]], on="area")
    ratios = (cells["weights"] / cells["denominator"]).groupby([cells["province"], cells["period"]])
    scale = ratios.transform(lambda each: each.quantile(0.5, interpolation="lower"))
    over = cells[cells["denominator"] * scale.fillna(1).clip(lower=1) < cells["n"]]
    if over.empty:
        return []
    named = cell_listing(over[CELL])
    cause = f"the sample is larger than the population for area {named}."
    return [Problem(f"{file}, column denominator", cause, "Correct these denominators.")]
