"""Find each area's neighbours, and report on the graph."""

from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from pydantic import ValidationError
from scipy import sparse

from panelsae.artifacts.geography import NeighbourReport
from panelsae.config.boundaries import BoundaryFile, NeighbourMethod, NeighbourSettings
from panelsae.errors import InputError, Problem, listing
from panelsae.geography import distances
from panelsae.geography.boundaries import read_boundaries
from panelsae.geography.contiguity import touching_pairs
from panelsae.geography.listed import read_listed_neighbours
from panelsae.models.graph import connected_groups, is_island, weight_matrix

_PLACE = "config, neighbours"
_MOST_PAIRS = 2_000_000
_NO_NEIGHBOURS = (
    "No neighbours were found, as there are no boundaries, no table of neighbours, "
    "and no lon and lat for every area."
)


def neighbours_from_boundaries(
    file: str | Path, code: str | None = None, **options: Any
) -> pd.DataFrame:
    """The table `area, neighbour, weight` of a boundary file, for `panelsae.fit`.

    `code` is the property with the area codes, which come back as text. `options` are `layer`,
    `crs` and the keys of the config's `neighbours`, such as method="rook" or tolerance_m=50.
    """
    reading = {key: options.pop(key) for key in ("layer", "crs") if key in options}
    try:
        source = BoundaryFile.model_validate({"file": str(file), "code": code, **reading})
        settings = NeighbourSettings.model_validate(options)
    except ValidationError as error:
        causes = (" ".join([*map(str, each["loc"]), each["msg"]]) for each in error.errors())
        raise InputError(Problem("neighbours", "; ".join(causes), "Correct the option.")) from None
    boundaries = read_boundaries(source)
    return find_neighbours(boundaries[["area"]], boundaries, settings)[0]


def find_neighbours(
    areas: pd.DataFrame, boundaries: pd.DataFrame | None, settings: NeighbourSettings
) -> tuple[pd.DataFrame, NeighbourReport]:
    """A row for each direction of each pair, with weights that are not yet row-standardised."""
    sites = _Sites(areas, boundaries)
    method = _method(sites, settings)
    weights = _weights(method, sites, settings)
    if settings.symmetric:
        weights = _with_ways_back(weights)
    joining = settings.islands == "nearest" and method != "none" and len(sites.codes) > 1
    joined = is_island(weights) & joining
    if joined.any():
        weights = weights + _links_to_nearest(method, sites, joined, settings.power)
    pairs = sparse.coo_array(weights)
    order = np.lexsort((pairs.col, pairs.row))
    table = pd.DataFrame(
        {
            "area": sites.codes[pairs.row[order]],
            "neighbour": sites.codes[pairs.col[order]],
            "weight": pairs.data[order],
        }
    )
    return table, _report(method, sites.codes, weights, joined)


class _Sites:
    """The areas in the order of their codes, with their shapes and points."""

    def __init__(self, areas: pd.DataFrame, boundaries: pd.DataFrame | None) -> None:
        indexed = areas.set_index("area").sort_index()
        self.codes = indexed.index
        self.boundaries = boundaries
        self.lon_lat = indexed.reindex(columns=["lon", "lat"]).to_numpy(dtype=float, copy=True)
        self.unplaced = np.isnan(self.lon_lat).any(axis=1)

    def shapes(self) -> NDArray[np.object_]:
        if self.boundaries is None:
            remedy = "Give `areas.boundaries`, or choose method nearest, inverse_distance or table."
            raise InputError(Problem(_PLACE, "queen and rook need boundaries.", remedy))
        geometry = self.boundaries.set_index("area")["geometry"].reindex(self.codes)
        return np.asarray(shapely.from_wkb(geometry.to_numpy()))

    def points(self) -> distances.Points:
        if not self.unplaced.any():
            return self.lon_lat
        if self.boundaries is None:
            cause = f"distances need lon and lat, which {listing(self.codes[self.unplaced])} lack."
            remedy = "Add them to the area table, or give `areas.boundaries`."
            raise InputError(Problem(_PLACE, cause, remedy))
        return np.where(self.unplaced[:, None], distances.centroids(self.shapes()), self.lon_lat)

    def matrix(self, pairs: distances.Pairs, weights: Any = 1.0) -> sparse.csr_array:
        values, size = np.ones(pairs.shape[1]) * weights, len(self.codes)
        return sparse.csr_array((values, (pairs[0], pairs[1])), shape=(size, size))


