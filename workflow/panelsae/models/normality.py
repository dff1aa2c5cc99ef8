"""How normal a fit's residuals are. A poverty rate depends on that far more than a mean does."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from panelsae.arrays import Floats


def normality_of(residuals: Floats) -> "pd.Series[float]":
    """`normal_fit` is Shapiro and Francia's W: the squared correlation in a normal plot."""
    count, scores = len(residuals), (residuals - residuals.mean()) / (residuals.std() or np.nan)
    expected = ndtri((np.arange(1, count + 1) - 0.375) / (count + 0.25))
    return pd.Series(
        {
            "count": count,
            "skewness": np.mean(scores**3),
            "excess_kurtosis": np.mean(scores**4) - 3,
            "normal_fit": (np.sort(scores) @ expected) ** 2 / (count * expected @ expected),
        }
    )
