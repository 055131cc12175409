"""List what programs may rely on, a fact a line.

At a release, add the new facts: python tests/promises/interface.py >tests/promises/interface.txt
"""

import inspect
from dataclasses import fields, is_dataclass

import click

import motifsmith as ms
from motifsmith.cli import original_seedham
from motifsmith.cli.main import motifsmith


def arguments(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = sorted(
        p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_POSITIONAL
    )
    yield f"{name} requires ({', '.join(required)})"
    for place, parameter in enumerate(parameters):
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {parameter.name} at {place}"
        if parameter.default is not parameter.empty:
            yield f"{name} takes {parameter.name}={parameter.default!r}"


def members(kind):
    name = kind.__name__
    if issubclass(kind, Exception):
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-2])
        return
    declared = [field.name for field in fields(kind)] if is_dataclass(kind) else []
    for member in {*declared, *dir(kind)} - set(dir(tuple)):
        if not member.startswith("_"):
            yield f"{name} has {member}"
            if inspect.isroutine(value := getattr(kind, member, None)) and callable(value):
                yield from arguments(f"{name}.{member}", value)


def flags(name, command):
    required = (p.opts[-1] for p in command.params if p.required)
    yield f"{name} requires ({', '.join(sorted(required))})"
    for place, argument in enumerate(p for p in command.params if isinstance(p, click.Argument)):
        yield f"{name} takes {argument.name} at {place}"
    for option in (p for p in command.params if isinstance(p, click.Option)):
        values = (
            [""] if option.is_flag else getattr(option.type, "choices", [option.type.name.upper()])
        )
        for flag in (*option.opts, *option.secondary_opts):
            yield from (f"{name} takes {flag} {value}".strip() for value in values)


def returned_types():
    known, sequences = [ms.Motif([[1, 0, 0, 0]] * 8)], ["AAAAAAAACGT"]
    listings = (
        ms.compare(known, known),
        ms.enrich(known, sequences),
        ms.scan(known, sequences, pvalue=1),
    )
    return {type(item) for made in listings for item in (made, next(iter(made)))} | {
        type(ms.wscore(known, sequences))
    }


def facts():
    for name in ms.__all__:
        item = getattr(ms, name)
        yield f"from {item.__module__} import {name}"
        if inspect.isclass(item):
            yield from members(item)
        if not (inspect.isclass(item) and issubclass(item, Exception)):
            yield from arguments(name, item)
    for kind in returned_types():
        yield from members(kind)
    context = click.Context(motifsmith)
    for name in motifsmith.list_commands(context):
        yield from flags(f"$ motifsmith {name}", motifsmith.get_command(context, name))
    yield from flags("$ seedham", original_seedham.command)


if __name__ == "__main__":
    print(*sorted(set(facts())), sep="\n")
