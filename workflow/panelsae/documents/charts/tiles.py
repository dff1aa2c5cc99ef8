"""Points along a strip, such as the towns of a long country, as tiles with room for their names."""

import math

import numpy as np
import pandas as pd
import shapely

from panelsae.documents.charts.canvas import WIDTH
from panelsae.documents.charts.geometry import MapLayout

# Height over width, between which a map of dots fills its frame.
_USABLE = (0.2, 1.5)
_FEWEST, _MOST = 5, 52
_COLUMNS, _ROWS = 8, 9
_TILE = (29.0, 10.3)
_GAP = 0.5
# Slots for each tile. The empty ones keep the outline of the country.
_ROOM = 1.7


def in_usable_shape(layout: MapLayout | None) -> MapLayout | None:
    """Boundaries stay as they are, and so do points that are many, or well spread."""
    if layout is None or not layout.is_points or not _FEWEST <= len(layout.shapes) <= _MOST:
        return layout
    points = shapely.get_coordinates(layout.shapes.to_numpy())
    across, up = np.ptp(points, axis=0)
    if _USABLE[0] * across <= up <= _USABLE[1] * across:
        return layout
    slots = _slots(points, tall=up > across)
    columns, rows = slots.max(axis=0) + 1
    size = np.array([min(_TILE[0], WIDTH / columns), _TILE[1]])
    corners = slots * size + ((WIDTH - columns * size[0]) / 2, 0)
    (west, south), (east, north) = (corners + _GAP).T, (corners + size - _GAP).T
    tiles = pd.Series(shapely.box(west, south, east, north), layout.shapes.index)
    return MapLayout(tiles, [], WIDTH, rows * size[1], "tiles")


def _slots(points: np.ndarray, *, tall: bool) -> np.ndarray:
    """The column and row of each point, by the assignment that moves the points least."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    along = min(len(points), _ROWS if tall else _COLUMNS)
    athwart = min(math.ceil(_ROOM * len(points) / along), _COLUMNS if tall else _ROWS)
    shape = np.array((athwart, along) if tall else (along, athwart))
    # Halfway to its rank, which opens up clusters and closes empty stretches.
    spread = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    ranks = points.argsort(axis=0, kind="stable").argsort(axis=0) / (len(points) - 1)
    wanted = (spread + ranks) / 2 * (shape - 1)
    grid = np.indices(tuple(shape)).reshape(2, -1).T
    _, taken = linear_sum_assignment(((wanted[:, None] - grid) ** 2).sum(axis=2))
    return np.column_stack([np.unique(each, return_inverse=True)[1] for each in grid[taken].T])
