"""The one line that tells a user about an error."""

import click

from ..errors import MotifsmithError


def is_expected(error: Exception) -> bool:
    expected = click.ClickException, MotifsmithError, OSError
    return isinstance(error, expected) or _is_out_of_memory(error)


def _is_out_of_memory(error: Exception) -> bool:
    unloadable = isinstance(error, ImportError) and "failed to map segment" in str(error)
    return unloadable or isinstance(error, MemoryError)


def describe(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        message = " ".join(error.format_message().split()).rstrip(".")
        if "unexpected extra argument" in message and (context := getattr(error, "ctx", None)):
            message += f". {context.get_usage()}"
            if any(option.name == "genome" for option in context.command.params):
                message += "; other files follow an option, such as --genome"
        return f"{' '.join(message.split())}{'' if message.endswith('?') else '.'} See --help."
    if _is_out_of_memory(error):
        return "out of memory; give less input, or ask for a smaller search"
    if isinstance(error, OSError):
        return f"{error.filename or 'standard output'}: {error.strerror}"
    return str(error)
