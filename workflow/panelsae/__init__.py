"""Small-area estimates from rotating-panel surveys."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from panelsae.errors import FitError, InputError, PanelsaeError
    from panelsae.models.api import fit
    from panelsae.models.result import FitResult

__version__ = "0.1.0"
__all__ = ["FitError", "FitResult", "InputError", "PanelsaeError", "fit"]

# Loaded on first use, so that the command line and the Snakefile start without pandas.
_HOMES = {
    "FitError": "panelsae.errors",
    "FitResult": "panelsae.models.result",
    "InputError": "panelsae.errors",
    "PanelsaeError": "panelsae.errors",
    "fit": "panelsae.models.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'panelsae' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
