"""Areas laid out on paper: shapes or points in millimetres, ready to be coloured."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import shapely

from panelsae.documents.charts.canvas import WIDTH

HALF_WIDTH = (WIDTH - 8) / 2
# Finer detail than this, in millimetres, does not show in print.
_DETAIL = 0.1


@dataclass(frozen=True)
class MapLayout:
    """`shapes` is indexed by area. `borders` outline the provinces, on boundaries alone."""

    shapes: pd.Series
    borders: list[shapely.Geometry]
    width: float
    height: float
    form: Literal["boundaries", "dots", "tiles"] = "boundaries"

    @property
    def is_points(self) -> bool:
        return self.form == "dots"


def lay_out(
    areas: pd.DataFrame, boundaries: pd.DataFrame | None, detail: float = _DETAIL
) -> MapLayout | None:
    """From boundaries, else from lon and lat; None without either. A tall map gets half a page."""
    areas = areas.set_index("area")
    if boundaries is not None:
        wkb = boundaries.set_index("area")["geometry"].reindex(areas.index).dropna()
        shapes, margin = pd.Series(shapely.from_wkb(wkb.to_numpy()), wkb.index), 1.0
    elif {"lon", "lat"} <= set(areas):
        located = areas[["lon", "lat"]].dropna()
        shapes, margin = pd.Series(shapely.points(located.to_numpy()), located.index), 8.0
    else:
        return None
    if shapes.empty or (boundaries is None and len(shapes) < 2):
        return None
    placed, width, height = _on_paper(_projected(shapes.to_numpy()), margin)
    if boundaries is None:
        return MapLayout(pd.Series(_apart(placed), shapes.index), [], width, height, "dots")
    simple = pd.Series(shapely.simplify(placed, detail), shapes.index)
    provinces = simple.groupby(areas["province"])
    borders = [_outline(group.to_numpy(), detail) for _, group in provinces]
    return MapLayout(simple, borders, width, height)


def _projected(shapes: np.ndarray) -> np.ndarray:
    """Equirectangular, true at the middle latitude, and whole across the 180th meridian."""
    lon, lat = shapely.get_coordinates(shapes).T
    wraps = np.ptp(lon % 360) < np.ptp(lon) - 1
    squeeze = np.cos(np.radians((lat.min() + lat.max()) / 2))

    def project(points: np.ndarray) -> np.ndarray:
        return np.column_stack(
            [(points[:, 0] % 360 if wraps else points[:, 0]) * squeeze, points[:, 1]]
        )

    return shapely.transform(shapes, project)


def _on_paper(shapes: np.ndarray, margin: float) -> tuple[np.ndarray, float, float]:
    west, south, east, north = shapely.total_bounds(shapes)
    across, up = max(east - west, 1e-9), max(north - south, 1e-9)
    scale, width = max(
        (min((width - 2 * margin) / across, (height - 2 * margin) / up), width)
        for width, height in ((WIDTH, 94), (HALF_WIDTH, 190))
    )
    offset = np.array([(width - scale * across) / 2, margin])
    placed = shapely.transform(shapes, lambda points: (points - (west, south)) * scale + offset)
    return placed, width, up * scale + 2 * margin


def dot_diameter(dots: int) -> float:
    return float(np.interp(dots, [40, 200, 2000], [3.6, 2.4, 1.0]))


def _apart(points: np.ndarray) -> np.ndarray:
    """Push overlapping dots away from each other, so that none hides another."""
    least, places = dot_diameter(len(points)) + 0.2, shapely.get_coordinates(points)
    # A nudge in a different direction for each gives dots on one spot a way to part.
    turn = np.arange(len(points)) * 2.4
    places += 0.01 * np.column_stack([np.cos(turn), np.sin(turn)])
    for _ in range(12):
        dots = np.asarray(shapely.points(places))
        one, other = shapely.STRtree(dots).query(dots, "dwithin", least)
        gaps = places[one] - places[other]
        lengths = np.hypot(*gaps.T)[:, None]
        push = np.zeros_like(places)
        np.add.at(push, one, gaps / np.maximum(lengths, 1e-9) * (least - lengths) / 2)
        places += push.clip(-least / 8, least / 8)
    return np.asarray(shapely.points(places))


def _outline(shapes: np.ndarray, detail: float) -> shapely.Geometry:
    """Grown and shrunk again, which closes the slivers between edges that do not quite match."""
    grown = shapely.union_all(shapely.buffer(shapes, 2 * detail, quad_segs=1))
    return grown.buffer(-2 * detail, quad_segs=1).simplify(detail / 2)


def hatching(shapes: np.ndarray, spacing: float) -> np.ndarray:
    """Slanted lines within the shapes, as rows of x0, y0, x1, y1. A PDF pattern would blur."""
    region = shapely.union_all(shapely.make_valid(shapes))
    if region.is_empty:
        return np.empty((0, 4))
    west, south, east, north = region.bounds
    starts = np.arange(west - (north - south), east, spacing)
    lines = [[(x, south), (x + north - south, north)] for x in starts]
    pieces = shapely.get_parts(shapely.intersection(shapely.multilinestrings(lines), region))
    pieces = pieces[shapely.length(pieces) > 0]
    ends = (shapely.get_coordinates(shapely.get_point(pieces, end)) for end in (0, -1))
    return np.hstack(list(ends))
