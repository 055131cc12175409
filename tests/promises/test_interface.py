"""The first promise: a program written against a release keeps working."""

from importlib import import_module
from pathlib import Path

import motifsmith as ms
from tests.promises.interface import facts

RELEASED = Path(__file__).with_name("interface.txt").read_text().splitlines()
IMPORTS = [line for line in RELEASED if line.startswith("from ")]


def test_every_released_argument_member_and_flag_is_still_there():
    assert sorted(set(RELEASED) - set(IMPORTS) - set(facts())) == []


def test_every_released_name_is_where_it_was():
    assert len(IMPORTS) >= 29
    for _, module, _, name in map(str.split, IMPORTS):
        assert name in ms.__all__
        assert getattr(import_module(module), name) is getattr(ms, name)
