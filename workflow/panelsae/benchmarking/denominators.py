"""Each area's denominator: the user's or the survey's, scaled to its province's."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Flags, Floats, divide, first_known
from panelsae.artifacts.benchmarking import Benchmarked, DenominatorSource
from panelsae.benchmarking.counts import apportion, nearest_whole
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.official_units import SAME_UNITS
from panelsae.benchmarking.populations import share_smoother, smoothed
from panelsae.cells import Nesting
from panelsae.errors import InputError, Problem, listing


@dataclass(frozen=True)
class Denominators:
    """NaN where there is none. The `covered` areas add up to their province.

    scale: by province, the factor that was applied to its areas.
    not_in_table: the cells for which a table of the user's gave way to the survey's weights.
    from_weights, surveyed: the areas' and the provinces' cells that are sums of weights.
    smoother: for each area, what has averaged its shares over time.
    """

    areas: Floats
    covered: Flags
    provinces: Floats
    scale: Floats
    not_in_table: Flags
    source: DenominatorSource
    from_weights: Flags
    surveyed: Flags
    smoother: Floats | None = None


def find_denominators(
    inputs: BenchmarkInputs, nesting: Nesting, coverable: Flags, *, smooth: bool = False
) -> Denominators:
    """`coverable` are the cells that a provincial figure stands for, given a denominator."""
    if inputs.outer is not None:
        return _counted_by(inputs.outer, nesting)
    projected = inputs.populations is not None
    table = nesting.areas.values(
        inputs.populations if projected else inputs.denominators, "denominator"
    )
    weights = nesting.areas.values(inputs.direct, "denominator")
    smoother = share_smoother(nesting, ~np.isnan(weights)) if smooth else None
    if smoother is not None:
        weights = smoothed(nesting, weights, smoother)
    _refuse_mixed_units(nesting, table, weights)
    given = first_known(table, weights)
    covered = coverable & ~np.isnan(given)
    summed = nesting.sum(np.where(covered, given, 0))
    official = nesting.provinces.values(inputs.official, "denominator")
    survey = nesting.provinces.values(None if projected else inputs.direct_provinces, "denominator")
    provinces = first_known(official, survey, np.where(summed > 0, summed, np.nan))
    scale = divide(provinces, summed, otherwise=1.0)
    not_in_table = np.isnan(table) & ~np.isnan(weights) & (inputs.denominators is not None)
    areas = given * scale[nesting.province_of]
    if inputs.whole_persons:
        provinces = nearest_whole(provinces)
        areas = _whole_persons(nesting, areas, covered, provinces)
    return Denominators(
        areas,
        covered,
        provinces,
        scale,
        not_in_table,
        source="none" if np.isnan(areas).all() else _source(inputs, smooth=smooth),
        from_weights=np.isnan(table) & ~np.isnan(weights),
        surveyed=np.isnan(official) & ~np.isnan(survey),
        smoother=smoother,
    )


def _source(inputs: BenchmarkInputs, *, smooth: bool) -> DenominatorSource:
    if inputs.populations is not None:
        return "populations"
    if inputs.denominators is not None:
        return "table"
    return "smoothed" if smooth else "weights"


def _counted_by(outer: Benchmarked, nesting: Nesting) -> Denominators:
    """Another rate's published counts. Where it counts nobody there is no denominator."""
    areas = nesting.areas.values(outer.estimates, "count")
    provinces = nesting.provinces.values(outer.provinces, "count")
    if lacking := nesting.areas.names(np.isnan(nesting.areas.values(outer.estimates, "estimate"))):
        cause = f"the outer indicator has no figure for {listing(lacking)}."
        raise InputError(Problem("config, within", cause, "Give both the same periods."))
    if np.isnan(areas).all():
        cause = "the outer indicator has no counts, as it has no denominators."
        raise InputError(Problem("config, within", cause, "Give it `benchmark.denominators`."))
    covered = (nesting.areas.values(outer.estimates, "benchmarked") == 1) & (areas > 0)
    areas, provinces = (np.where(each > 0, each, np.nan) for each in (areas, provinces))
    scale, nowhere = np.ones_like(provinces), np.zeros_like(covered)
    return Denominators(areas, covered, provinces, scale, nowhere, "counts", nowhere, scale == 0)


def _whole_persons(nesting: Nesting, areas: Floats, covered: Flags, provinces: Floats) -> Floats:
    whole = apportion(nesting, areas, covered, provinces)
    if nobody := nesting.areas.names(whole == 0):
        cause = f"the denominator is less than one person for {listing(nobody)}."
        remedy = "Give weights or denominators in persons: nested rates are counted in persons."
        raise InputError(Problem("config, benchmark.denominators", cause, remedy))
    return whole


def _refuse_mixed_units(nesting: Nesting, table: Floats, weights: Floats) -> None:
    """Scaling mends a table's units only where the table serves the whole province."""
    both = ~np.isnan(table + weights)
    ratio = divide(
        nesting.sum(np.where(both, table, 0)),
        nesting.sum(np.where(both, weights, 0)),
        otherwise=1.0,
    )
    far = (ratio > SAME_UNITS) | (ratio < 1 / SAME_UNITS)
    if (mixed := np.isnan(table) & ~np.isnan(weights) & far[nesting.province_of]).any():
        cause = (
            f"lacks {listing(nesting.areas.names(mixed))}, and the survey's weights cannot stand "
            "in, since for the other areas they are on a different scale from the table."
        )
        remedy = "Add those areas to the table, or give it in the units of the weights."
        raise InputError(Problem("config, benchmark.denominators", cause, remedy))
