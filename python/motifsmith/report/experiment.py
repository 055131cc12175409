"""How a model of binding fits its experiment."""

import math
from typing import Any

import numpy as np

from .._base.arrays import Floats
from ..drawing import svg
from .plots import BAR_COLOUR, FLOOR, HEIGHT, LEFT, RIGHT, TOP, WIDTH, round_up


def plots(model: dict[str, Any]) -> dict[str, str]:
    """Map each caption to its image."""
    checks, rounds = model.get("left_out"), model.get("rounds")
    if not checks:
        return {}
    points = np.array([checks["predicted"], checks["observed"]], float)
    if not rounds:
        caption = f"Probes left out, in bins; one by one, r = {checks['correlation']:.2f}"
        return {caption: _scatter(points, "value", is_ratio=False)}
    caption = f"Round {rounds[-1]} over round {rounds[0]}, in bins of reads left out"
    return {
        "Each round's typical affinity, over the first's": _by_round(rounds, checks["enrichment"]),
        caption: _scatter(np.log10(points), "enrichment", is_ratio=True),
    }


def _by_round(rounds: list[int], enrichments: list[float]) -> str:
    ceiling, step = round_up(max(enrichments)), (RIGHT - LEFT) / len(rounds)
    parts = [
        svg.y_axis(LEFT, TOP, FLOOR, {_short(ceiling * s): s for s in (0, 0.5, 1)}, "enrichment"),
        svg.line(f"M{LEFT} {FLOOR}H{RIGHT}"),
        svg.label((LEFT + RIGHT) / 2, HEIGHT - 4, "round"),
    ]
    for index, (number, enrichment) in enumerate(zip(rounds, enrichments, strict=True)):
        size, x = (FLOOR - TOP) * enrichment / ceiling, LEFT + (index + 0.15) * step
        parts.append(svg.rectangle(x, FLOOR - size, 0.7 * step, size, BAR_COLOUR))
        parts.append(svg.label(x + 0.35 * step, FLOOR + 17, str(number)))
    return svg.document(WIDTH, HEIGHT, "enrichment by round", parts)


def _scatter(points: Floats, what: str, *, is_ratio: bool) -> str:
    """Draw observed against predicted, with the line on which they are equal."""
    unit = 1.0 if is_ratio else round_up(float(np.ptp(points)) / 4)
    first, last = math.floor(points.min() / unit), math.floor(points.max() / unit) + 1
    marks = range(first, last + 1, (last - first) // 5 + 1)
    ticks = {_short(10.0**n if is_ratio else n * unit): (n - first) / (last - first) for n in marks}
    xs, ys = (points / unit - first) / (last - first)
    centres = zip(LEFT + xs * (RIGHT - LEFT), FLOOR - ys * (FLOOR - TOP), strict=True)
    parts = [
        svg.y_axis(LEFT, TOP, FLOOR, ticks, "observed"),
        svg.line(f"M{LEFT} {FLOOR}H{RIGHT}"),
        svg.line(f"M{LEFT} {FLOOR}L{RIGHT} {TOP}", dashed=True),
        *(
            svg.label(LEFT + share * (RIGHT - LEFT), FLOOR + 17, text)
            for text, share in ticks.items()
        ),
        svg.label((LEFT + RIGHT) / 2, HEIGHT - 4, f"predicted {what}"),
        *(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{BAR_COLOUR}"/>' for x, y in centres),
    ]
    return svg.document(WIDTH, HEIGHT, f"observed against predicted {what}", parts)


def _short(value: float) -> str:
    return f"{value / 1000:g}k" if 1000 <= abs(value) < 1e6 else f"{value:g}"
