"""Boundaries, and who is whose neighbour."""

from typing import Any

from pydantic import Field, model_validator

from panelsae.config.base import ProjectFile, Settings


class BoundaryFile(Settings):
    """A path, or a mapping with `file`."""

    file: ProjectFile = Field(description="GeoJSON, Shapefile or GeoPackage, in any CRS.")

    @model_validator(mode="before")
    @classmethod
    def _accept_a_path(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class NeighbourSettings(Settings):
    """Which areas count as neighbours, for spatial models and Moran's I."""
