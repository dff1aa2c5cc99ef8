"""Read config.yaml, and say plainly what is wrong with it."""

import codecs
from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from panelsae.config.project import Config
from panelsae.config.scalars import VerbatimLoader
from panelsae.errors import InputError, Problem

CONFIG_FILE = Path("config/config.yaml")
_SEE_REFERENCE = "Correct it; config/README.md of panelsae lists every key."


def load_config(file: Path, overrides: Mapping[str, Any] | None = None) -> Config:
    """The config in `file`, with `overrides` merged over it key by key."""
    return load_configs([file], overrides)


def load_configs(files: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """As `load_config`, with each file merged over those before it."""
    layers = [*map(read_yaml, files), overrides or {}]
    return parse_config(reduce(_merged, layers, {}), " and ".join(map(str, files)))


def parse_config(given: Mapping[str, Any], source: str = str(CONFIG_FILE)) -> Config:
    try:
        return Config.model_validate(given)
    except ValidationError as error:
        raise InputError(*(_problem(source, details) for details in error.errors())) from None


def read_yaml(file: Path) -> dict[str, Any]:
    try:
        text = _decoded(file.read_bytes())
        # JSON is YAML too, but for the tabs that may indent it.
        content = yaml.load(text.expandtabs() if file.suffix == ".json" else text, VerbatimLoader)
    except OSError as error:
        remedy = "Run in a project folder; `panelsae init DIR` makes one."
        raise InputError(Problem(str(file), f"cannot be read: {error.strerror}.", remedy)) from None
    except (UnicodeDecodeError, yaml.reader.ReaderError):
        raise InputError(Problem(str(file), "is not UTF-8 text.", "Save it as UTF-8.")) from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        remedy = "Indent with spaces, give each key once, and quote text that holds : { or #."
        raise InputError(Problem(f"{file}{line}", f"{error.problem}.", remedy)) from None
    if not isinstance(content, dict):
        raise InputError(Problem(str(file), "holds no keys.", _SEE_REFERENCE))
    return content


def _decoded(raw: bytes) -> str:
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return raw.decode("utf-16" if is_utf16 else "utf-8-sig")


def _merged(base: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overrides.items():
        both_mappings = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if both_mappings else value
    return merged


def _problem(source: str, details: ErrorDetails) -> Problem:
    key = ".".join(str(step) for step in details["loc"])
    cause = details["msg"].removeprefix("Value error, ")
    if details["type"] == "missing":
        cause = "this key is required"
    elif details["type"] != "value_error" and isinstance(details["input"], str | int | float):
        cause += f", found {details['input']!r}"
    cause += "" if cause.endswith((".", "?")) else "."
    return Problem(f"{source}, {key}" if key else source, cause, _SEE_REFERENCE)
