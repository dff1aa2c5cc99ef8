"""The features of a boundary file: their properties, and valid shapes in lon/lat."""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyogrio
import pyproj.network
import shapely
from numpy.typing import NDArray
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj.exceptions import CRSError, ProjError

from panelsae.config.boundaries import BoundaryFile
from panelsae.errors import InputError, Problem, listing, suggestion

Shapes = NDArray[np.object_]

_LON_LAT = "OGC:CRS84"
_SURFACES = (shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON)
_SAVE_AGAIN = "Save the boundaries again as GeoJSON, Shapefile or GeoPackage."
_SET_CRS = "Set `areas.boundaries.crs` to the file's coordinate system, such as EPSG:32748."
_LINKED_CRS = re.compile(rb'"crs"\s*:\s*\{[^}]*"(?:href|url)"', re.IGNORECASE)
# A long straight edge bends when it is reprojected, and would part from a vertex that lay on it.
_LONGEST_EDGE_M = 1000.0
_WIDEST_COUNTRY_DEGREES = 270


@dataclass(frozen=True)
class Features:
    """`geometry` is WKB in the file's own coordinates, None for a feature without a shape."""

    file: str
    properties: pd.DataFrame
    geometry: NDArray[np.object_]
    crs: str | None

    def shapes(self, chosen: NDArray[np.bool_]) -> Shapes:
        """The chosen features' surfaces, mended; empty where a feature has none."""
        shapes = shapely.force_2d(shapely.from_wkb(self.geometry[chosen], on_invalid="fix"))
        shapes[shapely.is_missing(shapes)] = shapely.Polygon()
        shapes = self._in_lon_lat(shapes)
        broken = ~shapely.is_valid(shapes)
        shapes[broken] = shapely.make_valid(
            shapes[broken], method="structure", keep_collapsed=False
        )
        others = ~np.isin(shapely.get_type_id(shapes), _SURFACES)
        shapes[others] = shapely.buffer(shapes[others], 0)
        return np.asarray(shapes)

    def _in_lon_lat(self, shapes: Shapes) -> Shapes:
        try:
            crs = pyproj.CRS(self.crs or _LON_LAT)
            if not crs.equals(_LON_LAT, ignore_axis_order=True):
                shapes = _reprojected(shapes, crs)
        except (CRSError, ProjError):
            cause = "its coordinate system is unknown, or cannot be turned into lon and lat."
            raise InputError(Problem(self.file, cause, _SET_CRS)) from None
        lon, lat = np.abs(shapely.get_coordinates(shapes)).T
        if not ((lon <= 360) & (lat <= 90)).all():
            cause = f"its coordinates are out of range for {crs.name}."
            raise InputError(Problem(self.file, cause, _SET_CRS))
        return _in_one_piece(shapes)


def _in_one_piece(shapes: Shapes) -> Shapes:
    """A country across the 180th meridian goes on to 181, and not round the globe to -179."""
    lon = shapely.get_coordinates(shapes)[:, 0]
    if not len(lon) or np.ptp(lon % 360) >= min(np.ptp(lon) - 1, _WIDEST_COUNTRY_DEGREES):
        return shapes
    return np.asarray(
        shapely.transform(shapes, lambda xy: np.column_stack([xy[:, 0] % 360, xy[:, 1]]))
    )


def _reprojected(shapes: Shapes, crs: pyproj.CRS) -> Shapes:
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    if crs.is_projected:
        longest = _LONGEST_EDGE_M / crs.axis_info[0].unit_conversion_factor
        mended = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
        shapes = np.asarray(shapely.segmentize(mended, longest))
    project = pyproj.Transformer.from_crs(crs, _LON_LAT, always_xy=True).transform
    return np.asarray(
        shapely.transform(shapes, lambda xy: np.column_stack(project(xy[:, 0], xy[:, 1])))
    )


def read_features(settings: BoundaryFile) -> Features:
    source = _local_source(settings)
    try:
        with warnings.catch_warnings():
            # GDAL warns of open rings and the like, which are mended here.
            warnings.simplefilter("ignore")
            layer = _layer(source, settings)
            meta, _, geometry, fields = pyogrio.raw.read(source, layer=layer, force_2d=True)
    except UnicodeDecodeError:
        cause = "its text is not in the encoding that it states, or it states none."
        remedy = "Save it as UTF-8; for a Shapefile, name the code page in its .cpg file."
        raise InputError(Problem(settings.file, cause, remedy)) from None
    except (DataSourceError, DataLayerError):
        raise InputError(Problem(settings.file, "it is damaged.", _SAVE_AGAIN)) from None
    if geometry is None or not len(geometry):
        raise InputError(Problem(settings.file, "it holds no shapes.", _SAVE_AGAIN))
    properties = pd.DataFrame(dict(zip(meta["fields"], fields, strict=True)))
    return Features(settings.file, properties, geometry, settings.crs or meta["crs"])


def _local_source(settings: BoundaryFile) -> str:
    """The file's name for GDAL, which would also open addresses and files that point to them."""
    path = Path(settings.file).absolute()
    if not path.is_file():
        remedy = "Give the path of a file on this computer."
        raise InputError(Problem(settings.file, "there is no such file.", remedy))
    with path.open("rb") as stream:
        start = stream.read(1024)
    if start.startswith(b"SQLite format 3") and path.suffix.lower() == ".gpkg":
        return str(path)
    if start.startswith(b"\x00\x00\x27\x0a") and path.suffix.lower() == ".shp":
        found = {Path(file).suffix.lower() for file in settings.side_files}
        if lacking := sorted({".shx", ".dbf"} - found):
            cause = f"the Shapefile lacks its {' and '.join(lacking)}."
            raise InputError(Problem(settings.file, cause, "Copy all its parts to one folder."))
        return str(path)
    if not start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        cause = "it is not GeoJSON, a Shapefile's .shp or a GeoPackage's .gpkg."
        raise InputError(Problem(settings.file, cause, f"Unpack it if it is packed. {_SAVE_AGAIN}"))
    if _LINKED_CRS.search(path.read_bytes()):
        cause = "its `crs` member is a link, and links are not followed."
        raise InputError(Problem(settings.file, cause, f"Remove that member. {_SET_CRS}"))
    return f"GeoJSON:{path}"


def _layer(source: str, settings: BoundaryFile) -> str | None:
    if settings.layer is None and not source.lower().endswith(".gpkg"):
        return None
    layers = [str(name) for name, kind in pyogrio.list_layers(source) if kind is not None]
    if settings.layer in layers or (settings.layer is None and len(layers) <= 1):
        return settings.layer or next(iter(layers), None)
    cause = "it has several layers."
    if settings.layer is not None:
        cause = f"it has no layer '{settings.layer}'.{suggestion(settings.layer, layers)}"
    remedy = f"Set `areas.boundaries.layer` to one of: {listing(layers)}."
    raise InputError(Problem(settings.file, cause, remedy))
