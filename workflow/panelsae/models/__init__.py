"""Small-area models. Nothing here reads a file or a config.

Every specification in the catalogue imports from here: `from panelsae.models import RaoYu`.
"""

from importlib import import_module
from typing import Any


def _classes() -> dict[str, Any]:
    found = import_module("panelsae.models.catalogue").specifications()
    return {kind.__name__: kind for kind in found.values()}


def __getattr__(name: str) -> Any:
    if not name[:1].isupper() or name not in _classes():
        raise AttributeError(f"module 'panelsae.models' has no attribute {name!r}")
    return _classes()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *_classes()})
