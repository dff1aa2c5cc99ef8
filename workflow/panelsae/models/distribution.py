"""`fit.distribution`: poverty, inequality and quantiles as a table."""

from collections.abc import Iterator, Sequence
from numbers import Real

import numpy as np
import pandas as pd

from panelsae.errors import InputError, Problem, raise_problems, suggestion
from panelsae.models.poverty import Incomes, Line, Statistic
from panelsae.models.request import FitRequest
from panelsae.shortfall import POVERTY_POWERS

_MEASURES = (*POVERTY_POWERS, "gini", "median")


def distribution_table(
    incomes: Incomes,
    request: FitRequest,
    cells: pd.DataFrame,
    line: Line | None,
    measures: Sequence[str] | None,
    quantiles: Sequence[float],
) -> tuple[pd.DataFrame, list[str]]:
    """For the keys in `cells`; and any notes."""
    if measures is None:
        measures = [name for name in _MEASURES if line is not None or name not in POVERTY_POWERS]
    measures = [measures] if isinstance(measures, str) else list(measures)
    raise_problems(_argument_problems(line, measures, quantiles))
    wanted = {name: Statistic("quantile" if name == "median" else name, line) for name in measures}
    wanted |= {f"quantile_{each:g}": Statistic("quantile", None, each) for each in quantiles}
    if not wanted:
        raise InputError(Problem("measures", "none is asked for", "Name one, or leave it out."))
    found, notes = incomes.predicted(list(wanted.values()), request)
    predictions = [each.prediction for each in found]
    grid = predictions[0].grid
    at = grid.locate(cells)
    table = {
        **grid.keys(at.repeat(len(wanted))),
        "measure": list(wanted) * len(at),
        "estimate": np.column_stack([each.estimate.ravel()[at] for each in predictions]).ravel(),
        "mse": np.column_stack([each.mse.ravel()[at] for each in predictions]).ravel(),
    }
    return pd.DataFrame(table), notes


def _argument_problems(
    line: Line | None, measures: Sequence[str], quantiles: Sequence[float]
) -> Iterator[Problem]:
    for name in measures:
        if name not in _MEASURES:
            cause = f"there is no measure {name!r}.{suggestion(str(name), _MEASURES)}"
            yield Problem("measures", cause, f"Choose from: {', '.join(_MEASURES)}.")
        elif name in POVERTY_POWERS and line is None:
            yield Problem("line", f"the {name} needs one", "Give a number or a table.")
    if isinstance(quantiles, Real) or not all(isinstance(p, Real) and 0 < p < 1 for p in quantiles):
        remedy = "Give a list of probabilities between 0 and 1, such as [0.1, 0.9]."
        yield Problem("quantiles", f"it is {quantiles!r}", remedy)
