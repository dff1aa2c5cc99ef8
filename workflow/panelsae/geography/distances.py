"""Neighbours by distance along the WGS 84 ellipsoid. Points are rows of (lon, lat)."""

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod
from scipy.spatial import KDTree

Points = NDArray[np.float64]
Pairs = NDArray[np.intp]

_EARTH = Geod(ellps="WGS84")
_SPARE_CANDIDATES = 8


def centroids(shapes: NDArray[np.object_]) -> Points:
    """The centre of each shape, also of one that lies on both sides of the 180th meridian."""
    west, _, east, _ = shapely.bounds(shapes).T
    split = east - west > 180
    whole = shapes.copy()
    whole[split] = shapely.transform(
        shapes[split], lambda points: np.column_stack([points[:, 0] % 360, points[:, 1]])
    )
    return shapely.get_coordinates(shapely.centroid(whole))


def kilometres(points: Points, pairs: Pairs) -> NDArray[np.float64]:
    if not pairs.size:
        return np.zeros(0)
    start, end = points[pairs[0]], points[pairs[1]]
    metres = _EARTH.inv(start[:, 0], start[:, 1], end[:, 0], end[:, 1])[2]
    return np.asarray(np.ravel(metres) / 1000, dtype=float)


def nearest_pairs(points: Points, k: int) -> Pairs:
    """Each point with its k nearest others. Of two within a millimetre, the earlier is nearer."""
    size = len(points)
    reach = min(size, k + 1 + _SPARE_CANDIDATES)
    in_space = _in_space(points)
    others = np.reshape(KDTree(in_space).query(in_space, reach)[1], (size, reach))
    own = np.broadcast_to(np.arange(size)[:, None], others.shape)
    distance = kilometres(points, np.stack([own.ravel(), others.ravel()])).reshape(own.shape)
    order = np.lexsort((others, np.where(own == others, np.inf, distance.round(6))))
    chosen = np.take_along_axis(others, order[:, : min(k, size - 1)], axis=1)
    return np.stack([np.repeat(np.arange(size), chosen.shape[1]), chosen.ravel()]).astype(np.intp)


def count_pairs_within(points: Points, limit_km: float) -> int:
    """No fewer than `pairs_within` would give, found without listing them."""
    tree = KDTree(_in_space(points))
    return (int(tree.count_neighbors(tree, limit_km)) - len(points)) // 2


def pairs_within(points: Points, limit_km: float) -> Pairs:
    """Each pair once."""
    pairs = KDTree(_in_space(points)).query_pairs(limit_km, output_type="ndarray").T
    return np.asarray(pairs[:, kilometres(points, pairs) <= limit_km], dtype=np.intp)


def _in_space(points: Points) -> NDArray[np.float64]:
    """Earth-centred coordinates in km. A chord is never longer than the way along the surface."""
    lon, lat = np.radians(points).T
    radius = _EARTH.a / 1000 / np.sqrt(1 - _EARTH.es * np.sin(lat) ** 2)
    across = radius * np.cos(lat)
    return np.column_stack(
        [across * np.cos(lon), across * np.sin(lon), radius * (1 - _EARTH.es) * np.sin(lat)]
    )
