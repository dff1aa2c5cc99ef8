"""Each group's share of its area's denominator. Arrays are places by periods by groups.

An area's own sample is too thin for that, and can lack a group altogether. So an area has its
province's shares, plus a lasting difference that is estimated from all periods and shrunk.
"""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, divide, first_known, nearest_covariance, outer
from panelsae.benchmarking.groups.raking import shares_of
from panelsae.cells import Nesting

# Of a typical area's sampling variance: areas are never taken as known to be alike.
_LEAST_DIFFERENCE = 0.1
_LEAST_SHARE_OF_PROVINCE = 0.05
_MOST_STEPS, _SETTLED = 500, 1e-13


@dataclass(frozen=True)
class Shares:
    """`errors` is each place's covariance over its cells."""

    shares: Floats
    errors: Floats


def province_shares(weights: Floats, sizes: Floats, overlap: Floats) -> Shares:
    """The survey's. A period without sample has the province's usual shares, or else the total's.

    sizes: the effective sample, by province and period. overlap: between each pair of periods.
    """
    choices = [weights, weights.sum(axis=1, keepdims=True), weights.sum(axis=(0, 1), keepdims=True)]
    shares = first_known(*(divide(each, each.sum(axis=2, keepdims=True)) for each in choices))
    sizes = np.where(sizes > 0, sizes, np.maximum(sizes.mean(axis=1, keepdims=True), 1))
    return Shares(shares, _crossed(overlap * outer(sizes**-0.5), _multinomial(shares.mean(axis=1))))


def area_shares(
    weights: Floats, sizes: Floats, overlap: Floats, nesting: Nesting, provinces: Shares
) -> Shares:
    """`weights` are the sample's sums, with 0 for an empty cell."""
    common = provinces.shares[nesting.province_of]
    usual, by_period = common.mean(axis=1), divide(sizes, sizes.sum(axis=1, keepdims=True), 0.0)
    difference = np.vecmat(by_period, shares_of(weights) - common)
    roots = divide(by_period, np.sqrt(sizes), otherwise=0.0)
    noise = np.vecdot(roots @ overlap, roots)[:, None, None] * _multinomial(usual)
    seen = np.asarray(sizes.any(axis=1))
    # Weights that level off, so that an area of a few respondents cannot dominate.
    traces = np.einsum("agg->a", noise[seen])
    trust = 1 / (traces + np.median(traces) + 1e-12) ** 2
    typical = np.average(noise[seen], axis=0, weights=trust)
    observed = np.average(outer(difference[seen]), axis=0, weights=trust)
    between = nearest_covariance(observed - typical) + _LEAST_DIFFERENCE * typical
    gain = between @ np.linalg.pinv(between + noise, rtol=1e-10, hermitian=True)
    gain *= seen[:, None, None]
    relative = 1 + divide(np.matvec(gain, difference), usual, otherwise=0.0)
    shares = shares_of(common * np.maximum(relative, _LEAST_SHARE_OF_PROVINCE)[:, None])
    # The only area of a province has that province's shares.
    alone = np.bincount(nesting.province_of)[nesting.province_of] == 1
    left = (between - gain @ between) * outer((usual > 0) * ~alone[:, None] * 1.0)
    lasting = _crossed(np.ones((len(left), *overlap.shape)), left)
    return Shares(shares, lasting + provinces.errors[nesting.province_of])


def fitted_to(shares: Floats, totals: Floats, nesting: Nesting, wanted: Floats) -> Floats:
    """Shares with which the areas' `totals` give each province the `wanted` shares."""
    for _ in range(_MOST_STEPS):
        found = shares_of(nesting.sum(shares * totals[..., None]))
        factors = divide(wanted, found, otherwise=1.0)
        if np.abs(factors - 1).max() < _SETTLED:
            break
        shares = shares_of(shares * factors[nesting.province_of])
    return shares


def _multinomial(shares: Floats) -> Floats:
    return shares[..., None] * np.eye(shares.shape[-1]) - outer(shares)


def _crossed(over_time: Floats, over_groups: Floats) -> Floats:
    cells = over_time.shape[1] * over_groups.shape[1]
    crossed: Floats = np.einsum("ats,agh->atgsh", over_time, over_groups)
    return crossed.reshape(-1, cells, cells)
