"""The public names and their modules. `__init__.pyi` is the only list of them."""

import re
from os.path import dirname  # pathlib is slow to import

with open(f"{dirname(dirname(__file__))}/__init__.pyi", encoding="utf-8") as _stub:  # noqa: PTH120, PTH123
    MODULES = {name: at for at, name in re.findall(r"from (\S+) import (\w+)", _stub.read())}
