"""Read a record that a release stores, whichever version of panelsae wrote it."""

import json
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel

from panelsae.errors import InputError, Problem

_RESTORE = "Restore it from a good copy of the release."


class Versioned(BaseModel):
    """A subclass's default `format` is the newest that it reads.

    Every release ever published must still load: a new field needs a default, and a change of
    meaning needs a new format, with a validator that upgrades the older ones.
    """

    format: int

    def as_text(self) -> str:
        return self.model_dump_json(indent=1) + "\n"


Record = TypeVar("Record", bound=Versioned)


def read_versioned(file: Path, kind: type[Record]) -> Record:
    try:
        content = json.loads(file.read_bytes())
        written, newest = int(content["format"]), kind.model_fields["format"].default
        if written <= newest:
            return kind.model_validate(content)
    except OSError as error:
        remedy = "Give a release's folder, such as published/2024Q1/v1 or results/releases/2024Q1."
        raise InputError(Problem(str(file), f"cannot be read: {error.strerror}.", remedy)) from None
    except (ValueError, KeyError, TypeError):
        raise InputError(Problem(str(file), "is damaged.", _RESTORE)) from None
    cause = f"has format {written}, and this version of panelsae reads formats up to {newest}."
    raise InputError(Problem(str(file), cause, "Upgrade panelsae."))
