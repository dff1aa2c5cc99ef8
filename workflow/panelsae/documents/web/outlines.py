"""The map as SVG paths, in whole hundredths of the bulletin's millimetres."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from panelsae.documents.charts.geometry import MapLayout, dot_diameter, lay_out
from panelsae.documents.charts.tiles import in_usable_shape

_SCALE = 100
# Finer than in print, as a reader can enlarge one province; coarser where that takes too much.
_DETAILS = (0.02, 0.05, 0.1, 0.2)
_MOST_POINTS = 120_000


def outlines_of(areas: pd.DataFrame, boundaries: pd.DataFrame | None) -> dict[str, Any] | None:
    """Each area's path and box, as left, top, right, bottom. None where there is no map."""
    for detail in _DETAILS:
        layout = lay_out(areas, boundaries, detail)
        if layout is None:
            return None
        if shapely.get_num_coordinates(layout.shapes.to_numpy()).sum() <= _MOST_POINTS:
            break
    assert layout is not None
    tiles = in_usable_shape(layout)
    return _drawing(layout) | {"tiles": _drawing(tiles) if tiles and tiles is not layout else None}


def _drawing(layout: MapLayout) -> dict[str, Any]:
    height = layout.height

    def on_screen(shapes: Any) -> np.ndarray:
        placed = shapely.transform(shapes, lambda xy: (xy * (1, -1) + (0, height)) * _SCALE)
        return np.asarray(shapely.transform(placed, np.round))

    shapes = on_screen(layout.shapes.to_numpy())
    return {
        "areas": {
            area: {"box": shapely.bounds(shape).astype(int).tolist(), "path": _path(shape)}
            for area, shape in zip(layout.shapes.index, shapes, strict=True)
            if not shape.is_empty
        },
        "borders": "".join(map(_path, on_screen(layout.borders))) if layout.borders else "",
        "dot": round(dot_diameter(len(shapes)) * _SCALE / 2) if layout.is_points else None,
    }


def _path(shape: shapely.Geometry) -> str:
    """Steps from point to point, which are shorter than the points. A point has no path."""
    rings = []
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        points = shapely.get_coordinates(ring).astype(int)[:-1]
        steps = np.diff(points, axis=0)
        moves = " ".join(map(str, steps[steps.any(axis=1)].ravel().tolist()))
        if moves:
            rings.append(f"M{points[0, 0]} {points[0, 1]}l{moves}z")
    return "".join(rings)
