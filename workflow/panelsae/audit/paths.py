"""Name every file from the project folder, so that a release holds no absolute path."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def with_relative_paths(value: Any) -> Any:
    """A copy of JSON data, in which absolute paths start from the working directory instead."""
    if isinstance(value, dict):
        return {with_relative_paths(key): with_relative_paths(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_relative_paths(item) for item in value]
    if isinstance(value, str) and _is_absolute_path(value):
        return _from_project(Path(value))
    return value


def leaves(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each plain value in JSON data, by its dotted key. A list of plain values is one value."""
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        value = dict(enumerate(value))
    if not (isinstance(value, dict) and value):
        yield key, value
        return
    for name, item in value.items():
        yield from leaves(item, f"{key}.{name}" if key else str(name))


def differing_keys(first: Any, second: Any) -> list[str]:
    """The dotted keys at which two sets of settings differ."""
    before, after = dict(leaves(first)), dict(leaves(second))
    return [key for key in before | after if before.get(key) != after.get(key)]


def _is_absolute_path(text: str) -> bool:
    """A unit such as '/month' or a delimiter also starts with a slash, but leads to no folder."""
    top = re.match(r"/[^/\0]{1,255}/", text)
    return top is not None and Path(top[0]).is_dir()


def _from_project(path: Path) -> str:
    # The config may reach the project through a link, which the working directory has resolved.
    project = Path.cwd()
    for folder in path.parents:
        if os.path.realpath(folder) == str(project):
            return path.relative_to(folder).as_posix()
    return os.path.relpath(path)
