"""No area is published as if it were known exactly."""

import numpy as np
import pandas as pd

from panelsae.arrays import Flags
from panelsae.config.survey import Kind
from panelsae.intervals import is_noise, typical_size
from panelsae.models.smoothing import smooth_variances
from panelsae.prediction import Prediction


def with_errors(
    prediction: Prediction, direct: pd.DataFrame, kind: Kind
) -> tuple[Prediction, Flags]:
    """Where the model's MSE is rounding noise, the cell takes its smoothed sampling variance.

    A cell without sample takes the largest. Also gives the cells that were changed.
    """
    exact = is_noise(prediction.mse, 100 if kind == "rate" else typical_size(prediction.estimate))
    if not exact.any():
        return prediction, exact
    smoothed = direct.assign(variance=smooth_variances(direct, kind))
    variance = np.nan_to_num(
        prediction.grid.values(smoothed, "variance"), nan=smoothed["variance"].max()
    )
    return prediction.with_mse(np.where(exact, variance, prediction.mse)), exact