def _method(sites: _Sites, settings: NeighbourSettings) -> NeighbourMethod | Literal["none"]:
    if settings.method != "auto":
        return settings.method
    if settings.table is not None:
        return "table"
    if sites.boundaries is not None:
        return "queen"
    return "none" if sites.unplaced.any() else "nearest"


def _weights(method: str, sites: _Sites, settings: NeighbourSettings) -> sparse.csr_array:
    if settings.table is not None:
        return weight_matrix(sites.codes, read_listed_neighbours(settings.table, sites.codes))
    if method in ("queen", "rook"):
        pairs = touching_pairs(sites.shapes(), settings.tolerance_m, along_an_edge=method == "rook")
        return _with_ways_back(sites.matrix(pairs))
    if method == "nearest":
        return sites.matrix(distances.nearest_pairs(sites.points(), settings.k))
    if method == "inverse_distance":
        pairs = _pairs_in_reach(sites.points(), settings.max_distance_km or np.inf)
        return _with_ways_back(_by_inverse_distance(sites, pairs, settings.power))
    return sites.matrix(np.zeros((2, 0), dtype=np.intp))


def _pairs_in_reach(points: distances.Points, limit_km: float) -> distances.Pairs:
    if (count := distances.count_pairs_within(points, limit_km)) > _MOST_PAIRS:
        cause = f"inverse distance would link {count:,} pairs, and the limit is {_MOST_PAIRS:,}."
        raise InputError(Problem(_PLACE, cause, "Set or lower `max_distance_km`, or use nearest."))
    return distances.pairs_within(points, limit_km)


def _by_inverse_distance(sites: _Sites, pairs: distances.Pairs, power: float) -> sparse.csr_array:
    distance = distances.kilometres(sites.points(), pairs)
    if (coincide := distance < 1e-3).any():
        cause = f"these areas share a point: {listing(sites.codes[np.unique(pairs[:, coincide])])}."
        raise InputError(Problem(_PLACE, cause, "Give each its own lon and lat in the area table."))
    return sites.matrix(pairs, distance**-power)


def _links_to_nearest(
    method: str, sites: _Sites, islands: NDArray[np.bool_], power: float
) -> sparse.csr_array:
    pairs = distances.nearest_pairs(sites.points(), 1)[:, islands]
    if method == "inverse_distance":
        return _with_ways_back(_by_inverse_distance(sites, pairs, power))
    return _with_ways_back(sites.matrix(pairs))


def _with_ways_back(weights: sparse.csr_array) -> sparse.csr_array:
    """A direction that has a weight of its own keeps it."""
    return sparse.csr_array(weights + (weights.T - weights.T * weights.sign()))


def _report(
    method: NeighbourMethod | Literal["none"],
    codes: pd.Index,
    weights: sparse.csr_array,
    joined: NDArray[np.bool_],
) -> NeighbourReport:
    pairs = int((weights + weights.T).count_nonzero()) // 2
    islands = [] if method == "none" else list(codes[is_island(weights)])
    groups = [list(codes[group]) for group in connected_groups(weights)]
    notes = {
        _NO_NEIGHBOURS: method == "none",
        f"These areas have no neighbour: {listing(islands)}.": islands,
        f"These islands were joined to the nearest area: {listing(codes[joined])}.": joined.any(),
        f"The areas with neighbours form {len(groups)} unconnected groups.": len(groups) > 1,
    }
    return NeighbourReport(
        method=method,
        areas=len(codes),
        pairs=pairs,
        one_way_pairs=2 * pairs - int(weights.count_nonzero()),
        islands=islands,
        joined_islands=list(codes[joined]),
        groups=groups,
        notes=[note for note, holds in notes.items() if holds],
    )
