"""Settle which method can be applied, and record where the result is not the plain case."""

from collections.abc import Iterator

import numpy as np

from panelsae.benchmarking.adjusting import Bounds, can_scale
from panelsae.benchmarking.denominators import Denominators
from panelsae.benchmarking.grid import Axes, Floats, Grid, Mask
from panelsae.benchmarking.records import BenchmarkCode, BenchmarkNote, Method
from panelsae.benchmarking.targets import Targets
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.errors import InputError, Problem, listing

_PLACE = "config, benchmark"
_GIVE_DENOMINATORS = "Give them in `benchmark.denominators`, or set `benchmark: none`."
_PLACES_KEPT = 20
_NOTABLE_SCALING = 0.05


def choose_method(
    settings: BenchmarkSettings,
    denominators: Denominators,
    model: Floats,
    targets: Targets,
    bounds: Bounds,
) -> tuple[Method, list[BenchmarkNote]]:
    """A method that was asked for is applied or refused; the default may give way, with a note."""
    if np.isnan(denominators.areas).all():
        if settings.method != "none" and (settings.method or settings.official):
            cause = "the areas have no denominators, so they cannot be weighed in their provinces."
            raise InputError(Problem(_PLACE, cause, _GIVE_DENOMINATORS))
        reason = "The areas have no denominators, so they are not benchmarked and have no counts."
        return "none", [BenchmarkNote(code="no_denominators", reason=reason)]
    method = settings.method or "ratio"
    if method != "ratio" or can_scale(model, targets.figure, bounds):
        return method, []
    if settings.method:
        cause = "`ratio` cannot scale figures of which some are negative and some positive."
        raise InputError(Problem(_PLACE, cause, "Use `difference` or `optimal`."))
    reason = "The figures have both signs, so they are shifted to their provinces, not scaled."
    return "difference", [BenchmarkNote(code="ratio_undefined", reason=reason)]


def require_denominators(grid: Grid, sampled: Mask, denominators: Denominators) -> None:
    """Only an unsampled area may stay outside: a sampled one is part of the provincial figure."""
    if (lacking := sampled & np.isnan(denominators.areas)).any():
        cause = f"these sampled areas have no denominator: {listing(grid.areas.names(lacking))}."
        raise InputError(Problem(_PLACE, cause, _GIVE_DENOMINATORS))


def check_official(
    settings: BenchmarkSettings, grid: Grid, targets: Targets
) -> Iterator[BenchmarkNote]:
    gaps = targets.survey | targets.withheld
    if settings.official is None or not gaps.any():
        return
    if settings.official_gaps == "stop":
        cause = f"has no figure for the provinces {listing(grid.provinces.names(gaps))}."
        remedy = "Add them, or set `benchmark.official_gaps: survey` to take the survey's."
        raise InputError(Problem(settings.official.file, cause, remedy))
    text = "The official table lacks these provinces, which take the survey's figure"
    yield from _note("official_gap", text, grid.provinces, targets.survey)


def province_notes(
    grid: Grid, targets: Targets, denominators: Denominators, minimum: int
) -> Iterator[BenchmarkNote]:
    if not np.isnan(denominators.areas).all():
        text = "These provinces have no figure to agree with, so their areas keep the model's"
        lacking = np.isnan(targets.figure) & ~targets.withheld
        yield from _note("no_provincial_figure", text, grid.provinces, lacking)
    text = f"These provinces have under {minimum} respondents, so their areas keep the model's"
    yield from _note("few_respondents", text, grid.provinces, targets.withheld, minimum=minimum)
    smallest, largest = denominators.scale.min(), denominators.scale.max()
    text = (
        f"The areas' denominators were scaled by {smallest:.3g} to {largest:.3g}, to add up to "
        "those of these provinces"
    )
    scaled = np.abs(denominators.scale - 1) > _NOTABLE_SCALING
    yield from _note(
        "denominators_scaled", text, grid.provinces, scaled, smallest=smallest, largest=largest
    )


def area_notes(
    grid: Grid, not_in_table: Mask, outside: Mask, held: Mask
) -> Iterator[BenchmarkNote]:
    text = "The table of denominators lacks these areas, which take the survey's weights"
    yield from _note("denominator_gap", text, grid.areas, not_in_table)
    text = "These unsampled areas are not part of their province's figure, and keep the model's"
    yield from _note("outside_constraint", text, grid.areas, outside)
    yield from _note("at_bound", "These areas are held at 0 or 100", grid.areas, held)


def _note(
    code: BenchmarkCode, text: str, axes: Axes, cells: Mask, **numbers: float
) -> Iterator[BenchmarkNote]:
    if names := axes.names(cells):
        yield BenchmarkNote(
            code=code,
            reason=f"{text}: {listing(names)}.",
            numbers={"count": len(names), **numbers},
            places=names[:_PLACES_KEPT],
        )
