"""What all sections of the config share."""

from collections.abc import Collection, Iterable
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from panelsae.errors import nearest, suggestion
from panelsae.periods import parse_period


class UnknownKeysError(ValueError):
    """`meant` has, for each unknown key, the known one that is nearest, if any is near."""

    def __init__(self, message: str, meant: dict[str, str | None]) -> None:
        super().__init__(message)
        self.meant = meant


def refuse_unknown_keys(given: Iterable[str], known: Collection[str], owner: str = "") -> None:
    if unknown := [key for key in given if key not in known]:
        causes = (f"unknown key '{key}'{owner}.{suggestion(str(key), known)}" for key in unknown)
        raise UnknownKeysError(" ".join(causes), {key: nearest(str(key), known) for key in unknown})


class Settings(BaseModel):
    """A section of the config. An unknown key is an error that names the nearest known one."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        coerce_numbers_to_str=True,
        allow_inf_nan=False,
        defer_build=True,
    )

    # The key that a bare text stands for, as in `benchmark: ratio`.
    shorthand: ClassVar[str | None] = None

    @model_validator(mode="before")
    @classmethod
    def _expand_the_shorthand(cls, given: Any) -> Any:
        return {cls.shorthand: given} if cls.shorthand and isinstance(given, str) else given

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and cls.model_config.get("extra") == "forbid":
            refuse_unknown_keys(given, cls.model_fields)
        return given


class ProjectFile(str):
    """A user's file, relative to the project folder.

    Each one in a rule's settings becomes an input of that rule, with its content's hash tracked.
    """

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_after_validator_function(
            cls, core_schema.str_schema(min_length=1)
        )


def _label(text: str) -> str:
    return str(parse_period(text))


PeriodLabel = Annotated[str, AfterValidator(_label)]
