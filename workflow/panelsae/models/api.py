"""`panelsae.fit`, the one way in to every model."""

from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral
from typing import get_args
from warnings import warn

import pandas as pd

from panelsae.errors import Problem, UnusedInputWarning, raise_problems
from panelsae.models.catalogue import specification
from panelsae.models.request import FitRequest, Method, MseMethod
from panelsae.models.result import FitResult
from panelsae.models.specification import ModelSpecification
from panelsae.models.unused import unused_input


def fit(
    model: str | ModelSpecification,
    formula: str,
    data: pd.DataFrame,
    covariance: pd.DataFrame | None = None,
    neighbours: pd.DataFrame | None = None,
    population: pd.DataFrame | None = None,
    method: Method = "reml",
    mse: MseMethod = "analytic",
    replicates: int = 200,
    seed: int = 0,
    *,
    workers: int = 1,
) -> FitResult:
    """Fit a small-area model, and predict every area and period with its MSE.

    model: a name such as "rao_yu", or a specification with options, such as `RaoYu(rho=0.5)`.
    formula: such as "y ~ x + C(period)". Exactly this is fitted; nothing is added.
    data: `area`, `period` for a model over time, and the formula's columns. Units may have a
        `size`, a survey `weight` and a `panel`. Direct estimates have a `variance`; an empty one
        is predicted.
    covariance: `area, period, other_period, covariance`, of the direct estimates' errors.
    neighbours: the pairs of neighbouring areas, for a spatial model.
    population: the cells to predict, with their mean covariates and, optionally, `N` units.
    replicates, seed, workers: for mse="bootstrap". The result does not depend on `workers`.

    Raises InputError for input that cannot be used, and FitError for a fit that fails. Whatever
    the model has no use for draws a warning and a note.
    """
    request = FitRequest(
        formula, data, covariance, neighbours, population, method, mse, replicates, seed, workers
    )
    chosen = specification(model)
    result = fit_model(chosen, request)
    unused = list(unused_input(chosen, request, result.method))
    for note in unused:
        warn(note, UnusedInputWarning, stacklevel=2)
    return replace(result, notes=(*unused, *result.notes))


def fit_model(model: ModelSpecification, request: FitRequest) -> FitResult:
    raise_problems([*_argument_problems(request), *_table_problems(model, request)])
    return model.fit(request)


def _argument_problems(request: FitRequest) -> Iterator[Problem]:
    for name, choices in (("method", get_args(Method)), ("mse", get_args(MseMethod))):
        if (value := getattr(request, name)) not in choices:
            yield Problem(name, f"{value!r} is not known", f"Use {' or '.join(choices)}.")
    for name, least in (("replicates", 1), ("seed", 0), ("workers", 1)):
        value = getattr(request, name)
        if not isinstance(value, Integral) or int(value) < least:
            yield Problem(name, f"it is {value!r}", f"Give a whole number, {least} or more.")


def _table_problems(model: ModelSpecification, request: FitRequest) -> Iterator[Problem]:
    unused = f"the model {model.name} does not use this table"
    if request.covariance is not None and not model.uses_sampling_covariance:
        yield Problem("covariance", unused, "Leave it out, or choose a model such as rao_yu.")
    if request.neighbours is not None and not model.needs_neighbours:
        yield Problem("neighbours", unused, "Leave it out, or choose a spatial model.")
    if request.neighbours is None and model.needs_neighbours:
        cause = f"the model {model.name} needs this table"
        yield Problem("neighbours", cause, "Pass the pairs of neighbouring areas.")
