"""Boundaries, and who is whose neighbour."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from panelsae.config.base import ProjectFile, Settings
from panelsae.config.tables import TableFile

NeighbourMethod = Literal["queen", "rook", "inverse_distance", "nearest", "table"]

_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
_METHODS_OF_KEY = {
    "tolerance_m": ("auto", "queen", "rook"),
    "k": ("auto", "nearest"),
    "power": ("inverse_distance",),
    "max_distance_km": ("inverse_distance",),
    "table": ("auto", "table"),
}


class BoundaryFile(Settings):
    """A path, or a mapping with `file`."""

    shorthand = "file"

    file: ProjectFile = Field(
        description="GeoJSON, Shapefile (the .shp, with its side files beside it) or GeoPackage, "
        "in any coordinate system. Several features with one code are dissolved into one area."
    )
    layer: str | None = Field(
        default=None, description="The GeoPackage's layer. Default: its only layer of shapes."
    )
    code: str | None = Field(
        default=None,
        description="The property that holds the area code. "
        "Default: the one whose values match the area table's codes.",
    )
    crs: str | None = Field(
        default=None,
        description="The coordinate system, such as EPSG:32748, where the file states none or a "
        "wrong one.",
    )
    extra_features: Literal["error", "ignore"] = Field(
        default="error",
        description="What to do with features whose code is not in the area table. Set `ignore` "
        "to use a national file for one province. An area without a feature is always an error.",
    )

    @property
    def side_files(self) -> list[ProjectFile]:
        """The other parts of a Shapefile that lie beside it, which are sources as much as it is."""
        path = Path(self.file)
        if path.suffix.lower() != ".shp":
            return []
        beside = sorted(path.parent.iterdir()) if path.parent.is_dir() else []
        return [
            ProjectFile(file)
            for file in beside
            if file.stem == path.stem and file.suffix.lower() in _SHAPEFILE_PARTS
        ]


class NeighbourSettings(Settings):
    """Which areas count as neighbours, for spatial models and Moran's I. A method, or a mapping."""

    shorthand = "method"

    method: Literal["auto"] | NeighbourMethod = Field(
        default="auto",
        description="queen: boundaries that touch. rook: boundaries that share an edge. "
        "inverse_distance and nearest: between lon and lat of the area table, else between "
        "centroids. table: as listed. auto: table if one is given, else queen if there are "
        "boundaries, else nearest if every area has lon and lat, else no neighbours.",
    )
    tolerance_m: float = Field(
        default=1.0,
        ge=0,
        description="queen and rook: boundaries within this many metres touch. Raise it where "
        "simplified boundaries leave slivers between areas.",
    )
    k: int = Field(default=5, ge=1, description="nearest: how many neighbours each area has.")
    power: float = Field(
        default=1.0, gt=0, le=10, description="inverse_distance: a weight is 1 / distance^power."
    )
    max_distance_km: float | None = Field(
        default=None,
        gt=0,
        description="inverse_distance: areas further apart are not neighbours. Default: no limit.",
    )
    table: TableFile | None = Field(
        default=None,
        description="Columns area, neighbour and optionally weight, a row for each direction. "
        "List an island with an empty neighbour.",
    )
    symmetric: bool = Field(
        default=False,
        description="Add the way back to every pair that holds in one direction only, as under "
        "nearest or in a table that lists each pair once.",
    )
    islands: Literal["keep", "nearest"] = Field(
        default="keep",
        description="An area without a neighbour keeps an effect of its own, or is joined to the "
        "nearest area.",
    )

    @model_validator(mode="after")
    def _keys_suit_the_method(self) -> Self:
        if self.method == "table" and self.table is None:
            raise ValueError("method table needs the key `table`, with the file of neighbours")
        for key, methods in _METHODS_OF_KEY.items():
            changed = getattr(self, key) != type(self).model_fields[key].default
            if changed and self.method not in methods:
                suited = " or ".join(method for method in methods if method != "auto")
                raise ValueError(f"`{key}` belongs to method {suited}, not {self.method}")
        return self
