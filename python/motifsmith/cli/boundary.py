"""The one place that turns errors into messages and exit statuses."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

import click

from ..errors import MotifsmithError
from ..invocation import command_line

EXPECTED_ERRORS = (click.ClickException, MotifsmithError, MemoryError, OSError)

SAMPLE_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def run(command: click.Command, name: str, arguments: Sequence[str] | None) -> int:
    """Run a command and return its exit status. MOTIFSMITH_DEBUG=1 shows tracebacks."""
    # NumPy's linear algebra threads only cost start-up time: the kernels have their own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if arguments is None:  # the process is ours, and it makes little garbage to look for
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    given = list(sys.argv[1:] if arguments is None else arguments)
    token = command_line.set((name, *given))
    try:
        with command.make_context(name, given, help_option_names=["-h", "--help"]) as context:
            command.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return BROKEN_PIPE
    except EXPECTED_ERRORS as error:
        if os.environ.get("MOTIFSMITH_DEBUG"):
            raise
        say(f"error: {describe(error)}", name)
        try:
            sys.stdout.flush()
        except OSError:
            _discard_output()
        return BAD_INPUT
    finally:
        command_line.reset(token)
    return 0


def say(message: str, name: str = "motifsmith") -> None:
    """Print one line on standard error. Control characters in users' text are escaped."""
    safe = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    click.echo(f"{name}: {safe}", err=True)


def describe(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        return f"{' '.join(error.format_message().split())} See --help."
    if isinstance(error, MemoryError):
        return "out of memory; give less input, or ask for a smaller search"
    if isinstance(error, OSError):
        return f"{error.filename or 'standard output'}: {error.strerror}"
    return str(error)


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
