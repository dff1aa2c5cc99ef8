"""An invented island, cut into provinces and areas.

Areas are unions of the small tiles of one mosaic, so neighbours share their edges exactly.
"""

import json
from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import Delaunay, KDTree

from panelsae.arrays import Indices

Points = NDArray[np.float64]


# Open sea in the Indian Ocean, so that the map is not taken for a real place.
_CENTRE = np.array([85.0, -15.0])
_ASPECT = 1.8
_LAND_SHARE = 0.42


def invent_boundaries(
    counts: Sequence[int], rng: np.random.Generator, area_degrees: float = 0.3
) -> list[shapely.Geometry]:
    """A polygon in longitude and latitude for each area, in the order of `invent_areas`.

    `area_degrees` is the width of a typical area.
    """
    areas = sum(counts)
    tiles_per_area = int(np.clip(8000 / areas, 16, 250))
    points = _jittered_grid(areas * tiles_per_area / _LAND_SHARE, rng)
    roads = _roads(points, rng)
    land = _land(points, roads, rng)
    seats = _seats(points[land], areas, rng)
    seats = seats[_by_province(points[land][seats], np.arange(areas), counts)]
    # Growing along the roads keeps each area in one piece, and makes its border irregular.
    nearest = csgraph.dijkstra(
        roads[land][:, land], directed=False, indices=seats, min_only=True, return_predecessors=True
    )[2]
    degrees = area_degrees / np.sqrt(tiles_per_area)
    mosaic = shapely.voronoi_polygons(shapely.multipoints(points), ordered=True)
    tiles = shapely.get_parts(mosaic)[land]
    members = pd.Series(nearest).groupby(nearest).indices
    shapes = [shapely.coverage_union_all(tiles[members[seat]]) for seat in seats]
    placed = shapely.transform(shapes, lambda xy: np.round(_CENTRE + xy * degrees, 5))
    return list(shapely.orient_polygons(placed))


def with_centres(areas: pd.DataFrame, shapes: Sequence[shapely.Geometry]) -> pd.DataFrame:
    lon, lat = shapely.get_coordinates(shapely.centroid(shapes)).round(4).T
    return areas.assign(lon=lon, lat=lat)


def as_geojson(areas: pd.DataFrame, shapes: Sequence[shapely.Geometry]) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"area": area, "name": name},
            "geometry": json.loads(shapely.to_geojson(shape)),
        }
        for area, name, shape in zip(areas["area"], areas["name"], shapes, strict=True)
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, separators=(",", ":")).encode()


def _jittered_grid(count: float, rng: np.random.Generator) -> Points:
    """About `count` points, a unit apart, around the origin."""
    rows = int(np.sqrt(count / _ASPECT)) + 4
    grid = np.mgrid[: int(rows * _ASPECT), :rows].reshape(2, -1).T
    points: Points = grid - grid.mean(axis=0) + rng.uniform(-0.45, 0.45, grid.shape)
    return points


def _roads(points: Points, rng: np.random.Generator) -> sparse.csr_array:
    """A link of uneven length between each two tiles that touch."""
    starts, ends = Delaunay(points).vertex_neighbor_vertices
    origins = np.repeat(np.arange(len(points)), np.diff(starts))
    lengths = np.linalg.norm(points[origins] - points[ends], axis=1)
    # Longer links join tiles that barely touch.
    kept = (origins < ends) & (lengths < 1.6)
    costs = lengths[kept] * rng.lognormal(0, 0.5, kept.sum())
    return sparse.csr_array((costs, (origins[kept], ends[kept])), shape=(len(points),) * 2)


def _land(points: Points, roads: sparse.csr_array, rng: np.random.Generator) -> Indices:
    """The largest piece of a rough dome that stands above the sea."""
    unit = points / np.abs(points).max(axis=0)
    height = -(unit**2).sum(axis=1)
    for frequency in np.geomspace(3, 40, 30):
        angle, phase = rng.uniform(0, 2 * np.pi, 2)
        along = unit @ [_ASPECT * np.cos(angle), np.sin(angle)]
        height += 0.25 / frequency * np.sin(frequency * along + phase)
    # Tiles on the rim are unbounded, so they are always sea.
    height -= 20 * np.clip(np.abs(unit).max(axis=1) - 0.8, 0, None) ** 2
    height[(np.abs(points) > np.abs(points).max(axis=0) - 2).any(axis=1)] = height.min()
    dry = np.flatnonzero(height > np.quantile(height, 1 - _LAND_SHARE))
    piece = csgraph.connected_components(roads[dry][:, dry], directed=False)[1]
    largest: Indices = dry[piece == np.bincount(piece).argmax()]
    return largest


def _seats(points: Points, count: int, rng: np.random.Generator) -> Indices:
    """One tile for each area, spread out by a few of Lloyd's steps but not into a honeycomb."""
    seats = rng.choice(len(points), count, replace=False)
    for _ in range(3):
        owner = np.asarray(KDTree(points[seats]).query(points)[1])
        centres = pd.DataFrame(points).groupby(owner).transform("mean").to_numpy()
        distance = pd.Series(np.linalg.norm(points - centres, axis=1))
        seats = distance.groupby(owner).idxmin().to_numpy()
    return seats


def _by_province(points: Points, members: Indices, counts: Sequence[int]) -> Indices:
    """`members` in an order that makes each run of `counts` a compact province."""
    axis = np.ptp(points[members], axis=0).argmax()
    ordered: Indices = members[np.argsort(points[members, axis])]
    if len(counts) == 1:
        return ordered
    half = len(counts) // 2
    cut = sum(counts[:half])
    return np.concatenate(
        [
            _by_province(points, ordered[:cut], counts[:half]),
            _by_province(points, ordered[cut:], counts[half:]),
        ]
    )
