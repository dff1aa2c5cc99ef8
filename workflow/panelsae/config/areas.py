"""The areas that figures are published for."""

from typing import Literal

from pydantic import Field

from panelsae.config.base import ProjectFile, Settings
from panelsae.config.boundaries import BoundaryFile
from panelsae.config.tables import ReadSettings, TableFile

SplitRule = Literal["stop", "largest", "leave_out"]


class AreaSettings(Settings):
    """The areas that figures are published for."""

    file: ProjectFile = Field(
        description="Columns area, name, province, province_name; optionally lon and lat."
    )
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read `file`.")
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

    @property
    def table(self) -> TableFile:
        return TableFile(file=self.file, read=self.read)
