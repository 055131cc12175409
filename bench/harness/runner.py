"""The command line: which parts to run, and where their tables go."""

import sys
import traceback
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from bench.harness import page
from bench.harness.measuring import BenchError
from bench.harness.table import Table

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "docs"
RESULTS = ROOT / "build" / "bench"
GROUPS = ("papers", "speed", "accuracy")
USAGE = """usage: python -m bench papers|speed|accuracy [NAME ...] [--update]
       python -m bench NAME [PART ...] [--update]

Tables and figures go to build/bench. --update also puts them in their pages of docs.
"""


class Part(NamedTuple):
    module: str
    name: str
    group: str
    run: Callable[[], Table]

    @property
    def title(self) -> str:
        return f"{self.module} {self.name}"


def all_parts() -> list[Part]:
    """A part that is in two groups is listed twice."""
    modules = sorted(ROOT.glob("bench/*/[!_]*.py"), key=lambda path: path.stem)
    return [
        Part(module.stem, name, group, run)
        for group in GROUPS
        for module in modules
        for name, run in getattr(
            import_module(f"bench.{module.parent.name}.{module.stem}"), group.upper(), {}
        ).items()
    ]


def choose(parts: Sequence[Part], first: str = "", *others: str) -> list[Part]:
    """Return the parts that the words name, each once; none if a word names nothing."""
    if first in GROUPS:
        named = [(part.module, part) for part in parts if part.group == first]
    else:
        named = [(part.name, part) for part in parts if part.module == first]
    if set(others) - {word for word, _ in named}:
        return []
    chosen = [part for other in others for word, part in named if word == other]
    return list({part.title: part for part in chosen or (p for _, p in named)}.values())


def run(part: Part, update: bool) -> None:
    table = part.run()
    print(table.markdown(), end="\n\n", flush=True)
    page.save(RESULTS, part.title, table)
    if table.absent:
        print(f"Not installed: {', '.join(table.absent)}\n", flush=True)
    if update:
        page.update(page.holding(MANUAL, part.title), part.title, table)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parts = all_parts()
    chosen = choose(parts, *(word for word in arguments if word != "--update"))
    if not chosen:
        print(USAGE)
        for group in GROUPS:
            members = [part for part in parts if part.group == group]
            print(group)
            for module in dict.fromkeys(part.module for part in members):
                print(f"  {module}:", *(part.name for part in members if part.module == module))
        return 2
    failed = []
    for part in chosen:
        print(f"## {part.title}\n", flush=True)
        try:
            run(part, "--update" in arguments)
        except Exception as error:  # a long run goes on to its other parts
            reason = error if isinstance(error, BenchError) else traceback.format_exc()
            print(f"{part.title}: {reason}\n", file=sys.stderr, flush=True)
            failed.append(part.title)
    if failed:
        print(f"Not done: {', '.join(failed)}", file=sys.stderr)
    return int(bool(failed))
