"""A user's table: where it is and, where the file leaves a doubt, how to read it."""

from typing import Any

from pydantic import Field, model_validator

from panelsae.config.base import ProjectFile, Settings


class ReadSettings(Settings):
    """How to read a file. Everything is detected, unless the file can be read in two ways."""


class TableFile(Settings):
    """A path, or a mapping of `file` and `read`."""

    file: ProjectFile = Field(description="The table's file.")
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read it.")

    @model_validator(mode="before")
    @classmethod
    def _accept_a_path(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given
