"""The error of a rate in a period in which nobody in the sample has the trait, or everybody.

A period effect then runs off to the bound, and takes the model's MSE to zero with it.
"""

import numpy as np
import pandas as pd

from panelsae.errors import listing
from panelsae.estimation.task import Task
from panelsae.periods import sorted_periods
from panelsae.survey.smoothing import effective_sizes, unanimous_variance


def with_least_errors(task: Task, predictions: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """In such a period no area is known better than the whole sample knows their common rate."""
    if task.kind != "rate":
        return predictions, []
    period = task.direct["period"]
    rates = task.direct["direct"].groupby(period)
    sizes = effective_sizes(task.direct, task.kind).groupby(period).sum()
    sizes = sizes[((rates.max() <= 0) | (rates.min() >= 100)) & (sizes > 0)]
    if sizes.empty:
        return predictions, []
    least = predictions["period"].map(unanimous_variance(sizes)).fillna(0)
    note = (
        f"Everybody in the sample gave the same answer in {listing(sorted_periods(sizes.index))}, "
        "so intervals there reach at least the exact binomial limit of the whole sample."
    )
    return predictions.assign(mse=np.maximum(predictions["mse"], least)), [note]
