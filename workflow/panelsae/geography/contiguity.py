"""Which boundaries touch, with a tolerance in metres for slivers between them."""

import numpy as np
import shapely
from numpy.typing import NDArray

Shapes = NDArray[np.object_]
Pairs = NDArray[np.intp]

_METRES_PER_DEGREE = 111_195.0


def touching_pairs(shapes: Shapes, tolerance_m: float, *, along_an_edge: bool = False) -> Pairs:
    """The positions (2 x pairs, each pair once) of shapes in lon/lat that touch or overlap."""
    first, second = pairs = _candidates(shapes, tolerance_m)
    _, south, _, north = shapely.bounds(shapes).T
    meeting = (
        np.maximum(south[first], south[second]) + np.minimum(north[first], north[second])
    ) / 2
    touching = np.zeros(len(first), dtype=bool)
    for latitude in np.unique(meeting.round()):
        band = np.flatnonzero(meeting.round() == latitude)
        members, local = np.unique(pairs[:, band], return_inverse=True)
        metric = _in_metres(shapes[members], latitude)
        test = _share_an_edge if along_an_edge else _are_near
        touching[band] = test(metric, local.reshape(2, -1), tolerance_m)
    return pairs[:, touching]


def _candidates(shapes: Shapes, tolerance_m: float) -> Pairs:
    west, south, east, north = shapely.bounds(shapes).T
    poleward = np.minimum(np.maximum(np.abs(south), np.abs(north)) + 1, 89.9)
    margin = tolerance_m / (_METRES_PER_DEGREE * np.cos(np.radians(poleward)))
    boxes = shapely.box(west - margin, south - margin, east + margin, north + margin)
    pairs = shapely.STRtree(shapes).query(boxes)
    return np.asarray(pairs[:, pairs[0] < pairs[1]], dtype=np.intp)


def _in_metres(shapes: Shapes, latitude: float) -> Shapes:
    """True to scale near `latitude`. Unlike a projection, it keeps straight edges straight."""
    scale = _METRES_PER_DEGREE * np.array([np.cos(np.radians(latitude)), 1.0])
    return np.asarray(shapely.transform(shapes, lambda points: points * scale))


def _are_near(shapes: Shapes, pairs: Pairs, tolerance: float) -> NDArray[np.bool_]:
    shapely.prepare(shapes)
    return np.asarray(shapely.dwithin(shapes[pairs[0]], shapes[pairs[1]], tolerance))


def _share_an_edge(shapes: Shapes, pairs: Pairs, tolerance: float) -> NDArray[np.bool_]:
    """Near a corner, the outline within reach of the other shape grows in step with the reach.

    So the length at one tolerance and at two extrapolates to the length that is truly shared.
    """
    near = _are_near(shapes, pairs, tolerance)
    own, other = np.hstack([pairs[:, near], pairs[::-1, near]])
    outlines = shapely.boundary(shapes)[own]
    exact, once, twice = (
        shapely.length(shapely.intersection(outlines, reach[other]))
        for reach in (shapes, *(shapely.buffer(shapes, step * tolerance) for step in (1, 2)))
    )
    # Corners that overlap by a sliver put a few tolerances of outline inside each other.
    shared = np.maximum(exact, 2 * once - twice) > 4 * tolerance
    near[near] = shared.reshape(2, -1).any(axis=0)
    return near
