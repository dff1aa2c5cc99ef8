"""Where the person records are, and what their columns mean."""

from pydantic import Field

from panelsae.config.base import Settings
from panelsae.config.tables import ReadSettings


class Layout(Settings):
    """The files of one questionnaire layout."""

    files: str = Field(description="A path in which {period} stands for each file's period.")
    variables: dict[str, str] = Field(description="Our name: a column, or an expression.")
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read the files.")
