"""Direct estimates of the Gini coefficient and of quantiles, by linearisation (Deville 1999).

Each respondent gets the domain's figure plus their influence on it. The weighted mean of those
values is the figure, and has its variance under any design.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from panelsae.arrays import Floats, Indices
from panelsae.config.survey import Measure
from panelsae.intervals import Z95
from panelsae.survey.domains import DomainEstimates
from panelsae.survey.persons import Respondents

MeanEstimator = Callable[[Floats], DomainEstimates]
_ROUNDING = 1e-12
# With fewer households from a quantile outwards, it is the income of one that others can name.
_FEWEST_IN_A_TAIL = 3


def estimate_inequality(
    measure: Measure,
    respondents: Respondents,
    weight: Floats,
    domain: Indices,
    mean_of: MeanEstimator,
    variance_of: Callable[[DomainEstimates], Floats],
) -> DomainEstimates:
    """`weight` is the calibrated one, and `mean_of` estimates each domain's mean of any values."""
    y, domains = respondents.y, list(_ranked(respondents, domain))
    values, telling = np.zeros((2, len(y)))
    exposed = []
    if measure.kind == "gini":
        telling = np.maximum(y, 0)
        for own in domains:
            values[own] = _gini_values(telling[own], weight[own])
    else:
        probability, below = measure.probability or 0.5, np.zeros(len(y))
        for own in domains:
            values[own] = found = _quantile(y[own], weight[own], probability)
            below[own] = y[own] <= found
            # A quantile tells of one household where that one is most of the shorter tail.
            telling[own] = below[own] if probability <= 0.5 else y[own] >= found
            tails = (
                respondents.household[own[side]] for side in (y[own] <= found, y[own] >= found)
            )
            if min(len(np.unique(tail)) for tail in tails) < _FEWEST_IN_A_TAIL:
                exposed.append(domain[own[0]])
        shares = mean_of(below)
        share, reach = shares.columns["direct"], Z95 * np.sqrt(variance_of(shares))
        for own in domains:
            at = domain[own[0]]
            slope = _woodruff_slope(y[own], weight[own], share[at], reach[at])
            values[own] -= slope * (below[own] - share[at])
    estimates, dominance = mean_of(values), mean_of(telling).columns["dominance"]
    dominance[exposed] = 1
    # Equal values here mean a heap of incomes or a single household, not a figure without error.
    own_columns = {"dominance": dominance, "unanimous": np.zeros(len(dominance), bool)}
    return replace(estimates, columns=estimates.columns | own_columns)


def _ranked(respondents: Respondents, domain: Indices) -> Iterator[Indices]:
    """Each domain's respondents, from the lowest income to the highest."""
    used = respondents.rows
    order = used[np.lexsort([respondents.y[used], domain[used]])]
    yield from np.split(order, np.flatnonzero(np.diff(domain[order])) + 1)


def _gini_values(y: Floats, weight: Floats) -> Floats:
    """The Gini coefficient is E[max(y, y')] / E[y] - 1, for two persons drawn at random."""
    if not weight.sum() > 0 or not (mean := (share := weight / weight.sum()) @ y) > 0:
        return np.zeros(len(y))
    larger = y * np.cumsum(share) + mean - np.cumsum(share * y)
    gini = max(share @ larger / mean - 1, 0)
    return np.asarray(gini + (2 * larger - (gini + 1) * (y + mean)) / mean)


def _quantile(y: Floats, weight: Floats, probability: float) -> float:
    """The lowest income with that share at or below it."""
    reached = np.cumsum(weight) >= (probability - _ROUNDING) * weight.sum()
    return float(y[reached.argmax()])


def _woodruff_slope(y: Floats, weight: Floats, share: float, reach: float) -> float:
    """How fast the quantile rises with its probability, over the 95% interval of `share`."""
    low, high = max(share - reach, 0), min(share + reach, 1)
    if not high > low:
        return 0.0
    return (_quantile(y, weight, high) - _quantile(y, weight, low)) / (high - low)
