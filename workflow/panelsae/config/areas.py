"""The areas that figures are published for."""

from pydantic import Field

from panelsae.config.base import ProjectFile, Settings
from panelsae.config.boundaries import BoundaryFile
from panelsae.config.tables import ReadSettings, TableFile


class AreaSettings(Settings):
    """The areas that figures are published for."""

    file: ProjectFile = Field(
        description="Columns area, name, province, province_name; optionally lon and lat."
    )
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read `file`.")
    boundaries: BoundaryFile | None = Field(None, description="For maps and neighbours.")
    concordance: TableFile | None = Field(None, description="Maps old area codes to today's.")

    @property
    def table(self) -> TableFile:
        return TableFile(file=self.file, read=self.read)
