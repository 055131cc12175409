"""What logos and plots share."""

from collections.abc import Iterable
from html import escape

INK = "#374151"
FONT = "Helvetica, Arial, sans-serif"


def printable(text: str) -> str:
    """Replace what XML or UTF-8 cannot hold: control characters, and stray bytes of file names."""
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in text)


def document(width: float, height: float, title: str, parts: Iterable[str]) -> str:
    """Return an image that stands alone as a file, and needs no ids or styles inside a page."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" role="img" font-family="{FONT}" font-size="12" '
        f'fill="{INK}"><title>{escape(printable(title))}</title>{"".join(parts)}</svg>'
    )


def label(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(printable(text))}</text>'


def y_axis(x: float, top: float, bottom: float, ticks: dict[str, float], title: str) -> str:
    """`ticks` maps each label to its share of the height."""
    heights = {text: bottom - share * (bottom - top) for text, share in ticks.items()}
    marks = "".join(f"M{x:g} {y:.1f}h-4" for y in heights.values())
    return (
        line(f"M{x:g} {top:g}V{bottom:g}{marks}")
        + "".join(label(x - 7, y + 4, text, "end") for text, y in heights.items())
        + f'<g transform="rotate(-90)">{label(-(top + bottom) / 2, 11, title)}</g>'
    )


def line(path: str, dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="4 3"' if dashed else ""
    return f'<path d="{path}" fill="none" stroke="{INK}"{dashes}/>'


def rectangle(x: float, y: float, width: float, height: float, colour: str) -> str:
    size = f'width="{width:.1f}" height="{height:.1f}"'
    return f'<rect x="{x:.1f}" y="{y:.1f}" {size} fill="{colour}"/>'
