"""Groups of like motifs by sets of sequences."""

import math
from collections.abc import Iterator, Mapping

from .._base.text import some
from ..drawing import logo, svg
from ..formats.groups import Group
from ..motif import Motif

MOST_ROWS = 40
ROW, CELL, LABELS, LOGOS = 30, 56, 330, 190  # heights and widths
LONGEST_LABEL, LONGEST_HEADING = 48, 30  # letters
DARKEST = 100  # -log10 of the E-value
LEGEND = (2, 5, 20, 100)
_EMPTY, _LIGHT, _DARK = "#f3f5f7", (222, 235, 247), (8, 69, 148)

Logos = Mapping[tuple[str, str], Motif]  # by name and consensus


def heat_map(sets: dict[str, list[Group]], motifs: Logos, field: str) -> str | None:
    """Shade by the E-value in `field`, and write the fold enrichment where it is significant."""
    if not (rows := _rows(sets, field)):
        return None
    headings = [_shortened(name, LONGEST_HEADING) for name in sets]
    slant = 5 * max(map(len, headings))
    left, top = LABELS + LOGOS, slant + 20
    parts = [
        f'<g transform="translate({left + (column + 0.4) * CELL:g} {top - 6}) rotate(-45)">'
        f"{svg.label(0, 0, heading, 'start')}</g>"
        for column, heading in enumerate(headings)
    ]
    for number, (best, cells) in enumerate(rows):
        y = top + number * ROW
        parts += _label(best, motifs, y)
        for column, group in enumerate(cells):
            x, shade = left + column * CELL, -group.first[field] if group.significant else None
            parts += _cell(x, y, shade, _fold(group) if group.significant else "")
    bottom = top + len(rows) * ROW + 12
    parts.append(svg.label(left - len(LEGEND) * CELL - 8, bottom + 19, "E-value", "end"))
    for column, shade in enumerate(LEGEND, -len(LEGEND)):
        parts += _cell(left + column * CELL, bottom, shade, f"1e-{shade}")
    return svg.document(left + len(sets) * CELL + slant, bottom + ROW, "Motifs by sets", parts)


def _rows(sets: dict[str, list[Group]], field: str) -> list[tuple[Group, list[Group]]]:
    """Take each set's best groups in turn. Put a group with the set in which it is strongest."""
    ranked = [(rank, g) for own in sets.values() for rank, g in enumerate(own) if g.significant]
    clusters = dict.fromkeys(
        g.first["cluster"] for _, g in sorted(ranked, key=lambda pair: pair[0])
    )
    columns = [{group.first["cluster"]: group for group in own} for own in sets.values()]
    cells = ([column[cluster] for column in columns] for cluster in list(clusters)[:MOST_ROWS])
    rows = [(min(row, key=lambda group: group.first[field]), row) for row in cells]
    return sorted(
        rows, key=lambda row: (list(sets).index(row[0].first["set"]), row[0].first[field])
    )


def _label(group: Group, motifs: Logos, y: int) -> Iterator[str]:
    row = group.first
    names = some([row["alias"] or row["name"], *group.others])
    text = f"{group.family}: {names}" if group.family else names
    yield svg.label(LABELS - 8, y + 19, _shortened(text, LONGEST_LABEL), "end")
    if motif := motifs.get((row["name"], row["consensus"])):
        narrowing = min(0.65, (LOGOS - 10) / (logo.THUMBNAIL_STEP * motif.width))
        place = f"translate({LABELS} {y + 1}) scale({narrowing:.3f} 0.65)"
        yield f'<g transform="{place}">{logo.thumbnail(motif.matrix, motif.name, motif.rna)}</g>'


def _cell(x: int, y: int, shade: float | None, text: str) -> Iterator[str]:
    if shade is None:
        yield svg.rectangle(x, y, CELL - 2, ROW - 2, _EMPTY)
        return
    depth = min(math.log(shade) / math.log(DARKEST), 1)
    channels = (round(a + depth * (b - a)) for a, b in zip(_LIGHT, _DARK, strict=True))
    yield svg.rectangle(x, y, CELL - 2, ROW - 2, f"#{bytes(channels).hex()}")
    ink = "#fff" if depth > 0.55 else "#111827"
    yield f'<g fill="{ink}">{svg.label(x + CELL / 2 - 1, y + 19, text)}</g>'


def _fold(group: Group) -> str:
    share, expected = group.first["share"], group.first["expected_share"]
    if share > 99 * expected:
        return ">99"
    return f"{share / expected:.{int(share < 9.95 * expected)}f}"


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "\N{HORIZONTAL ELLIPSIS}"
