"""How far the areas differ in the spread of their units, for which the model has one variance."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from panelsae.arrays import Floats
from panelsae.models.families.lognormal.log_sample import LogSample

_LEAST_AREAS = 5
_SIGNIFICANCE = 0.01


@dataclass(frozen=True)
class AreaSpreads:
    """`excess` is the variance of the areas' unit variances, beyond what chance gives."""

    excess: float
    is_clear: bool


def spread_between_areas(
    sample: LogSample, coefficients: Floats, least_degrees: int
) -> AreaSpreads | None:
    """Among the areas with `least_degrees` of freedom within their cells, if there are enough."""
    units = sample.units
    errors = sample.z - units.x @ coefficients
    deviations = errors - units.cell_means(errors, sample.share).ravel()[units.cell]
    counts = units.counts.ravel()[units.cell]
    squares = units.size * deviations**2 * counts / np.maximum(counts - 1, 1)
    degrees = np.maximum(units.counts - 1, 0).sum(axis=1)
    if (areas := int(np.count_nonzero(enough := degrees >= least_degrees))) < _LEAST_AREAS:
        return None
    totals = np.bincount(units.area, squares * (counts - 1) / counts, len(degrees))
    between = float(np.var(totals[enough] / degrees[enough], ddof=1))
    # A unit seen again adds little, so chance is judged as if there were only one period.
    chance = float((np.var(squares) / np.maximum(units.counts.max(axis=1)[enough] - 1, 1)).mean())
    is_clear = chance > 0 and chdtrc(areas - 1, (areas - 1) * between / chance) < _SIGNIFICANCE
    return AreaSpreads(max(between - chance, 0.0), bool(is_clear))
