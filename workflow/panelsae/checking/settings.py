"""Read a config past its mistakes, so that the data's problems show in the same check."""

from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from panelsae.checking.findings import Findings
from panelsae.config.base import UnknownKeysError
from panelsae.config.loading import CONFIG_FILE, parse_config, read_yaml
from panelsae.config.project import Config


def usable_config(findings: Findings) -> Config | None:
    """The config less its faulty keys; None if what remains is not enough."""
    given = findings.attempt(read_yaml, CONFIG_FILE)
    if given is None:
        return None
    while (config := findings.attempt(parse_config, given)) is None:
        if not _drop_faulty_keys(given):
            findings.warnings.append("The files were not checked, as the config cannot be used.")
            return None
    return config


def _drop_faulty_keys(given: dict[str, Any]) -> bool:
    try:
        Config.model_validate(given)
    except ValidationError as error:
        dropped = [_drop(given, details) for details in error.errors()]
        return all(dropped)
    return False


def _drop(given: dict[str, Any], details: ErrorDetails) -> bool:
    """A mistyped key takes its suggested spelling; a key with a faulty value, its default."""
    parent: tuple[Any, str | int] | None = None
    holder: Any = given
    for step in details["loc"]:
        try:
            parent, holder = (holder, step), holder[step]
        except (KeyError, IndexError, TypeError):
            break
    error = details.get("ctx", {}).get("error")
    unknown = error.meant if isinstance(error, UnknownKeysError) else {}
    if unknown and isinstance(holder, dict) and unknown.keys() <= holder.keys():
        for key, meant in unknown.items():
            value = holder.pop(key)
            if meant:
                holder.setdefault(meant, value)
        return True
    is_section = isinstance(holder, dict) or details["type"] == "missing"
    if is_section or parent is None or not isinstance(parent[0], dict):
        return False
    del parent[0][parent[1]]
    return True
