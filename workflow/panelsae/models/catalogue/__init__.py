"""Every model, found by scanning this folder. No file here may import numpy, pandas or scipy."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from types import MappingProxyType

from pydantic import ValidationError

from panelsae.errors import InputError, Problem, suggestion
from panelsae.models.specification import ModelSpecification


@cache
def specifications() -> Mapping[str, type[ModelSpecification]]:
    """Each model's name with its specification class, in alphabetical order."""
    found = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        for member in vars(import_module(module.name)).values():
            if isinstance(member, type) and issubclass(member, ModelSpecification):
                name = member.model_fields["name"]
                if not name.is_required():
                    found[name.default] = member
    return MappingProxyType(dict(sorted(found.items())))


def specification(model: str | ModelSpecification, /, **options: object) -> ModelSpecification:
    """The specification of a named model, or a copy of one with some options changed."""
    if isinstance(model, ModelSpecification):
        kind, options = type(model), {**model.model_dump(exclude_unset=True), **options}
    elif isinstance(model, str) and model in specifications():
        kind = specifications()[model]
    else:
        cause = f"there is no model {model!r}.{suggestion(str(model), specifications())}"
        raise InputError(Problem("model", cause, f"Use one of: {', '.join(specifications())}."))
    try:
        return kind.model_validate(options)
    except ValidationError as error:
        raise InputError(*_option_problems(kind, error)) from None


def _option_problems(kind: type[ModelSpecification], error: ValidationError) -> list[Problem]:
    place = f"model {kind.model_fields['name'].default}"
    causes: dict[str, list[str]] = {}
    for item in error.errors():
        causes.setdefault(str(item["loc"][0]) if item["loc"] else "", []).append(item["msg"])
    known = [option for option in kind.model_fields if option != "name"]
    problems = []
    for option, messages in causes.items():
        cause = "; or: ".join(messages)
        if option in kind.model_fields:
            remedy = f"Correct it. {kind.model_fields[option].description}"
            problems.append(Problem(f"{place}, option {option}", cause, remedy))
        elif option:
            cause = f"it has no option '{option}'.{suggestion(option, known)}"
            problems.append(Problem(place, cause, f"Its options: {', '.join(known) or 'none'}."))
        else:
            problems.append(Problem(place, cause, "Correct its options."))
    return problems
