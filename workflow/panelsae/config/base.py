"""What all sections of the config share."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from panelsae.config.scalars import switch_or_number
from panelsae.errors import nearest, suggestion
from panelsae.periods import parse_period, period_as_written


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

    @model_validator(mode="before")
    @classmethod
    def _type_further_keys(cls, given: Any) -> Any:
        """A model's own options are switches, numbers and fixed words, never a user's text."""
        if not isinstance(given, dict) or cls.model_config.get("extra") != "allow":
            return given
        return {
            key: value if key in cls.model_fields else switch_or_number(value)
            for key, value in given.items()
        }

    @field_validator("*", mode="wrap")
    @classmethod
    def _as_typed_or_as_meant(cls, given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        """Only a key that cannot take the text gets the switch or number that it spells."""
        try:
            return validate(given)
        except ValidationError:
            if (meant := switch_or_number(given)) is not given:
                with suppress(ValidationError):
                    return validate(meant)
            raise


class ProjectFile(str):
    """A user's file, relative to the project folder.

    Each one in a rule's settings becomes an input of that rule, with its content's hash tracked.
    """

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_after_validator_function(
            cls, core_schema.str_schema(min_length=1)
        )

    @property
    def side_files(self) -> list["ProjectFile"]:
        """What is read with it, if it is there: the .cpg that names a dBase file's code page."""
        path = Path(self)
        if ".dbf" not in map(str.lower, path.suffixes[-2:]):
            return []
        stem = path.name[: path.name.lower().rindex(".dbf")]
        beside = (path.with_name(stem + suffix) for suffix in (".cpg", ".CPG"))
        return [ProjectFile(file) for file in beside if file.is_file()][:1]


# Set while a whole config is read. A job reads its slice alone, in which periods are labels.
IS_MONTHLY: ContextVar[bool | None] = ContextVar("is_monthly", default=None)


def _label(text: str) -> str:
    if (is_monthly := IS_MONTHLY.get()) is None:
        return str(parse_period(text))
    return str(period_as_written(text, "monthly" if is_monthly else None))


PeriodLabel = Annotated[str, AfterValidator(_label)]
