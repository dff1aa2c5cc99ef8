"""Describe a variable's distribution without disclosing anybody's value."""

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import VariableSummary
from panelsae.cleaning.expressions import is_condition

_FEWEST_PERSONS = 100


def summarise(variable: pd.Series) -> VariableSummary:
    present = variable.dropna().to_numpy(float)
    positive = present[present > 0]
    condition = is_condition(present)
    low = median = high = None
    if len(positive) >= _FEWEST_PERSONS and not condition:
        low, median, high = (_rounded(q, 2) for q in np.quantile(positive, [0.1, 0.5, 0.9]))
    return VariableSummary(
        present=len(present),
        missing=len(variable) - len(present),
        is_condition=condition,
        mean=_rounded(present.mean(), 3) if len(present) >= _FEWEST_PERSONS else None,
        low=low,
        median=median,
        high=high,
    )


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
