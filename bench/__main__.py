"""python -m bench NAME [PART ...] runs the PARTS of the module NAME; all of them by default."""

import sys
from importlib import import_module
from pathlib import Path


def main(arguments: list[str]) -> int:
    names = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))
    suites = {name: getattr(import_module(f"bench.{name}"), "PARTS", {}) for name in names}
    name, *chosen = arguments or [""]
    parts = suites.get(name)
    if not parts or set(chosen) - set(parts):
        print("usage: python -m bench NAME [PART ...]")
        for name, parts in suites.items():
            if parts:
                print(f"  {name}: {' '.join(parts)}")
        return 2
    for part in chosen or parts:
        print(f"## {name} {part}\n", flush=True)
        parts[part]()
    return 0


raise SystemExit(main(sys.argv[1:]))
