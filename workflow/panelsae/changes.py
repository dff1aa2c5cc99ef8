"""Changes on the period before and on the year before."""

import numpy as np
import pandas as pd

from panelsae.cells import Grid
from panelsae.intervals import is_noise, typical_size
from panelsae.periods import parse_period
from panelsae.prediction import Prediction


def changes_of(levels: Prediction) -> pd.DataFrame:
    """The cell's keys, base_period, lag, change and se, wherever both periods exist.

    A panel in which nobody's answer changed gives a change no variance, which is not its error.
    There the two levels' errors are taken as independent.
    """
    grid = levels.grid
    columns = pd.DataFrame(grid.keys(np.arange(grid.shape[1])))
    now, base, lag = np.array(_comparisons(grid, columns), dtype=np.int64).reshape(-1, 3).T
    identity, (places, width) = np.eye(len(columns)), grid.shape
    change, variance = levels.combined(identity[now] - identity[base])
    size, apart = typical_size(levels.estimate), levels.mse[:, now] + levels.mse[:, base]
    size = np.fmax(np.maximum(size[:, now], size[:, base]), np.sqrt(apart))
    variance = np.where(is_noise(variance, size), apart, variance)
    first = np.arange(places)[:, None] * width
    return pd.DataFrame(grid.keys((first + now).ravel())).assign(
        base_period=grid.keys((first + base).ravel())["period"],
        lag=np.tile(lag, places),
        change=change.ravel(),
        se=np.sqrt(variance).ravel(),
    )


def _comparisons(grid: Grid, columns: pd.DataFrame) -> list[tuple[int, int, int]]:
    """The columns of a cell and of its base, and the calendar distance between them."""
    periods = [parse_period(label) for label in columns["period"]]
    found = []
    for lag in {1, periods[0].per_year}:
        bases = grid.locate(columns.assign(period=[str(each.shifted(-lag)) for each in periods]))
        found += [(now, int(base), lag) for now, base in enumerate(bases) if base >= 0]
    return sorted(found, key=lambda each: (each[0], each[2]))
