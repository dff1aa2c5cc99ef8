"""From the joint model to finest groups that add up to their area and agree with their province."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from panelsae.arrays import Flags, Floats, Indices, diagonal, divide
from panelsae.artifacts.groups import Finest, FinestGroups
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.benchmarking.constraint import Constrained, Constraint
from panelsae.benchmarking.groups.denominators import (
    GroupSizes,
    group_sizes,
    summed_or_shared_out,
    total_by_group,
)
from panelsae.benchmarking.groups.inputs import GroupInputs, flat
from panelsae.benchmarking.groups.raking import raked, shares_of, shifted_to, whole_numbers
from panelsae.benchmarking.groups.targets import GroupTargets, group_targets
from panelsae.benchmarking.spans import smooth_targets, smooth_transfer
from panelsae.cells import Nesting
from panelsae.intervals import BOUNDS
from panelsae.prediction import Prediction
from panelsae.totals import all_together, last_known

# A year's mean by group and each period's mean over the groups are met by turns.
_TURNS = 12
# Keeps a group of nobody among the weights, so that it still has a figure.
_TRACE = 1e-15


@dataclass(frozen=True)
class Reconciled:
    """`finest` is by level. `blocks` are the places that have the targets."""

    finest: Finest
    blocks: Nesting
    targets: GroupTargets


def reconcile(inputs: GroupInputs) -> Reconciled:
    sizes, published, link = group_sizes(inputs), inputs.ungrouped.levels, inputs.link
    nesting, whole = inputs.nesting, all_together(inputs.nesting.areas)
    blocks = whole if inputs.ungrouped.record.level == "total" else nesting
    outcome, targets = _benchmarked(inputs, sizes["area"], blocks)
    in_province = nesting.shares(flat(_weights(inputs, sizes["area"])))
    provinces = np.nan_to_num(inputs.by_group(sizes["province"].denominators.estimate))
    provinces = flat(_filled(published["province"], provinces, sizes["province"].shares))
    in_whole = whole.shares(in_province * provinces[nesting.province_of])
    summed = {
        "area": outcome.areas,
        "province": outcome.aggregated(nesting, in_province),
        "whole": outcome.aggregated(whole, in_whole),
    }
    figures: dict[str, Prediction] = {}
    for level, found in summed.items():
        estimate = found.estimate
        if level == "whole":
            # A province that is not benchmarked has moved since its areas were summed.
            parts = all_together(nesting.provinces).shares(provinces)
            estimate = (parts * np.nan_to_num(figures["province"].estimate)).sum(0, keepdims=True)
        shares, tie = sizes[level].shares, published[level].figures
        estimate = flat(shifted_to(inputs.by_group(estimate), shares, tie.estimate, link))
        figures[level] = _tied(replace(found, estimate=estimate), shares, tie)
    counts = _counts(inputs, figures, sizes)
    finest = {
        level: FinestGroups(
            LevelFigures(figures[level], each.denominators, counts[level]), each.shares
        )
        for level, each in sizes.items()
    }
    return Reconciled(finest, blocks, targets)


def _benchmarked(
    inputs: GroupInputs, sizes: GroupSizes, blocks: Nesting
) -> tuple[Constrained, GroupTargets]:
    model, link, record = inputs.fit.prediction, inputs.link, inputs.ungrouped.record
    areas = inputs.ungrouped.levels["area"].figures.estimate
    start = shifted_to(inputs.by_group(model.estimate), sizes.shares, areas, link)
    covered = (
        np.nan_to_num(inputs.by_group(sizes.denominators.estimate)) * inputs.members[..., None]
    )
    totals, weights = blocks.sum(covered), blocks.shares(covered)
    means = blocks.sum(blocks.shares(_weights(inputs, sizes)) * start)
    targets = group_targets(inputs, blocks, means, totals)
    slope = link.slope(inputs.by_group(model.estimate))
    reach = blocks.sum(weights * slope)
    wanted = _attainable(inputs, blocks, targets.figures, means, totals, reach)
    has_target = ~np.isnan(wanted)[blocks.province_of]
    estimate, missed = raked(start, sizes.shares, blocks, weights * has_target, wanted, link)
    targets = targets.without(missed)
    stated = targets.as_prediction(blocks)
    constraint = Constraint(blocks, flat(covered), stated, 0.0 * flat(totals), record.span)
    exposure = flat(divide(slope, reach[blocks.province_of], 0.0)) * (constraint.shares > 0)
    transfer = (constraint.sizes > 0)[..., None] * np.eye(model.grid.shape[1])
    if record.span == "year":
        transfer = smooth_transfer(blocks.provinces, constraint.sizes, flat(reach))
    return Constrained(model, constraint, flat(estimate), exposure, transfer), targets


def _attainable(
    inputs: GroupInputs,
    blocks: Nesting,
    targets: Floats,
    means: Floats,
    totals: Floats,
    reach: Floats,
) -> Floats:
    """The targets, moved as far as it takes for a block's groups to have the mean of its areas."""
    shares, record, link = shares_of(totals), inputs.ungrouped.record, inputs.link
    overall = (shares * means).sum(axis=2)
    if record.span == "period":
        return shifted_to(targets, shares, overall, link)
    sizes, moved = flat(totals * ~np.isnan(targets)), means
    for _ in range(_TURNS):
        smooth = smooth_targets(
            blocks.provinces,
            flat(np.nan_to_num(moved)),
            flat(targets),
            sizes,
            flat(reach),
            BOUNDS[record.kind],
        )
        moved = shifted_to(inputs.by_group(smooth), shares, overall, link)
    return moved


