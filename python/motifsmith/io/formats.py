"""The motif formats, by name. Each is the module of that name, loaded when it is asked for."""

from importlib import import_module

from ..defaults import FORMATS
from ..errors import check_choice
from ..result import Result


def format_result(result: Result, format: str) -> str:
    module = import_module(f".{check_choice('--format', format, FORMATS)}", __package__)
    return "".join(f"{line}\n" for line in module.write(result))
