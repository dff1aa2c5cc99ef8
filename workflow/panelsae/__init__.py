"""Small-area estimates from rotating-panel surveys."""

from importlib import import_module
from typing import Any

from panelsae.errors import FitError, InputError, PanelsaeError

__version__ = "0.2.0"
__all__ = ["FitError", "FitResult", "InputError", "PanelsaeError", "fit"]

# Loaded on first use, so that the command line and the Snakefile start without pandas.
# __init__.pyi gives their types: an import here would put the models in every rule's digest.
_HOMES = {"FitResult": "panelsae.models.result", "fit": "panelsae.models.api"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'panelsae' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
