"""One simulated survey round in sub-districts, the setting of Apriliansyah and Wulansari (2021).

The survey is designed for districts, so a sub-district gets a few census blocks or none. With one
block, or no unemployed person in its sample, its variance comes out as zero.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.special import expit, logit

from panelsae.config.boundaries import NeighbourSettings
from panelsae.config.simulation import SimulationSettings
from panelsae.errors import InputError, Problem
from panelsae.geography.neighbours import find_neighbours
from panelsae.models.graph import row_standardised, weight_matrix
from panelsae.simulation.island import as_geojson, invent_boundaries, with_centres
from panelsae.simulation.places import invent_areas
from panelsae.simulation.sakernas import as_csv

CANDIDATES = [f"x{number:02}" for number in range(1, 44)]
# The candidates that matter, with their effects on the logit of the rate.
EFFECTS = {"x19": -0.24, "x24": 0.28, "x28": -0.22}

_AREAS = 155
_FEWEST_AREAS = 20
_AREA_DEGREES = 0.07
_MEDIAN_RATE = 0.085
_SPATIAL_RHO = 0.8
_INNOVATION_SD = 0.22
_BLOCK_SD = 0.15
_MEAN_BLOCKS = 2.8
_PERSONS_A_BLOCK = 24
_SAMPLED_SHARE = 0.98


@dataclass(frozen=True)
class SubdistrictSurvey:
    """Rates are in percent. `direct` has a row for every area, empty where it has no sample."""

    auxiliary: pd.DataFrame
    direct: pd.DataFrame
    truth: pd.DataFrame


def subdistrict_files(settings: SimulationSettings) -> Iterator[tuple[str, bytes]]:
    if settings.periods not in (None, 1):
        cause = "the scenario subdistricts has one period."
        raise InputError(Problem("config, simulate.periods", cause, "Remove the key."))
    rng = np.random.default_rng(settings.seed)
    counts = [max(round(_AREAS * settings.area_scale), _FEWEST_AREAS)]
    areas, shapes = invent_areas(counts, rng), invent_boundaries(counts, rng, _AREA_DEGREES)
    boundaries = pd.DataFrame({"area": areas["area"], "geometry": shapely.to_wkb(shapes)})
    survey = simulate_subdistricts(boundaries, rng, settings.sample_scale)
    yield "areas.csv", as_csv(with_centres(areas, shapes))
    yield "areas.geojson", as_geojson(areas, shapes)
    yield "auxiliary.csv", as_csv(survey.auxiliary)
    yield "direct.csv", as_csv(survey.direct.round(4))
    yield "truth.csv", as_csv(survey.truth.round(4))


def simulate_subdistricts(
    boundaries: pd.DataFrame, rng: np.random.Generator, sample_scale: float = 1.0
) -> SubdistrictSurvey:
    """A survey of the areas in `boundaries`, which has `area` and `geometry` (WKB)."""
    codes = pd.Index(boundaries["area"], name="area")
    neighbours, _ = find_neighbours(boundaries[["area"]], boundaries, NeighbourSettings())
    candidates = _candidates(codes, rng)
    linear = logit(_MEDIAN_RATE) + (candidates[list(EFFECTS)] @ pd.Series(EFFECTS)).to_numpy()
    effects = _INNOVATION_SD * sar_effects(codes, neighbours, _SPATIAL_RHO, rng)
    rates = expit(linear + effects - effects.mean())
    labour_force = rng.lognormal(np.log(30_000), 0.3, len(codes)).round()
    direct = _direct_estimates(rates, labour_force, sample_scale, rng).set_axis(codes)
    truth = pd.DataFrame({"area": codes, "rate": 100 * rates, "denominator": labour_force})
    return SubdistrictSurvey(candidates.reset_index(), direct.reset_index(), truth)


def sar_effects(
    areas: pd.Index, neighbours: pd.DataFrame, rho: float, rng: np.random.Generator
) -> NDArray[np.float64]:
    """(I - rho W)^-1 u, for standard normal u."""
    weights = row_standardised(weight_matrix(areas, neighbours))
    spread = sparse.csc_array(sparse.eye_array(len(areas)) - rho * weights)
    return np.asarray(spsolve(spread, rng.standard_normal(len(areas))), dtype=float)


def _candidates(areas: pd.Index, rng: np.random.Generator) -> pd.DataFrame:
    """Standard scores in five correlated families, with two near twins that echo real causes."""
    families = rng.standard_normal((len(areas), 5))[:, np.arange(len(CANDIDATES)) // 9 % 5]
    values = 0.5 * families + np.sqrt(0.75) * rng.standard_normal(families.shape)
    table = pd.DataFrame(values, index=areas, columns=CANDIDATES)
    table["x35"] = 0.6 * (table["x19"] + table["x28"]) + 0.5 * table["x35"]
    table["x34"] = table["x35"] + 0.15 * table["x34"]
    return table.round(3)


def _direct_estimates(
    rates: NDArray[np.float64],
    labour_force: NDArray[np.float64],
    sample_scale: float,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Each area's sample rate, with the variance that the spread of its blocks gives."""
    expected = _MEAN_BLOCKS * sample_scale * labour_force / labour_force.mean()
    blocks = (1 + rng.poisson(np.maximum(expected - 1, 0))) * (
        rng.random(len(rates)) < _SAMPLED_SHARE
    )
    area = np.repeat(np.arange(len(rates)), blocks)
    persons = 1 + rng.poisson(_PERSONS_A_BLOCK - 1, len(area))
    in_block = rates[area] * rng.lognormal(-(_BLOCK_SD**2) / 2, _BLOCK_SD, len(area))
    unemployed = rng.binomial(persons, np.minimum(in_block, 1))
    n = np.bincount(area, persons, len(rates))
    size = np.where(n > 0, n, np.nan)
    rate = np.bincount(area, unemployed, len(rates)) / size
    squares = np.bincount(area, (unemployed - rate[area] * persons).round(9) ** 2, len(rates))
    variance = squares * blocks / np.maximum(blocks - 1, 1) / size**2
    columns = {"direct": 100 * rate, "variance": 100**2 * variance, "n": n.astype(int)}
    return pd.DataFrame({**columns, "denominator": labour_force})
