"""The areas that figures are published for."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints, field_validator

from panelsae.config.base import ProjectFile, Settings
from panelsae.config.boundaries import BoundaryFile
from panelsae.config.tables import ReadSettings, TableFile

SplitRule = Literal["stop", "largest", "leave_out"]
LevelName = Annotated[str, StringConstraints(pattern=r"^[A-Za-z][A-Za-z0-9_]*$")]
_TAKEN = ("area", "name", "province", "total", "period", "lon", "lat", "longitude", "latitude")


class AreaSettings(Settings):
    """The areas that figures are published for."""

    file: ProjectFile = Field(
        description="Columns area, name, province, province_name; optionally lon and lat."
    )
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read `file`.")
    levels: list[LevelName] = Field(
        default=[],
        description="Columns of `file` that group the areas into further levels, above the "
        "provinces or across them. A column `<level>_name` may give names, and an empty code "
        "leaves an area out of that level.",
    )
    boundaries: BoundaryFile | None = Field(default=None, description="For maps and neighbours.")
    concordance: TableFile | None = Field(
        default=None,
        description="Maps the person records' old area codes to today's: columns old and new; "
        "optionally first, last, subarea and share.",
    )
    splits: SplitRule = Field(
        default="stop",
        description="For a record of a split district that no `subarea` places: stop, give it to "
        "the part with the largest `share`, or leave it out.",
    )

    @field_validator("levels")
    @classmethod
    def _are_further_levels(cls, levels: list[str]) -> list[str]:
        lowered = [level.lower() for level in levels]
        if taken := [each for each in lowered if each in _TAKEN or each.endswith("_name")]:
            raise ValueError(f"'{taken[0]}' cannot name a further level: rename that column")
        if len(set(lowered)) < len(lowered):
            raise ValueError("a level is named twice")
        return levels

    @property
    def table(self) -> TableFile:
        return TableFile(file=self.file, read=self.read)
