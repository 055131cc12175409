"""Motifs and sites as text. A format is the module of its name, loaded when it is asked for."""

from importlib import import_module

from .._base.checks import check_choice
from .._base.limits import FORMATS
from .record import Record


def format_result(record: Record, format: str) -> str:
    module = import_module(f".{check_choice('--format', format, FORMATS)}", __package__)
    return "".join(f"{line}\n" for line in module.write(record))
