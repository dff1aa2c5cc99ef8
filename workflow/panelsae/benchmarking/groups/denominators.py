"""The groups' denominators, which add up to their place's at every level."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, divide, first_known, outer
from panelsae.benchmarking.groups.composition import Shares, area_shares, fitted_to, province_shares
from panelsae.benchmarking.groups.inputs import GroupInputs, flat
from panelsae.benchmarking.groups.raking import shares_of, whole_numbers
from panelsae.crossing import OTHER
from panelsae.prediction import Prediction
from panelsae.totals import total_of


@dataclass(frozen=True)
class GroupSizes:
    """`shares` are by place, period and group, and exist also where there is no denominator."""

    denominators: Prediction
    shares: Floats


def group_sizes(inputs: GroupInputs) -> dict[str, GroupSizes]:
    """By level."""
    shares = _shares(inputs)
    if inputs.outer is not None:
        counted = {level: inputs.outer[level].figures.counted for level in shares}
    else:
        counted = _shared_out(inputs, shares)
    sizes = {}
    for level, denominators in counted.items():
        values = np.nan_to_num(inputs.by_group(denominators.estimate))
        known = values.any(axis=2, keepdims=True)
        sizes[level] = GroupSizes(
            denominators, np.where(known, shares_of(values), shares[level].shares)
        )
    return sizes


def summed_or_shared_out(inputs: GroupInputs, areas: Floats, own: Floats) -> Floats:
    """A province's groups: the sums of its areas' where these add up to it, and else its `own`."""
    members, nesting = inputs.members[..., None], inputs.nesting
    return np.where(nesting.sum(members) > 0, nesting.sum(members * np.nan_to_num(areas)), own)


def total_by_group(inputs: GroupInputs, provinces: Floats) -> Floats:
    return inputs.by_group(total_of(flat(provinces)))


def _shares(inputs: GroupInputs) -> dict[str, Shares]:
    nesting, grid = inputs.nesting, inputs.nesting.areas
    times = np.unique(grid.times)
    overlap = np.array(inputs.sample.errors.overlap)[np.abs(times[:, None] - times).astype(int)]

    def sample(level: str) -> tuple[Floats, Floats, Floats]:
        weights, sizes = (inputs.surveyed(level, name) for name in ("denominator", "size"))
        squares = divide(weights**2, sizes, otherwise=0.0).sum(axis=2)
        return weights, divide(weights.sum(axis=2) ** 2, squares, otherwise=0.0), overlap

    provinces, whole = province_shares(*sample("province")), province_shares(*sample("whole"))
    totals = np.nan_to_num(inputs.ungrouped.levels["area"].denominators.estimate)
    # Areas that are not benchmarked still share their province's denominator.
    totals *= inputs.members | (nesting.sum(inputs.members) == 0)[nesting.province_of]
    stated = _stated_shares(inputs, "province")
    if inputs.denominators is None:
        areas = area_shares(*sample("area"), nesting, provinces)
        wanted = first_known(stated, provinces.shares)
    else:
        areas = Shares(_stated_shares(inputs, "area"), np.zeros((1, 1, 1)))
        summed = nesting.sum(areas.shares * totals[..., None])
        wanted = first_known(stated, divide(summed, summed.sum(2, keepdims=True)), provinces.shares)
        provinces, whole = (Shares(each.shares, areas.errors) for each in (provinces, whole))
    return {
        "area": Shares(fitted_to(areas.shares, totals, nesting, wanted), areas.errors),
        "province": Shares(wanted, provinces.errors),
        "whole": whole,
    }


def _stated_shares(inputs: GroupInputs, level: str) -> Floats:
    """From the user's table. Those in no group number 0 there, unless it says otherwise."""
    table = inputs.denominators if level == "area" else inputs.official
    given = inputs.values(level, "denominator", table)
    is_other = np.array([OTHER in cell for cell in inputs.sample.crossing.cells])
    given = np.where(is_other, np.nan_to_num(given), given)
    return divide(given, given.sum(axis=2, keepdims=True))


def _shared_out(inputs: GroupInputs, shares: dict[str, Shares]) -> dict[str, Prediction]:
    wholes = {level: inputs.ungrouped.levels[level].denominators for level in shares}
    values = {level: shares[level].shares * wholes[level].estimate[..., None] for level in shares}
    if inputs.whole_persons:
        alone = np.arange(len(values["province"]))
        for level, carried in (("area", inputs.nesting.province_of), ("province", alone)):
            values[level] = whole_numbers(values[level], wholes[level].estimate, carried)
    values["province"] = summed_or_shared_out(inputs, values["area"], values["province"])
    values["whole"] = total_by_group(inputs, values["province"])
    groups, found = len(inputs.sample.crossing.cells), {}
    for level, whole in wholes.items():
        within = whole.within.repeat(groups, axis=1).repeat(groups, axis=2)
        within *= outer(flat(shares[level].shares))
        within += shares[level].errors * outer(whole.estimate.repeat(groups, axis=1))
        found[level] = Prediction.independent(inputs.grids[level], flat(values[level]), within)
    return found
