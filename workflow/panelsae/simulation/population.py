"""The simulated districts: their size, their covariates and their true unemployment rates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import expit

from panelsae.periods import parse_period
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.places import invent_areas

# Persons aged 15 and over, in three age groups. Participation is by sex (men first) and age group.
AGE_LIMITS = np.array([15, 25, 60, 85])
AGE_SHARES = np.array([0.23, 0.65, 0.12])
PARTICIPATION = np.array([[0.58, 0.96, 0.62], [0.38, 0.58, 0.33]])

_ACTIVE = AGE_SHARES * PARTICIPATION.mean(axis=0)
_YOUTH_RISK = 2.4
_PERSONS_PER_BLOCK = 70_000
_QUARTERLY_GROWTH = 0.004


@dataclass(frozen=True)
class Population:
    """`persons` (aged 15 and over) and `rates` (fractions) are quarters by districts.

    `adjusted_rates` are what the rates would be without seasons.
    """

    areas: pd.DataFrame
    auxiliary: pd.DataFrame
    blocks: NDArray[np.int64]
    persons: NDArray[np.float64]
    rates: NDArray[np.float64]
    adjusted_rates: NDArray[np.float64]

    def rates_by_age(self, quarter: int) -> NDArray[np.float64]:
        """Districts by age groups. The young fare worse, and the groups average to the rate."""
        rate, youth_share = self.rates[quarter], _ACTIVE[0] / _ACTIVE.sum()
        young = _YOUTH_RISK * rate / (1 + (_YOUTH_RISK - 1) * rate)
        others = (rate - youth_share * young) / (1 - youth_share)
        return np.column_stack([young, others, others])


def draw_population(design: SurveyDesign, rng: np.random.Generator) -> Population:
    areas = invent_areas(design.districts, rng)
    blocks = np.concatenate([_allocate(design, count, rng) for count in design.districts])
    # The allocation is roughly in proportion to the population.
    persons = blocks * _PERSONS_PER_BLOCK * rng.lognormal(0, 0.25, len(areas))
    growth = (1 + _QUARTERLY_GROWTH) ** np.arange(design.quarters)
    urban, schooling, unexplained = rng.standard_normal((3, len(areas)))
    auxiliary = areas[["area"]].assign(
        urban_share=np.clip(50 + 17 * urban, 1, 100).round(1),
        schooling_years=(8.2 + 0.5 * urban + 0.9 * schooling).round(2),
        population=persons.round().astype(np.int64),
    )
    lasting = design.logit_spread * (
        np.sqrt(design.explained) * (0.8 * urban + 0.6 * schooling)
        + np.sqrt(1 - design.explained) * unexplained
    )
    logits = _intercept(design) + lasting + _movements(design, len(areas), rng)
    rates = expit(logits + _seasons(design, rng))
    return Population(areas, auxiliary, blocks, np.outer(growth, persons), rates, expit(logits))


def autoregression(
    rho: float, steps: int, series: int, rng: np.random.Generator
) -> NDArray[np.float64]:
    """Steps by series of a stationary AR(1) with unit variance."""
    values = rng.standard_normal((steps, series))
    for step in range(1, steps):
        values[step] = rho * values[step - 1] + np.sqrt(1 - rho**2) * values[step]
    return values


def _seasons(design: SurveyDesign, rng: np.random.Generator) -> NDArray[np.float64]:
    """Periods by districts. Every pattern adds up to zero over a year."""
    first, sizes = parse_period(design.first_period), design.districts
    whole, provinces, districts = (
        spread * rng.standard_normal((first.per_year, count))
        for spread, count in zip(design.seasons, (1, len(sizes), sum(sizes)), strict=True)
    )
    year = whole + np.repeat(provinces, sizes, axis=1) + districts
    return np.asarray((year - year.mean(axis=0))[np.arange(design.quarters) % first.per_year])


def _allocate(design: SurveyDesign, districts: int, rng: np.random.Generator) -> NDArray[np.int64]:
    """Block counts spread evenly over their range, so that a province's total is known."""
    fewest, most = design.blocks
    shares = (np.arange(districts) + 0.5) / districts
    return rng.permutation(fewest + (shares * (most - fewest + 1)).astype(np.int64))


def _intercept(design: SurveyDesign) -> float:
    """The logit at which the districts' expected rate is the design's."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(21)
    offsets = np.hypot(design.logit_spread, design.change_spread) * nodes

    def excess(logit: float) -> float:
        return float(np.average(expit(logit + offsets), weights=weights)) - design.mean_rate / 100

    return float(brentq(excess, -20, 20))


def _movements(design: SurveyDesign, count: int, rng: np.random.Generator) -> NDArray[np.float64]:
    own = design.change_spread * autoregression(design.change_rho, design.quarters, count, rng)
    since_shock = np.arange(1, design.quarters + 1) - design.shock_quarter
    common = np.where(since_shock >= 0, design.shock * 0.5 ** np.abs(since_shock), 0)
    return own + common[:, None]
