"""The sampling error of the denominators that the weights give.

Weights are often scaled to each place's projected population, and nothing in the records says so.
The design alone would then give a denominator an error that it cannot have. Such weights show
themselves: their sum moves far less from period to period than the design predicts.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.arrays import Flags, Floats, divide
from panelsae.config.survey import SinglePsuRule
from panelsae.intervals import is_noise
from panelsae.survey.calibration import Calibration
from panelsae.survey.domains import DomainEstimates, Domains
from panelsae.survey.pairs import pair_table
from panelsae.survey.persons import Respondents
from panelsae.survey.variance import Design, Deviations

# A level's sums are fixed where their squared wobble is under this share of the design's variance.
_FIXED = 0.01
_FEWEST_WOBBLES = 8


@dataclass(frozen=True)
class DenominatorErrors:
    """One period's relative errors, for the places of every level in turn.

    free, fixed: the denominator's, if the sum of all weights is an estimate, or is known.
    """

    persons: Floats
    persons_variance: Floats
    free: Deviations
    fixed: Deviations


def denominator_errors(
    respondents: Respondents,
    design: Design,
    domains: Domains,
    estimates: DomainEstimates,
    calibration: Calibration | None,
    rule: SinglePsuRule,
) -> DenominatorErrors:
    weight = calibration.weight if calibration else respondents.weight
    persons = domains.add_up(np.bincount(domains.cell, weight, domains.cells))
    of_persons = domains.part_totals((weight != 0).astype(float), weight, design, calibration)
    of_all, of_used = (
        parts.times(divide(np.ones_like(size), size, otherwise=0.0))
        for parts, size in (
            (of_persons, persons),
            (estimates.of_weights, estimates.columns["denominator"]),
        )
    )
    return DenominatorErrors(
        persons,
        Deviations(design, of_all, rule).variance(),
        Deviations(design, of_used, rule),
        Deviations(design, of_used - of_all, rule),
    )


def denominator_covariance(
    places: pd.DataFrame, periods: Mapping[str, DenominatorErrors], runs: Sequence[Sequence[str]]
) -> pd.DataFrame:
    """As DENOMINATOR_COVARIANCE. `places` has level and code; only the periods of a run covary."""
    fixed = _fixed_places(places["level"].to_numpy(), list(periods.values()))
    pairs = [(each, each) for each in periods]
    pairs += [pair for run in runs for pair in combinations(run, 2)]
    covariance = np.zeros((len(pairs), len(places)))
    for row, (period, other) in zip(covariance, pairs, strict=True):
        a, b = periods[period], periods[other]
        for chosen, first, second in ((fixed, a.fixed, b.fixed), (~fixed, a.free, b.free)):
            if chosen.any():
                row[chosen] = first.covariance(second)[chosen]
        # A calibrated denominator leaves only rounding, which may sum to less than zero.
        row[is_noise(row if period == other else np.abs(row), 1)] = 0
    return pair_table(places, pairs, covariance, "relative")


def _fixed_places(levels: NDArray[np.str_], periods: list[DenominatorErrors]) -> Flags:
    """Levels come from the lowest up, and fixed sums add up to fixed sums."""
    fixed = np.zeros(len(levels), dtype=bool)
    if (order := min(len(periods) - 1, 2)) == 0:
        return fixed
    persons = np.array([each.persons for each in periods])
    variances = np.array([each.persons_variance for each in periods])[order:]
    steps = np.diff(np.log(np.where(persons > 0, persons, np.nan)), order, axis=0)
    wobbles = divide(steps**2, variances)
    for level in dict.fromkeys(levels):
        own = wobbles[:, levels == level]
        own = own[~np.isnan(own)]
        is_still = len(own) >= _FEWEST_WOBBLES and np.median(own) < _FIXED
        fixed[levels == level] = fixed.any() or is_still
    return fixed
