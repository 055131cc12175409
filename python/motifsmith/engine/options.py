"""Declaring a finder's options. It imports nothing heavy, so `--help` stays quick.

An option is a field of the finder's `Options`. Its keyword, check, flag, help and `batch` column
all come from that one field.
"""

import inspect
from collections.abc import Callable, Collection
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, ParamSpec, Protocol

from .._base.checks import check_choice, check_integer, check_number, check_pattern
from .._base.limits import MAX_MOTIFS, MAX_RANDOM_SEED, RANDOM_SEED, STRANDS

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform

    from ..result import Result
    from ..sequences import SequenceSource
else:  # real dataclasses would add a tenth to the time of --help

    def dataclass_transform(**_):
        return lambda kind: kind


REQUIRED: Any = inspect.Parameter.empty
Keywords = ParamSpec("Keywords")
Limit = float | Callable[[Any], float]  # a function is given the options declared before
Limits = tuple[Limit, Limit] | None


class Option(NamedTuple):
    default: Any
    help: str
    metavar: str | None = None
    type: Any = str  # int, float, str, bool for a flag, or a tuple of choices
    shown: object = None  # the default as help gives it, if not the default itself
    check: Callable[[str, Any, Any], Any] | None = None  # takes the flag, value and all options
    file_unless: str | None = None  # a file is meant, unless the text matches this pattern


def text(metavar: str, help: str) -> Any:
    return Option(None, help, metavar)


def integer(
    default: int | None, metavar: str, help: str, limits: Limits = None, shown: object = None
) -> Any:
    """Without `limits`, the method checks it, once it knows the input."""
    return Option(default, help, metavar, int, shown, _within(check_integer, limits))


def number(
    default: float | None,
    metavar: str | None,
    help: str,
    limits: Limits = None,
    shown: object = None,
) -> Any:
    return Option(default, help, metavar, float, shown, _within(check_number, limits))


def choice(default: str | None, choices: Collection[str], help: str, shown: object = None) -> Any:
    def check(flag: str, value: object, _: object) -> str:
        return check_choice(flag, value, choices)

    return Option(default, help, None, tuple(choices), shown, check)


def flag(help: str, default: bool = False) -> Any:
    return Option(default, help, type=bool, check=lambda _, value, __: bool(value))


def word(help: str) -> Any:
    return Option(None, help, "WORD", check=lambda f, value, _: check_pattern(f, value))


def file(
    metavar: str, help: str, default: object = None, shown: object = None, unless: str = ""
) -> Any:
    return Option(default, help, metavar, shown=shown, file_unless=unless)


def _within(check: Callable[..., Any], limits: Limits) -> Any:
    def check_within(flag: str, value: object, options: object) -> Any:
        return check(flag, value, *(end(options) if callable(end) else end for end in limits or ()))

    return limits and check_within


# Options that have one name and one meaning wherever they apply.


def control_option() -> Any:
    return file("FILE", "Sequences, peaks or genes to contrast with.")


def background_option(default: str = "data", shown: str | None = None) -> Any:
    help = "Null model; FILE: sequences, peaks or a MEME background."
    return file("uniform|data|FILE", help, default, shown, unless="uniform|data|none")


def order_option(shown: object) -> Any:
    return integer(None, "K", "The background's Markov order, 0 to 5.", shown=shown)


def motifs_option(default: int | None, most: int = MAX_MOTIFS, shown: str | None = None) -> Any:
    return integer(default, "N", "At most N motifs.", (1, most), shown)


@dataclass_transform(kw_only_default=True)
class _Declaration:
    declared: ClassVar[dict[str, Option]] = {}  # a finder's own options, then those that all share

    def __init_subclass__(cls) -> None:
        own = {name: value for name, value in vars(cls).items() if isinstance(value, Option)}
        shared = {name: own.pop(name, option) for name, option in cls.declared.items()}
        cls.declared = own | shared

    def __init__(self, **keywords: Any) -> None:
        for name, option in self.declared.items():
            value = keywords.get(name, option.default)
            if option.check and not (value is None and option.default is None):
                value = option.check(flag_of(name), value, self)
            setattr(self, name, value)


class FinderOptions(_Declaration):
    """What every finder takes. A subclass's docstring is its command's help."""

    several_inputs: ClassVar[str] = ""  # what each is called, if the finder reads several itself

    strand: str | None = choice(None, STRANDS, "Strands to use.", "both; RNA: forward")
    motifs: int = motifs_option(1)
    threads: int | None = integer(
        None, "N", "They never change the result.", shown="all usable CPUs"
    )
    random_seed: int = integer(
        RANDOM_SEED, "N", "Seeds shuffles and sampling.", (0, MAX_RANDOM_SEED)
    )

    def wants_control(self) -> bool:
        """Whether the finder would use a control, and was given none."""
        return "control" in self.declared and vars(self)["control"] is None

    def own(self, *left_out: str, keeping: Collection[str] = ()) -> dict[str, Any]:
        """Return the finder's own options by name, as a result records them."""
        dropped = {"control", "background", "order", *FinderOptions.declared, *left_out}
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
        signature.bind(sequences, **keywords)  # raises TypeError for a wrong or missing keyword
        checked = declaration(**keywords)
        if checked.wants_control():
            checked.control = getattr(sequences, "other_promoters", None)
        return import_module(f"{package}.method").run(sequences, checked)

    keywords = (
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option.default)
        for name, option in declaration.declared.items()
    )
    first = inspect.Parameter("sequences", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    find.__name__ = find.__qualname__ = package.rpartition(".")[2]
    find.__module__, find.__doc__ = package, inspect.cleandoc(docstring)
    signature = inspect.Signature([first, *keywords], return_annotation="Result")
    vars(find).update(options=options, __signature__=signature)
    return find  # type: ignore[return-value]
