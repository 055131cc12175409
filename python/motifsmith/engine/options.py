"""Declaring a finder's options. It imports nothing heavy, so `--help` stays quick.

An option is a field of the finder's `Options`. Its keyword, check, flag, help and `batch` column
all come from that one field.
"""

import inspect
from collections.abc import Callable, Collection
from dataclasses import MISSING, dataclass, field, fields
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, ParamSpec, Protocol

from .._base.checks import check_choice, check_integer, check_number, check_pattern
from .._base.limits import MAX_MOTIFS, MAX_RANDOM_SEED, RANDOM_SEED, STRANDS

if TYPE_CHECKING:
    from ..result import Result
    from ..sequences import SequenceSource

REQUIRED: Any = MISSING
Keywords = ParamSpec("Keywords")
Limit = float | Callable[[Any], float]  # a function is given the options declared before
Limits = tuple[Limit, Limit] | None


class Option(NamedTuple):
    help: str
    metavar: str | None = None
    type: Any = str  # int, float, str, bool for a flag, or a tuple of choices
    shown: object = None  # the default as help gives it, if not the default itself
    check: Callable[[str, Any, Any], Any] | None = None  # takes the flag, value and all options
    file_unless: str | None = None  # a file is meant, unless the text matches this pattern


def declare(default: object, option: Option) -> Any:
    return field(default=default, metadata={"option": option})


def integer(
    default: int | None, metavar: str, help: str, limits: Limits = None, shown: object = None
) -> Any:
    """Without `limits`, the method checks it, once it knows the input."""
    return declare(default, Option(help, metavar, int, shown, _within(check_integer, limits)))


def number(
    default: float | None,
    metavar: str | None,
    help: str,
    limits: Limits = None,
    shown: object = None,
) -> Any:
    return declare(default, Option(help, metavar, float, shown, _within(check_number, limits)))


def choice(default: str | None, choices: Collection[str], help: str, shown: object = None) -> Any:
    def check(flag: str, value: object, _: object) -> str:
        return check_choice(flag, value, choices)

    return declare(default, Option(help, None, tuple(choices), shown, check))


def flag(help: str, default: bool = False) -> Any:
    return declare(default, Option(help, type=bool, check=lambda _, value, __: bool(value)))


def word(help: str) -> Any:
    return declare(None, Option(help, "WORD", check=lambda f, value, _: check_pattern(f, value)))


def file(
    metavar: str, help: str, default: object = None, shown: object = None, unless: str = ""
) -> Any:
    return declare(default, Option(help, metavar, shown=shown, file_unless=unless))


def _within(check: Callable[..., Any], limits: Limits) -> Any:
    def check_within(flag: str, value: object, options: object) -> Any:
        return check(flag, value, *(end(options) if callable(end) else end for end in limits or ()))

    return limits and check_within


# Options that have one name and one meaning wherever they apply.


def control_option() -> Any:
    return file("FILE", "Sequences or peaks to contrast with.")


def background_option(default: str = "data", shown: str | None = None) -> Any:
    help = "Null model; FILE: sequences, peaks or a MEME background."
    return file("uniform|data|FILE", help, default, shown, unless="uniform|data|none")


def order_option(shown: object) -> Any:
    return integer(None, "K", "The background's Markov order, 0 to 5.", shown=shown)


def motifs_option(default: int | None, most: int = MAX_MOTIFS, shown: str | None = None) -> Any:
    return integer(default, "N", "At most N motifs.", (1, most), shown)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FinderOptions:
    """What every finder takes. A subclass's docstring is its command's help."""

    strand: str | None = choice(None, STRANDS, "Strands to use.", "both; RNA: forward")
    motifs: int = motifs_option(1)
    threads: int | None = integer(
        None, "N", "They never change the result.", shown="all usable CPUs"
    )
    random_seed: int = integer(
        RANDOM_SEED, "N", "Seeds shuffles and sampling.", (0, MAX_RANDOM_SEED)
    )

    def __post_init__(self) -> None:
        for declared in self.declared():
            value, check = getattr(self, declared.name), declared.metadata["option"].check
            if check and not (value is None and declared.default is None):
                vars(self)[declared.name] = check(flag_of(declared.name), value, self)

    @classmethod
    def declared(cls) -> tuple[Any, ...]:
        """Return the fields: the finder's own, then those that all share."""
        shared = len(fields(FinderOptions))
        return fields(cls)[shared:] + fields(cls)[:shared]

    def own(self, *left_out: str, keeping: Collection[str] = ()) -> dict[str, Any]:
        """Return the finder's own options by name, as a result records them."""
        dropped = {"control", "background", "order", *FinderOptions.__annotations__, *left_out}
        return {n: value for n, value in vars(self).items() if n in keeping or n not in dropped}


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


class Finder(Protocol[Keywords]):
    options: type[FinderOptions]

    def __call__(
        self, sequences: "SequenceSource", *args: Keywords.args, **keywords: Keywords.kwargs
    ) -> "Result": ...


def finder(options: Callable[Keywords, FinderOptions], docstring: str) -> Finder[Keywords]:
    """Make a package's public function. It checks its keywords, and calls `method.run` there."""
    declaration: Any = options
    package = options.__module__

    def find(sequences: "SequenceSource", **keywords: Any) -> "Result":
        checked = declaration(**keywords)
        return import_module(f"{package}.method").run(sequences, checked)

    given = inspect.signature(options).parameters
    keywords = [given[declared.name] for declared in declaration.declared()]
    first = inspect.Parameter("sequences", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    find.__name__ = find.__qualname__ = package.rpartition(".")[2]
    declaration.__init__.__qualname__ = find.__name__  # for the TypeError of a wrong keyword
    find.__module__, find.__doc__ = package, inspect.cleandoc(docstring)
    signature = inspect.Signature([first, *keywords], return_annotation="Result")
    vars(find).update(options=options, __signature__=signature)
    return find  # type: ignore[return-value]
