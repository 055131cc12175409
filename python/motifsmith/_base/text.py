"""Numbers and bytes as text for people."""

import math
from collections.abc import Iterable


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(names: Iterable[str], most: int = 3) -> str:
    """List the first few."""
    listed = [name[:60] for name in names]
    return ", ".join(listed[:most]) + (", ..." if len(listed) > most else "")


def scientific(log10_value: float) -> str:
    """Write a number given by its logarithm, which may be far below the smallest float."""
    exponent = math.floor(log10_value)
    mantissa = round(10 ** (log10_value - exponent), 1)
    if mantissa >= 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.1f}e{exponent:+03d}"


def evalue_text(log10_value: float) -> str:
    """An E-value over 1 says only that there is nothing."""
    return ">1" if log10_value > 0 else scientific(log10_value)


def html_table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """For a notebook."""
    from html import escape

    lines = [[f"<th>{escape(heading)}</th>" for heading in headings]]
    lines += ([f"<td>{escape(str(cell))}</td>" for cell in row] for row in rows)
    return f"<table>{''.join('<tr>' + ''.join(line) + '</tr>' for line in lines)}</table>"


def decode_text(data: bytes | bytearray) -> str:
    """Decode UTF-8, or failing that the Western Windows code page."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
