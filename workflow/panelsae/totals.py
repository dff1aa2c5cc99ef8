"""All provinces together, from the provinces' figures."""

from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, divide, weighted
from panelsae.cells import Grid, Nesting
from panelsae.prediction import Prediction

# The code of the one place at the level `whole`.
WHOLE = "all"


def all_together(grid: Grid) -> Nesting:
    """Every place of the grid within the one place `WHOLE`."""
    whole = replace(grid, places=pd.Index([WHOLE]), level="whole")
    return Nesting(grid, whole, np.zeros(grid.shape[0], dtype=np.intp))


def last_known(values: Floats) -> Floats:
    """Fill a place's gaps from the period before, or failing that from the one after."""
    return pd.DataFrame(values).ffill(axis=1).bfill(axis=1).to_numpy(float)


def total_of(values: Floats) -> Floats:
    """The sum over the provinces that ever have a value; NaN in a period when one lacks it."""
    ever = ~np.isnan(values).all(axis=1)
    total: Floats = (values[ever] if ever.any() else values).sum(axis=0, keepdims=True)
    return total


def overall(provinces: Prediction, denominators: Floats) -> Prediction:
    """The provinces' weighted mean, as one place. Their errors are taken as independent.

    A province that never has a denominator stays outside, as such an area does.
    """
    grid = all_together(provinces.grid).provinces
    weights = np.nan_to_num(last_known(denominators))
    if len(weights) == 1:
        return replace(provinces, grid=grid)
    shares = divide(weights, weights.sum(axis=0))
    figure = np.where(shares == 0, 0, shares * provinces.estimate).sum(axis=0, keepdims=True)
    within = weighted(provinces.within, shares).sum(axis=0, keepdims=True)
    return Prediction.independent(grid, figure, within)
