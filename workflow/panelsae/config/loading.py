"""Read config.yaml, and say plainly what is wrong with it."""

import codecs
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from panelsae.config.project import Config
from panelsae.errors import InputError, Problem

CONFIG_FILE = Path("config/config.yaml")
_SEE_REFERENCE = "Correct it; config/README.md of panelsae lists every key."


class _UniqueKeyLoader(yaml.SafeLoader):
    """YAML lets the second of two equal keys replace the first, which would lose a setting."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"the key '{key.value}' is given twice", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def load_config(file: Path, overrides: Mapping[str, Any] | None = None) -> Config:
    """The config in `file`, with `overrides` merged over it key by key."""
    return parse_config(_merged(read_yaml(file), overrides or {}), str(file))


def parse_config(given: Mapping[str, Any], source: str = str(CONFIG_FILE)) -> Config:
    try:
        return Config.model_validate(given)
    except ValidationError as error:
        raise InputError(*(_problem(source, details) for details in error.errors())) from None


def read_yaml(file: Path) -> dict[str, Any]:
    try:
        content = yaml.load(_decoded(file.read_bytes()), _UniqueKeyLoader)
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
