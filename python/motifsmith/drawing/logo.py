"""Sequence logos as SVG. Letters are outlines, so they look the same without any font."""

import math
from collections.abc import Iterator, Sequence

from .._base.alphabet import spell
from .._base.arrays import Floats
from .._base.pwm import Pwm, information
from . import svg

COLUMN_WIDTH = 36
NARROW_COLUMN_WIDTH = 19
THUMBNAIL_STEP = 14
SPAN = 576  # columns narrow to keep within it
HEIGHT, ENERGY_HEIGHT = 120, 190
LEFT, TOP, BOTTOM = 40, 8, 22  # margins for the axes
CAPTION_HEIGHT = 22
LEAST_BITS = 0.01  # a lower letter is not drawn

# Each fills a square of 100, from the top left.
_OUTLINES = {
    "A": "M0 100L39 0H61L100 100H79L70 76H30L21 100ZM36 60H64L50 21Z",
    "C": "M99 30C93 10 76 0 53 0C20 0 0 20 0 50S20 100 52 100C77 100 94 88 100 66L80 61"
    "C76 76 66 83 52 83C32 83 21 71 21 50S33 17 53 17C66 17 75 23 79 34Z",
    "G": "M98 29C93 10 77 0 53 0C20 0 0 20 0 50S20 100 54 100C72 100 89 94 100 86V46H54V62H80V76"
    "C73 80 64 83 54 83C33 83 21 71 21 50S33 17 53 17C66 17 75 22 78 32Z",
    "T": "M0 0H100V17H61V100H39V17H0Z",
    "U": "M0 0H21V58C21 76 30 83 50 83S79 76 79 58V0H100V58C100 88 84 100 50 100S0 88 0 58Z",
}
_COLOURS = ("#109648", "#255c99", "#f7b32b", "#d62839")


def logo(
    matrix: Pwm, name: str, rna: bool, *, height: int = HEIGHT, before: int = 0, after: int = 0
) -> str:
    """Draw a motif on a scale of 2 bits. Empty columns `before` and `after` line logos up."""
    step = _step(before + len(matrix) + after)
    left, floor = LEFT + before * step, TOP + height
    axis = svg.y_axis(LEFT - 4, TOP, floor, {"0": 0, "1": 0.5, "2": 1}, "bits")
    numbers = (
        svg.label(left + (column + 0.5) * step, floor + 16, str(column + 1))
        for column in range(len(matrix))
    )
    letters = _letters(matrix, rna, left, floor, step, height)
    width = left + (len(matrix) + after) * step + 2
    return svg.document(width, floor + BOTTOM, name, [axis, *numbers, *letters])


def energy_logo(energy: Floats, name: str, rna: bool) -> str:
    """Draw each base's energy about its column's mean: favoured bases up, and the others down."""
    centred = energy - energy.mean(1, keepdims=True)
    reach = max(math.ceil(centred.clip(0).sum(1).max()), 1)
    step, middle, scale = _step(len(energy)), TOP + ENERGY_HEIGHT / 2, ENERGY_HEIGHT / 2 / reach
    ticks = {f"-{reach}": 0, "0": 0.5, str(reach): 1}
    parts = [svg.y_axis(LEFT - 4, TOP, TOP + ENERGY_HEIGHT, ticks, "log affinity")]
    for column, values in enumerate(centred.tolist()):
        x, top, bottom = LEFT + column * step, middle, middle
        for base in sorted(range(4), key=lambda base: abs(values[base])):
            size = abs(values[base]) * scale
            if values[base] > 0:
                parts.append(_letter(base, rna, x, top := top - size, step, size))
            else:
                parts.append(f'<g opacity="0.45">{_letter(base, rna, x, bottom, step, size)}</g>')
                bottom += size
        parts.append(svg.label(x + step / 2, TOP + ENERGY_HEIGHT + 16, str(column + 1)))
    width = LEFT + len(energy) * step + 2
    return svg.document(width, TOP + ENERGY_HEIGHT + BOTTOM, name, parts)


def thumbnail(matrix: Pwm, name: str, rna: bool) -> str:
    """Draw the letters alone, for a row of a table."""
    letters = _letters(matrix, rna, 0, 40, THUMBNAIL_STEP, 40)
    return svg.document(THUMBNAIL_STEP * len(matrix), 40, name, letters)


def sheet(motifs: Sequence[tuple[Pwm, str, bool, str]]) -> str:
    """Draw logos one under another, each below its name and its alias."""
    row_height = CAPTION_HEIGHT + TOP + HEIGHT + BOTTOM
    parts, width = [], 0
    for row, (matrix, name, rna, alias) in enumerate(motifs):
        caption = f"{name} {alias}".strip()
        parts.append(svg.label(LEFT, row * row_height + 18, caption, "start"))
        top = row * row_height + CAPTION_HEIGHT
        parts.append(f'<g transform="translate(0 {top})">{logo(matrix, name, rna)}</g>')
        width = max(width, LEFT + 2 + max(len(matrix) * _step(len(matrix)), 9 * len(caption)))
    return svg.document(width, len(motifs) * row_height, "Motifs", parts)


def _step(columns: int) -> int:
    return max(min(COLUMN_WIDTH, SPAN // columns), NARROW_COLUMN_WIDTH)


def _letters(
    matrix: Pwm, rna: bool, left: int, floor: int, step: int, height: int
) -> Iterator[str]:
    for column, bits in enumerate((matrix * information(matrix)[:, None]).tolist()):
        top = float(floor)
        for base in sorted(range(4), key=bits.__getitem__):
            size = bits[base] / 2 * height
            top -= size
            if bits[base] >= LEAST_BITS:
                yield _letter(base, rna, left + column * step, top, step, size)


def _letter(base: int, rna: bool, x: float, top: float, step: int, height: float) -> str:
    place = f"{0.0094 * step:.4f} 0 0 {height / 100:.4f} {x + 0.03 * step:.1f} {top:.2f}"
    outline = _OUTLINES[spell("ACGT", rna)[base]]
    return f'<path transform="matrix({place})" fill="{_COLOURS[base]}" d="{outline}"/>'
