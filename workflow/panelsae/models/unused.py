"""What a call gives that its model has no use for. None of it may pass in silence."""

from collections.abc import Iterator

from panelsae.models.inputs.formula import parse_formula
from panelsae.models.request import FitRequest
from panelsae.models.specification import ModelSpecification

_DATA_COLUMNS = ("weight", "size", "trials", "panel", "variance", "multiplier")
_WITH_ERRORS = ("fay_herriot_me", "unit_ar1_me")


def unused_input(model: ModelSpecification, request: FitRequest, method: str) -> Iterator[str]:
    """Notes on a fit that has succeeded, by `method`."""
    for place, name in _unused_columns(model, request):
        yield f"{model.name} does not use the column {name} of {place}."
    if request.mse == "analytic":
        for name in ("replicates", "seed", "workers"):
            if getattr(request, name) != getattr(FitRequest, name):
                yield f'The argument {name} is used only with mse="bootstrap".'
    if request.method not in (method, FitRequest.method):
        yield f'{model.name} is fitted by {method}, so method="{request.method}" is not used.'
    scale = getattr(model, "scale", "logit")
    if getattr(model, "maximum", 1) != 1 and "logit" not in scale:
        yield f"The option maximum is not used on the {scale} scale."


def _unused_columns(model: ModelSpecification, request: FitRequest) -> Iterator[tuple[str, str]]:
    if (read := model.columns) is None:
        return
    formula, data = parse_formula(request.formula), request.data
    population = () if request.population is None else request.population.columns
    unread = {
        "data": [name for name in _DATA_COLUMNS if name not in read],
        "population": [] if "N" in read else ["N"],
    }
    if model.name not in _WITH_ERRORS:
        unread["data"] += [f"{name}_variance" for name in formula.covariates]
    if model.name == "unit_ar1_binomial" and "trials" in data:
        unread["data"].append("size")
    if getattr(model, "link", None) != "log" or "N" in population:
        unread["population"].append("weight")
    for place, table in {"data": data, "population": population}.items():
        for name in unread[place]:
            if name in table and name not in (formula.response, *formula.covariates):
                yield place, name
