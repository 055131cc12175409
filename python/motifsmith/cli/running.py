"""Running a finder's command, and printing."""

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from .._base.text import plural
from ..finders import finder_named
from ..invocation.options import given
from ..invocation.reading import find_motifs, read_inputs
from .boundary import say
from .progress import progress_bar

if TYPE_CHECKING:
    from ..analysis.listing import Findings
    from ..result import Result


def run_finder(name: str, options: dict[str, Any]) -> None:
    deliver(lambda kept: find_motifs(finder_named(name), options, for_report=kept), options)


def deliver(make: Callable[[bool], "Result"], options: dict[str, Any]) -> None:
    """Take the options for output, make a result, and print and write it.

    `make` is told whether the result will be written.
    """
    format, output, force = options.pop("format"), options.pop("output"), options.pop("force")
    names: tuple[str, ...] = ()
    if output is not None:
        from ..formats.directory import check_directory
        from ..result import RESULT_FILES, SITES_TABLE

        names = RESULT_FILES + (SITES_TABLE,) * bool(options.get("annotation"))
        check_directory(output, names, force=force)
    with progress_bar():
        result = make(output is not None)
        if output is not None:
            result.write(output, force=force)
    warn(result.warnings)
    for motif in result.set_aside:
        holders = plural(motif.sites, "sequence")
        say(f"set aside {motif.consensus}, in {holders}: {motif.details['reason']}")
    sys.stdout.write(result.format(format))
    if output is not None and sys.stderr.isatty():
        sys.stdout.flush()
        say(f"wrote {', '.join(names)} in {output}")


def deliver_findings(function: Callable[..., "Findings[Any]"], options: dict[str, Any]) -> None:
    """The same for `enrich` and `spacing`."""
    from ..result import check_analysis_directory

    format, output, force = options.pop("format"), options.pop("output"), options.pop("force")
    if output is not None:
        check_analysis_directory(output, function.__name__, force=force)
    findings = analyse(function, options)
    if output is not None:
        findings.write(output, force=force)
    warn(findings.warnings)
    sys.stdout.write(findings.format(format))


def analyse(
    function: Callable[..., Any], options: dict[str, Any], *, keeps_order: bool = False
) -> Any:
    """Read a command's input, and call its function on that."""
    with progress_bar():
        sets = read_inputs(options, keeps_order=keeps_order)
        return function(sequences=sets if sets[1:] else sets[0], **given(options))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(warning)


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)
