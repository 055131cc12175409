"""The `motifsmith` command."""

import os
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import Any

import click

from .._base.version import __version__
from ..finders import FINDERS
from ..invocation.options import finder_command
from . import commands
from .boundary import run


class _Commands(click.Group):
    """Each finder and each module of `commands` is a command. Only the one that is run loads."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        files = os.listdir(commands.__path__[0])  # noqa: PTH208 - pathlib is slow to import
        names = (file[:-3] for file in files if file.endswith(".py") and file[0] != "_")
        return sorted([*FINDERS, *names], key=lambda name: (name != "discover", name))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in FINDERS:
            return finder_command(cmd_name, partial(_run_finder, cmd_name))
        if cmd_name not in self.list_commands(ctx):
            return None
        return import_module(f".commands.{cmd_name}", __package__).command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        names = self.list_commands(ctx)
        if args[0] in names or args[0].startswith("-"):
            return super().resolve_command(ctx, args)
        from difflib import get_close_matches

        guesses = get_close_matches(args[0], names, 1)
        if os.path.lexists(args[0]):
            guesses = [f"discover {args[0]}"]
        hint = "".join(f"; try: motifsmith {guess}" for guess in guesses)
        raise click.UsageError(f"No such command {args[0]!r}{hint}")


def _run_finder(name: str, /, **chosen: Any) -> None:
    from .running import run_finder

    run_finder(name, chosen)


@click.group(cls=_Commands, invoke_without_command=True)
@click.version_option(__version__, message="motifsmith %(version)s")
@click.pass_context
def motifsmith(context: click.Context) -> None:
    """Find DNA and RNA motifs. Start with: motifsmith discover INPUT"""
    if context.invoked_subcommand is None:
        click.echo(context.get_help(), err=True)
        context.exit(2)


def main(arguments: Sequence[str] | None = None) -> int:
    return run(motifsmith, "motifsmith", arguments)
