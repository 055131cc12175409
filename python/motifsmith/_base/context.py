"""The command line that is being run, for the report to show. Cheap to import."""

from contextvars import ContextVar

command_line: ContextVar[tuple[str, ...]] = ContextVar("command_line", default=())
