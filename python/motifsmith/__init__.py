"""Fast DNA and RNA motif discovery."""

from importlib import import_module
from typing import Any

from ._base.public import MODULES as _MODULES
from ._base.version import __version__ as __version__

__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    """Most runs take under a second, so a module loads only when one of its names is used."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
