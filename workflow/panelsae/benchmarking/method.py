"""Settle which method can be applied, and record where the result is not the plain case."""

from collections.abc import Iterator

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal
from panelsae.artifacts.benchmarking import BenchmarkCode, BenchmarkNote
from panelsae.benchmarking.adjusting import can_scale
from panelsae.benchmarking.denominators import Denominators
from panelsae.benchmarking.populations import swinging
from panelsae.benchmarking.targets import Targets
from panelsae.cells import Grid, Nesting
from panelsae.config.benchmark import BenchmarkLevel, BenchmarkMethod, BenchmarkSettings
from panelsae.config.survey import Kind
from panelsae.errors import InputError, Problem, listing
from panelsae.intervals import Range
from panelsae.prediction import Prediction

_PLACE = "config, benchmark"
_GIVE_DENOMINATORS = "Give them in `benchmark.denominators`, or set `benchmark: none`."
_PLACES_KEPT = 20
_NOTABLE_SCALING = 0.05
_STANDARD_ERRORS = 3.0


def default_method(level: BenchmarkLevel) -> BenchmarkMethod:
    """The total's gap is mostly the noise of the largest areas, which a ratio would hand to all."""
    return "optimal" if level == "total" else "ratio"


def choose_method(
    settings: BenchmarkSettings,
    denominators: Denominators,
    model: Floats,
    targets: Targets,
    bounds: Range,
) -> tuple[BenchmarkMethod, list[BenchmarkNote]]:
    """A method that was asked for is applied or refused; the default may give way, with a note."""
    if np.isnan(denominators.areas).all():
        if settings.method != "none" and (
            settings.method or settings.official or settings.is_loose
        ):
            cause = "the areas have no denominators, so they cannot be weighed in their provinces."
            raise InputError(Problem(_PLACE, cause, _GIVE_DENOMINATORS))
        reason = "The areas have no denominators, so they are not benchmarked and have no counts."
        return "none", [BenchmarkNote(code="no_denominators", reason=reason)]
    method = settings.method or default_method(settings.level)
    if method != "ratio" or can_scale(model, targets.figure, bounds):
        return method, []
    if settings.method:
        cause = "`ratio` cannot scale figures of which some are negative and some positive."
        raise InputError(Problem(_PLACE, cause, "Use `difference` or `optimal`."))
    reason = "The figures have both signs, so they are shifted to their provinces, not scaled."
    return "difference", [BenchmarkNote(code="ratio_undefined", reason=reason)]


def require_denominators(nesting: Nesting, sampled: Flags, denominators: Denominators) -> None:
    """Only an unsampled area may stay outside: a sampled one is part of the provincial figure."""
    if (lacking := sampled & np.isnan(denominators.areas)).any():
        cause = f"these sampled areas have no denominator: {listing(nesting.areas.names(lacking))}."
        raise InputError(Problem(_PLACE, cause, _GIVE_DENOMINATORS))


def official_notes(
    settings: BenchmarkSettings, nesting: Nesting, targets: Targets
) -> Iterator[BenchmarkNote]:
    if settings.official is not None:
        text = "The official table lacks these provinces, which take the survey's figure"
        yield from cell_note("official_gap", text, nesting.provinces, targets.survey)
        text = "The official `se` is 0 for these provinces, so their error is found from the model"
        exact = targets.official & targets.without_error
        yield from cell_note("no_official_error", text, nesting.provinces, exact)


def province_notes(
    nesting: Nesting, targets: Targets, denominators: Denominators, minimum: int
) -> Iterator[BenchmarkNote]:
    if not np.isnan(denominators.areas).all():
        text = "These provinces have no figure to agree with, so their areas keep the model's"
        lacking = np.isnan(targets.figure) & ~targets.withheld
        yield from cell_note("no_provincial_figure", text, nesting.provinces, lacking)
    text = f"These provinces have under {minimum} respondents, so their areas keep the model's"
    few = targets.withheld & (targets.n < minimum)
    yield from cell_note("few_respondents", text, nesting.provinces, few, minimum=minimum)
    text = "These provinces' figures rest on too few households, so their areas keep the model's"
    yield from cell_note("few_households", text, nesting.provinces, targets.withheld & ~few)
    smallest, largest = denominators.scale.min(), denominators.scale.max()
    text = (
        f"The areas' denominators were scaled by {smallest:.3g} to {largest:.3g}, to add up to "
        "those of these provinces"
    )
    scaled = np.abs(denominators.scale - 1) > _NOTABLE_SCALING
    yield from cell_note(
        "denominators_scaled", text, nesting.provinces, scaled, smallest=smallest, largest=largest
    )


def loose_notes(targets: Targets, published: Prediction) -> Iterator[BenchmarkNote]:
    """The model has no effect for a province, so only its own target would show a shock to one."""
    variance = np.fmax(diagonal(targets.covariance), published.mse)
    far = (targets.figure - published.estimate) ** 2 > _STANDARD_ERRORS**2 * variance
    text = (
        "The model may have missed a change in a whole province, which `level: province` with "
        "`span: period` would follow. These are over three standard errors from their own figures"
    )
    yield from cell_note("far_from_target", text, published.grid, far)


def area_notes(
    nesting: Nesting, not_in_table: Flags, outside: Flags, held: Flags, exact: Flags
) -> Iterator[BenchmarkNote]:
    text = "The table of denominators lacks these areas, which take the survey's weights"
    yield from cell_note("denominator_gap", text, nesting.areas, not_in_table)
    text = "These unsampled areas are not part of their province's figure, and keep the model's"
    yield from cell_note("outside_constraint", text, nesting.areas, outside)
    yield from cell_note("at_bound", "These areas are held at 0 or 100", nesting.areas, held)
    text = "The model gives these areas no error, so they take their smoothed sampling variance"
    yield from cell_note("no_model_error", text, nesting.areas, exact)


def swing_notes(grid: Grid, denominators: Denominators, kind: Kind) -> Iterator[BenchmarkNote]:
    """Only where a count or a total moves with the weights."""
    if denominators.source == "weights" and kind in ("rate", "total"):
        swings = swinging(grid, denominators.areas)
        text = (
            "Counts jump with the sum of the weights. Give `benchmark.populations`, or set "
            "`benchmark.smooth_denominators`. It moved by more than half within a year in these "
            "areas"
        )
        yield from cell_note("denominators_swing", text, Grid(grid.places), swings[:, None])


def cell_note(
    code: BenchmarkCode, text: str, grid: Grid, cells: Flags, **numbers: float
) -> Iterator[BenchmarkNote]:
    if names := grid.names(cells):
        yield BenchmarkNote(
            code=code,
            reason=f"{text}: {listing(names)}.",
            numbers={"count": len(names), **numbers},
            places=names[:_PLACES_KEPT],
        )
