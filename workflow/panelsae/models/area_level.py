"""Fit an area-level model from its effect structure alone."""

from collections.abc import Callable

from panelsae.arrays import Floats
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.driver import result_of
from panelsae.models.families.area_linear import AreaModel, LinearAreas
from panelsae.models.inputs.area_data import AreaData, read_area_data
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.scales import ResponseScale, response_scale
from panelsae.models.specification import AreaLevelSpecification


def fit_area_model(
    specification: AreaLevelSpecification,
    request: FitRequest,
    structure: Callable[[Floats], EffectStructure],
) -> FitResult:
    """Fit the effect structure that `structure` builds from the periods' calendar positions."""
    areas, scale = areas_on_scale(specification, request)
    model = AreaModel(areas, structure(areas.grid.times), request.method)
    return result_of(specification.name, request, LinearAreas(model, scale))


def areas_on_scale(
    specification: AreaLevelSpecification, request: FitRequest
) -> tuple[AreaData, ResponseScale]:
    scale = response_scale(specification.scale, specification.maximum, specification.shift)
    return scale.transform(read_area_data(request, over_time=specification.over_time)), scale
