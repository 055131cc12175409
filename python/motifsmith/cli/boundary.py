"""The one place that turns errors into messages and exit statuses."""

import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence

import click

from .._base.context import command_line
from ..invocation.messages import describe, is_expected

SAMPLE_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def run(command: click.Command, name: str, arguments: Sequence[str] | None) -> int:
    """Run a command and return its exit status. MOTIFSMITH_DEBUG=1 shows tracebacks."""
    # NumPy's linear algebra threads only cost start-up time: the kernels have their own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if arguments is None:
        _own_the_process()
    if sys.stdout is None:
        return BROKEN_PIPE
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
    except Exception as error:
        if _is_closed_pipe(error):
            _discard_output()
            return BROKEN_PIPE
        if os.environ.get("MOTIFSMITH_DEBUG") or not is_expected(error):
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


def _own_the_process() -> None:
    """Make the settings that a library must leave to the program that calls it."""
    gc.set_threshold(100_000)  # there is little garbage to look for
    atexit.register(gc.freeze)
    if "--help" not in sys.argv:  # which is quicker without the core
        from .. import _core

        _core.runtime.keep_freed_memory()
    if isinstance(sys.stdout, io.TextIOWrapper):  # the same bytes whatever the platform
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")


def say(message: str, name: str = "motifsmith") -> None:
    """Print one line on standard error. Control characters in users' text are escaped."""
    safe = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    click.echo(f"{name}: {safe}", err=True)


def _is_closed_pipe(error: Exception) -> bool:
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
