"""Each area's denominator: the user's or the survey's, scaled to its province's."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Flags, Floats, divide, first_known
from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.benchmarking.counts import apportion, nearest_whole
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.benchmarking.official_units import SAME_UNITS
from panelsae.cells import Nesting
from panelsae.errors import InputError, Problem, listing


@dataclass(frozen=True)
class Denominators:
    """NaN where there is none. The `covered` areas add up to their province.

    scale: by province, the factor that was applied to its areas.
    not_in_table: the cells for which a table of the user's gave way to the survey's weights.
    """

    areas: Floats
    covered: Flags
    provinces: Floats
    scale: Floats
    not_in_table: Flags


def find_denominators(inputs: BenchmarkInputs, nesting: Nesting, coverable: Flags) -> Denominators:
    """`coverable` are the cells that a provincial figure stands for, given a denominator."""
    if inputs.outer is not None:
        return _counted_by(inputs.outer, nesting)
    table = nesting.areas.values(inputs.denominators, "denominator")
    weights = nesting.areas.values(inputs.direct, "denominator")
    _refuse_mixed_units(nesting, table, weights)
    given = first_known(table, weights)
    covered = coverable & ~np.isnan(given)
    summed = nesting.sum(np.where(covered, given, 0))
    provinces = first_known(
        nesting.provinces.values(inputs.official, "denominator"),
        nesting.provinces.values(inputs.direct_provinces, "denominator"),
        np.where(summed > 0, summed, np.nan),
    )
    scale = divide(provinces, summed, otherwise=1.0)
    not_in_table = np.isnan(table) & ~np.isnan(weights) & (inputs.denominators is not None)
    areas = given * scale[nesting.province_of]
    if inputs.whole_persons:
        provinces = nearest_whole(provinces)
        areas = _whole_persons(nesting, areas, covered, provinces)
    return Denominators(areas, covered, provinces, scale, not_in_table)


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
    return Denominators(areas, covered, provinces, np.ones_like(provinces), np.zeros_like(covered))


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
