"""Each package here is a finder: it declares `Options`, and its `method.py` has `run`."""

from importlib import import_module

from .._base.public import MODULES
from ..engine.options import Finder

FINDERS = tuple(name for name, module in MODULES.items() if module == f".finders.{name}")


def finder_named(name: str) -> Finder[...]:
    return getattr(import_module(f".{name}", __name__), name)
