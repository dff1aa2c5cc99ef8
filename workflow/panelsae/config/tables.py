"""A user's table: where it is and, where the file leaves a doubt, how to read it."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from panelsae.config.base import ProjectFile, Settings


class ReadSettings(Settings):
    """How to read a file. Everything is detected, unless the file can be read in two ways."""

    decimal: Literal[".", ","] | None = Field(
        default=None, description="The decimal mark; the other of the two then separates thousands."
    )
    delimiter: str | None = Field(
        default=None, pattern=r"^[\t -~]$", description="The character between columns, or `tab`."
    )
    encoding: str | None = Field(
        default=None,
        description="The text's encoding, such as cp1250. Default: UTF-8 or UTF-16, and failing "
        "those cp1252.",
    )
    header_row: int | None = Field(
        default=None, ge=1, description="The row that holds the column names, counted from 1."
    )
    layout: ProjectFile | None = Field(
        default=None,
        description="For a fixed-width file: a table of name, start (from 1), width and optionally "
        "decimals; or a SAS INPUT statement, a Stata dictionary, SPSS DATA LIST, or DDI.",
    )
    trimmed: bool = Field(
        default=False,
        description="A fixed-width file's lines lack their last blanks, so may be short.",
    )
    sheet: str | None = Field(default=None, description="The name of a workbook's sheet.")
    member: str | None = Field(
        default=None, description="The name of the file inside a zip archive."
    )
    missing: list[str] | dict[str, list[str]] = Field(
        default=[],
        description="Further codes for a missing value: by column, as {age: [99]}, or one list "
        "for all columns but codes, periods and the weight.",
    )
    columns: dict[str, str] = Field(
        default={},
        description="The file's name for each column that it names otherwise, as {area: kode_kab}.",
    )
    skip: list[str] = Field(default=[], description="Columns of the file to leave unread.")

    @model_validator(mode="after")
    def _keys_belong_together(self) -> Self:
        if self.layout and (self.delimiter or self.sheet):
            raise ValueError(
                "a file with a `layout` is fixed-width text: no `delimiter` or `sheet`"
            )
        if self.trimmed and not self.layout:
            raise ValueError("`trimmed` describes a fixed-width file, and no `layout` is given")
        return self

    @field_validator("delimiter", mode="before")
    @classmethod
    def _accept_the_word_tab(cls, given: Any) -> Any:
        return "\t" if given in ("tab", "\\t") else given

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, given: str | None) -> str | None:
        try:
            "a".encode(given or "utf-8")
        except LookupError:
            raise ValueError(f"'{given}' is not an encoding such as utf-8 or cp1252") from None
        return given

    @field_validator("missing", mode="before")
    @classmethod
    def _accept_single_codes(cls, given: Any) -> Any:
        if isinstance(given, dict):
            return {str(column): _listed(codes) for column, codes in given.items()}
        return _listed(given)


class TableFile(Settings):
    """Wherever a key takes a table, give its path, or a mapping of `file` and `read`."""

    shorthand = "file"

    file: ProjectFile = Field(description="The table's file.")
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read it.")


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str | int | float) else given
