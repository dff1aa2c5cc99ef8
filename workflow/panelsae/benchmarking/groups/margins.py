"""The published groups, as sums of the finest; and the gaps between them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, divide
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.crossing import Gap, Margin
from panelsae.prediction import Prediction


def margin_weights(shares: Floats, margin: Margin) -> Floats:
    """Of the margin's own cells, by place and period. Where all are empty they count alike."""
    own = shares[..., list(margin.cells)]
    return divide(own, own.sum(axis=2, keepdims=True), otherwise=1 / len(margin.cells))


def summed(groups: Prediction, margin: Margin, weights: Floats) -> Prediction:
    """A weighted sum of the margin's cells in each place and period."""
    (places, periods, _), cells = weights.shape, np.array(margin.cells)
    columns = (np.arange(periods)[:, None] * len(groups.grid.axes["group"]) + cells).ravel()
    within = groups.within[:, columns[:, None], columns].reshape(
        places, periods, -1, periods, len(cells)
    )
    within = np.einsum("atg,atgs->ats", weights, np.einsum("atgsh,ash->atgs", within, weights))
    estimate = (groups.estimate[:, columns].reshape(weights.shape) * weights).sum(axis=2)
    return Prediction.independent(replace(groups.grid, groups=None), estimate, within)


def margin_figures(finest: LevelFigures, shares: Floats, margin: Margin) -> LevelFigures:
    weights = margin_weights(shares, margin)
    counts = finest.counts.reshape(shares.shape)[..., list(margin.cells)].sum(axis=2)
    denominators = summed(finest.denominators, margin, np.ones_like(weights))
    return LevelFigures(summed(finest.figures, margin, weights), denominators, counts)


def gap_table(
    finest: Prediction, shares: Floats, gaps: Sequence[Gap], margins: Mapping[Margin, Prediction]
) -> list[pd.DataFrame]:
    """For one level. The margins keep their published errors, and covary as their cells do."""
    places, periods, groups = shares.shape
    blocks = np.einsum("atgth->atgh", finest.within.reshape(places, periods, groups, periods, -1))

    def covariance(first: Margin, second: Margin) -> Floats:
        block = blocks[..., list(first.cells), :][..., list(second.cells)]
        left, right = margin_weights(shares, first), margin_weights(shares, second)
        return np.asarray(np.vecdot(left, np.matvec(block, right)))

    tables = []
    for gap in gaps:
        own, base = margins[gap.group], margins[gap.base]
        spread = np.sqrt(covariance(gap.group, gap.group) * covariance(gap.base, gap.base))
        correlation = divide(covariance(gap.group, gap.base), spread, otherwise=0.0)
        variance = own.mse + base.mse - 2 * correlation * own.se * base.se
        table = own.grid.table(
            change=own.estimate - base.estimate, se=np.sqrt(np.maximum(variance, 0))
        )
        keys = {
            "breakdown": gap.group.breakdown,
            "group": gap.group.group,
            "base_group": gap.base.group,
        }
        tables.append(
            table.rename(columns={own.grid.level: "code"}).assign(level=own.grid.level, **keys)
        )
    return tables
