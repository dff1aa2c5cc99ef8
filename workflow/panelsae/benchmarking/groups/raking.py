"""Move and round a table of places, periods and groups until it has given margins."""

import numpy as np

from panelsae.arrays import Flags, Floats, Indices, divide
from panelsae.cells import Nesting
from panelsae.models.links import LinkScale

_MOST_STEPS = 400
_SETTLED, _MET = 1e-11, 1e-7
# Remainders that differ only by rounding error tie, so that every machine breaks the tie alike.
_DECIMALS = 6


def shares_of(weights: Floats) -> Floats:
    """Of each place's groups in a period; 0 where none has weight."""
    return divide(weights, weights.sum(axis=2, keepdims=True), otherwise=0.0)


def shifted_to(figures: Floats, shares: Floats, means: Floats, link: LinkScale) -> Floats:
    """Move all of a place's groups alike on the link's scale, until they have this mean."""
    eta, wanted = link.of(np.nan_to_num(figures)), np.nan_to_num(means)[..., None]
    size = _size(figures, link)

    def gap(moved: Floats) -> Floats:
        return np.asarray((shares * (wanted - moved)).sum(axis=2, keepdims=True))

    for _ in range(_MOST_STEPS):
        moved = link.mean(eta)
        if np.abs(gap(moved)).max() <= _SETTLED * size:
            break
        eta = eta + _step(gap(moved), (shares * link.slope(moved)).sum(2, keepdims=True), link)
    moved = moved + gap(moved)
    if link.name == "logit":
        moved = np.where(np.isin(wanted, (0, 100)), wanted, np.clip(moved, 0, 100))
    return np.where(np.isnan(figures + means[..., None]), np.nan, moved)


def raked(
    figures: Floats,
    shares: Floats,
    blocks: Nesting,
    weights: Floats,
    targets: Floats,
    link: LinkScale,
) -> tuple[Floats, Flags]:
    """Figures whose means are `targets` in each block and group, and stay as they are in each area.

    `weights` add up to 1 over a block's areas, or are 0 where it has no target. Also gives the
    blocks and periods in which no figures meet both; theirs are left as they were.
    """
    means, size = (shares * figures).sum(axis=2, keepdims=True), _size(figures, link)
    eta, wanted, inside = link.of(figures), np.nan_to_num(targets)[blocks.province_of], weights > 0
    for _ in range(_MOST_STEPS):
        moved = link.mean(eta)
        by_area = means - (shares * moved).sum(axis=2, keepdims=True)
        eta = eta + _step(by_area, (shares * link.slope(moved)).sum(axis=2, keepdims=True), link)
        moved = link.mean(eta)
        by_block = blocks.sum(weights * (wanted - moved))
        if max(np.abs(by_block).max(), np.abs(by_area).max()) <= _SETTLED * size:
            break
        step = _step(by_block, blocks.sum(weights * link.slope(moved)), link)
        eta = eta + step[blocks.province_of] * inside
    moved = shifted_to(moved, shares, means[..., 0], link)
    missed = np.asarray((np.abs(blocks.sum(weights * (wanted - moved))) > _MET * size).any(axis=2))
    return np.where(missed[blocks.province_of, :, None], figures, moved), missed


def whole_numbers(quotas: Floats, totals: Floats, province_of: Indices) -> Floats:
    """Round each quota up or down so that a place's groups add up to its total.

    What a group loses in one area it gains in the next, so its province's sum stays near too.
    """
    known = np.round(np.nan_to_num(quotas), _DECIMALS)
    counts = np.floor(known)
    remainders, spare = known - counts, np.nan_to_num(totals) - counts.sum(axis=2)
    owed = np.zeros((int(province_of.max()) + 1, *quotas.shape[1:]))
    for place, province in enumerate(province_of):
        claims = np.where(remainders[place] > 0, remainders[place] + owed[province], -np.inf)
        order = np.argsort(-np.round(claims, _DECIMALS), axis=1, kind="stable")
        up = np.argsort(order, axis=1) < spare[place, :, None]
        counts[place] += up
        owed[province] += remainders[place] - up
    return np.where(np.isnan(totals)[..., None], np.nan, counts)


def _size(figures: Floats, link: LinkScale) -> float:
    return 100.0 if link.name == "logit" else float(np.abs(np.nan_to_num(figures)).max())


def _step(gap: Floats, slope: Floats, link: LinkScale) -> Floats:
    """Newton's, kept short where the scale bends."""
    if link.name == "linear":
        return divide(gap, slope, otherwise=0.0)
    return divide(gap, np.maximum(slope, np.abs(gap)), otherwise=0.0)