def _weights(inputs: GroupInputs, sizes: GroupSizes) -> Floats:
    """Each area's in its province's figure for a group."""
    nesting, areas = inputs.nesting, inputs.ungrouped.levels["area"]
    counted: Flags = inputs.members | (nesting.sum(inputs.members) == 0)[nesting.province_of]
    known = np.nan_to_num(inputs.by_group(sizes.denominators.estimate))
    return _filled(areas, known, sizes.shares) * counted[..., None]


def _filled(level: LevelFigures, known: Floats, shares: Floats) -> Floats:
    """Denominators as weights. A place that has none in a period takes its last."""
    last = np.nan_to_num(last_known(level.denominators.estimate))[..., None]
    return np.where(known.any(axis=2, keepdims=True), known, last * shares) + _TRACE * last


def _tied(groups: Prediction, shares: Floats, whole: Prediction) -> Prediction:
    """The groups' errors, where their mean's is that of `whole` and all else is as it was."""
    places, periods, count = shares.shape
    within = np.nan_to_num(groups.within)
    with_mean = np.einsum("actg,atg->act", within.reshape(places, -1, periods, count), shares)
    of_mean = np.einsum("atg,atgs->ats", shares, with_mean.reshape(places, periods, count, -1))
    slopes = with_mean @ np.linalg.pinv(of_mean, rtol=1e-12, hermitian=True)
    # An official figure can come without an error. Its groups keep their own.
    unknown = np.isnan(whole.mse)
    change = np.where(
        unknown[..., None] | unknown[:, None], 0, np.nan_to_num(whole.within) - of_mean
    )
    within += slopes @ change @ slopes.mT
    diagonal(within)[:] = np.where(
        np.isnan(groups.estimate), np.nan, np.maximum(diagonal(within), 0)
    )
    return Prediction.independent(groups.grid, groups.estimate, within)


def _counts(
    inputs: GroupInputs, figures: Mapping[str, Prediction], sizes: Mapping[str, GroupSizes]
) -> dict[str, Floats]:
    def shared_out(level: str, carried: Indices) -> Floats:
        quotas = inputs.by_group(figures[level].estimate * sizes[level].denominators.estimate / 100)
        return whole_numbers(quotas, inputs.ungrouped.levels[level].counts, carried)

    areas = shared_out("area", inputs.nesting.province_of)
    own = shared_out("province", np.arange(inputs.nesting.provinces.shape[0]))
    provinces = np.where(np.isnan(own), np.nan, summed_or_shared_out(inputs, areas, own))
    counts = {"area": areas, "province": provinces, "whole": total_by_group(inputs, provinces)}
    return {level: flat(each) for level, each in counts.items()}
