"""Write commands.md and api.md from the program's own help and docstrings."""

import inspect
import re
import typing
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import click

import motifsmith as ms
from motifsmith.cli import original_seedham
from motifsmith.cli.main import motifsmith

# The other members of these classes serve the finders, not their callers.
MEMBERS = {
    "Background": "frequencies order composition chance_of at_order symmetric",
    "Listing": "fields warnings format",
    "Result": "method motifs parameters input warnings composition version rna format write",
    "Sequences": "names lengths total_length rna source notes gc_content gc_control subset",
    "Sites": "sequences width indices starts reverse counts holders to_pandas",
}
MADE_BY_CALLERS = ms.Background, ms.HammingIndex, ms.Motif
SHARED_BY = 4  # an option that so many commands take is described once


def commands_page() -> Iterator[str]:
    context = click.Context(motifsmith)
    commands: dict[str, Any] = {
        name: motifsmith.get_command(context, name) for name in motifsmith.list_commands(context)
    }
    uses = Counter(row for command in commands.values() for row in option_rows(command))
    shared = [row for row, count in uses.items() if count >= SHARED_BY]

    yield "# Commands"
    yield "This is each command's `--help`. `python docs/reference.py` writes the page."
    jobs = ((f"[{name}](#{name})", summary(command.help)) for name, command in commands.items())
    yield table(("Command", "Job"), jobs)
    yield "## Shared options"
    yield table(("Option", "Meaning", "Default"), shared)
    for name, command in commands.items():
        yield f"## {name}"
        yield from describe_command(f"motifsmith {name}", command, shared)
    yield "## The original seedham and seedham+"
    yield from describe_command("seedham", original_seedham.command, shared)


def describe_command(
    name: str, command: click.Command, shared: list[tuple[str, ...]]
) -> Iterator[str]:
    words = [name]
    for parameter in sorted(command.params, key=lambda p: isinstance(p, click.Option)):
        if isinstance(parameter, click.Argument):
            word = parameter.human_readable_name
            words.append(word if parameter.required else f"[{word}]")
        elif isinstance(parameter, click.Option) and parameter.required:
            words.append(f"{parameter.opts[0]} {value_of(parameter)}")
    yield f"`{' '.join(words)}`"
    yield inspect.cleandoc(command.help or "").replace("\b\n", "")
    rows = option_rows(command)
    if own := [row for row in rows if row not in shared]:
        yield table(("Option", "Meaning", "Default"), own)
    if common := [re.findall(r"--[\w-]+", row[0])[0] for row in rows if row in shared]:
        yield f"[Shared](#shared-options): {', '.join(f'`{flag}`' for flag in common)}."


def option_rows(command: click.Command) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for option in command.params:
        if isinstance(option, click.Option) and not option.hidden:
            flags = f"{', '.join([*option.opts, *option.secondary_opts])} {value_of(option)}"
            meaning, _, default = (option.help or "").partition("[default: ")
            default = "required" if option.required else default.removesuffix("]")
            rows.append((f"`{flags.strip()}`", meaning.strip(), default))
    return rows


def value_of(option: click.Option) -> str:
    if option.is_flag:
        return ""
    choices = option.type.choices if isinstance(option.type, click.Choice) else ()
    return option.metavar or "|".join(choices) or option.type.name.upper()


def api_page() -> Iterator[str]:
    public = [getattr(ms, name) for name in ms.__all__]
    functions = [item for item in public if inspect.isfunction(item)]
    errors = [item for item in public if inspect.isclass(item) and issubclass(item, Exception)]
    returned = [kind for kind in map(return_type, functions) if kind.__module__ != "builtins"]
    classes = {*public, *returned} - {*functions, *errors}

    yield "# Python reference"
    yield (
        "These are the names in `motifsmith.__all__`, and the types that they return. A keyword "
        "means what the [command's option](commands.md) does. [Python](python.md) has examples. "
        "`python docs/reference.py` writes the page from the docstrings."
    )
    yield "## Functions"
    for function in functions:
        yield f"### {function.__name__}"
        yield f"`{call(function.__name__, function)} -> {return_type(function).__name__}`"
        yield prose(function.__doc__)
        if hasattr(function, "options"):
            yield f"[The options](commands.md#{function.__name__}) are its keywords."
    yield "## Classes"
    for kind in sorted(classes, key=lambda kind: kind.__name__):
        yield f"### {kind.__name__}"
        if kind in MADE_BY_CALLERS:
            yield f"`{call(kind.__name__, kind)}`"
        if not (kind.__doc__ or "").startswith(f"{kind.__name__}("):  # a dataclass's stand-in
            yield prose(kind.__doc__)
        members = member_rows(kind)
        if plain := [name for name, meaning in members if not meaning]:
            yield f"Has {', '.join(plain)}."
        if described := [(name, meaning) for name, meaning in members if meaning]:
            yield table(("Member", "Meaning"), described)
    yield "## Errors"
    rows = ((f"`{e.__name__}`", f"`{e.__base__.__name__}`", summary(e.__doc__)) for e in errors)
    yield table(("Error", "Base", "Meaning"), rows)


def return_type(function: Any) -> type:
    hint = inspect.signature(function).return_annotation
    hint = getattr(ms, hint) if isinstance(hint, str) else hint
    return typing.get_origin(hint) or hint


def call(name: str, function: Any) -> str:
    """Spell a signature without its annotations, whose text varies between Python versions."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


def member_rows(kind: type) -> list[tuple[str, str]]:
    """List fields with the comments beside them, and properties and methods with docstrings."""
    bases = [base for base in reversed(kind.__mro__) if base.__module__.startswith("motifsmith")]
    source = "".join(map(inspect.getsource, bases))
    fields = re.findall(r"^    (\w+): [^#\n]*(?:# (.*))?$", source, re.M)
    annotated = {name for base in bases for name in inspect.get_annotations(base)}
    rows = {name: (f"`{name}`", comment) for name, comment in fields if name in annotated}
    for name, member in (item for base in bases for item in vars(base).items()):
        if isinstance(member, property | cached_property):
            rows[name] = f"`{name}`", summary(member.__doc__)
        elif inspect.isfunction(member) and name not in rows:
            rows[name] = f"`{call(name, member)}`", " ".join((member.__doc__ or "").split())
    chosen = MEMBERS.get(kind.__name__, " ".join(rows)).split()
    return [rows[name] for name in chosen if not name.startswith("_")]


def prose(docstring: str | None) -> str:
    """Turn a docstring's lines of the form "name: meaning" into a list."""
    return re.sub(
        r"^(\w+(?:, \w+)*): ",
        lambda line: "- " + re.sub(r"\w+", r"`\g<0>`", line[0]),
        inspect.cleandoc(docstring or ""),
        flags=re.M,
    )


def summary(docstring: str | None) -> str:
    return " ".join((docstring or "").split("\n\n")[0].split())


def table(headings: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    escaped = ((cell.replace("|", r"\|") for cell in row) for row in (headings, *rows))
    lines = [f"| {' | '.join(cells)} |" for cells in escaped]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def pages() -> dict[str, str]:
    parts = {"commands.md": commands_page(), "api.md": api_page()}
    return {name: "\n\n".join(filter(None, blocks)) + "\n" for name, blocks in parts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
