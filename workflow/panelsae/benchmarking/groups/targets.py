"""The figures by group that the areas of each block, a province or the total, must agree with."""

from dataclasses import dataclass, replace

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal, divide, first_known, outer, weighted
from panelsae.artifacts.cell_samples import CellSamples
from panelsae.benchmarking.groups.inputs import GroupInputs, flat
from panelsae.benchmarking.groups.raking import shares_of, shifted_to
from panelsae.cells import Nesting
from panelsae.config.quality import DisclosureRule
from panelsae.prediction import Prediction


@dataclass(frozen=True)
class GroupTargets:
    """By block, period and group. `figures` is NaN throughout a period that has no targets.

    pooled: groups too small to be published by themselves. Only their joint mean is the survey's.
    """

    figures: Floats
    covariance: Floats
    pooled: Flags
    official: Flags

    def without(self, periods: Flags) -> "GroupTargets":
        kept = ~periods[..., None]
        figures = np.where(kept, self.figures, np.nan)
        return replace(
            self, figures=figures, pooled=self.pooled & kept, official=self.official & kept
        )

    def as_prediction(self, blocks: Nesting) -> Prediction:
        figures = flat(np.where(self.pooled, np.nan, self.figures))
        return Prediction.independent(blocks.provinces, figures, self.covariance)


def group_targets(
    inputs: GroupInputs, blocks: Nesting, means: Floats, sizes: Floats
) -> GroupTargets:
    """`means` are the model's for the blocks, and `sizes` their denominators."""
    level, link = blocks.provinces.level, inputs.link
    direct = inputs.values(level, "direct", inputs.cells(level))
    stated, stated_se = (
        inputs.values(level, name, inputs.official if level == "province" else None)
        for name in ("estimate", "se")
    )
    official = ~np.isnan(stated)
    pooled, usable = _pools(inputs, blocks, official)
    pool = shares_of(inputs.surveyed(level, "denominator") * pooled)
    of_pool = shifted_to(means, pool, np.nansum(pool * direct, axis=2), link)
    figures = first_known(stated, np.where(pooled, of_pool, direct), means)
    usable &= sizes.any(axis=2) & (inputs.ungrouped.record.method != "none")
    covariance = weighted(_sampling_covariance(inputs, blocks, means), flat(~official * 1.0))
    diagonal(covariance)[:] += flat(np.where(official, stated_se**2, 0))
    unsampled = np.isnan(direct) & ~official
    return GroupTargets(figures, covariance, pooled | unsampled, official).without(~usable)


def _pools(inputs: GroupInputs, blocks: Nesting, official: Flags) -> tuple[Flags, Flags]:
    """The groups to pool; and the blocks and periods whose targets give back no small sample."""
    rule, level = inputs.disclosure, blocks.provinces.level
    samples = CellSamples.of(inputs.cells(level), blocks.provinces)
    areas = CellSamples.of(inputs.cells("area"), blocks.areas)
    pooled, usable = np.zeros_like(official), np.zeros(official.shape[:2], dtype=bool)
    for block, period in np.ndindex(*usable.shape):
        own = samples[block, period]
        pooled[block, period] = pool = _pool(own, rule, official[block, period])
        table = areas[blocks.province_of == block, period].with_one_group_for(pool)
        surveyed = own.n.any() and not own[pool].pooled(-1).fails(rule) and table.can_hide(rule)
        usable[block, period] = surveyed or official[block, period].all()
    return pooled, usable


def _pool(groups: CellSamples, rule: DisclosureRule, official: Flags) -> Flags:
    """Those that fail the rule, with the smallest others until they pass it together."""
    pool = groups.fails(rule) & ~official
    for group in np.argsort(groups.n, kind="stable"):
        if not groups[pool].pooled(-1).fails(rule):
            break
        pool[group] |= groups.n[group] > 0 and not official[group]
    return pool


def _sampling_covariance(inputs: GroupInputs, blocks: Nesting, means: Floats) -> Floats:
    """The correlations pooled over the areas, with the design's variances where it gives one."""
    level, grid = blocks.provinces.level, blocks.provinces
    size = flat(inputs.surveyed(level, "size"))
    smooth = inputs.sample.errors.covariance(
        grid, size, inputs.link.variance(flat(np.nan_to_num(means)))
    )
    design = flat(inputs.surveyed(level, "variance"))
    ratio = np.where(design > 0, divide(design, diagonal(smooth), otherwise=1.0), 1)
    return smooth * outer(np.sqrt(ratio))
