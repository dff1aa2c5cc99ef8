"""The least data on which a mixed model means anything."""

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.cells import CELL
from panelsae.errors import InputError, Problem
from panelsae.models.inputs.basis import Basis
from panelsae.models.inputs.columns import require_columns

_FEWEST_AREAS = 3


def too_few_areas(sampled: pd.DataFrame) -> str | None:
    """The cause, if so."""
    areas = sampled["area"].nunique()
    cause = f"too few areas have a sample: {areas}, where a model needs {_FEWEST_AREAS}"
    return cause if areas < _FEWEST_AREAS else None


def check_extent(sampled: pd.DataFrame, *, over_time: bool) -> None:
    """Raise InputError if the sampled rows cover too few areas or periods."""
    require_columns(sampled, CELL if over_time else ["area"], "data")
    if cause := too_few_areas(sampled):
        remedy = "Fit more areas together, or publish the direct estimates."
        raise InputError(Problem("data", cause, remedy))
    if over_time and sampled["period"].nunique() < 2:
        cause = "too few periods: a model over time needs three, or two with rho fixed"
        remedy = "Add periods, or choose nested_error or fay_herriot, which need only one."
        raise InputError(Problem("data", cause, remedy))


def check_variation(y: Floats, basis: Basis, response: str) -> None:
    """Raise InputError if nothing is left of y to estimate an error variance from."""
    if np.abs(basis.centre(y)[1]).max() <= 1e-11 * np.abs(y).max():
        cause = f"{response} is constant, or follows exactly from the covariates"
        raise InputError(Problem("data", cause, "Check the outcome's column and its definition."))
