"""report.html, and a result's table in a notebook."""

import shlex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from .._base.alphabet import spell
from .._base.arrays import as_floats
from .._base.context import command_line
from .._base.text import evalue_text, scientific
from ..drawing import logo, svg
from ..formats.groups import evalue_field, groups_by_set
from ..formats.record import Record
from ..motif import Motif
from . import experiment, genes, plots
from .heat_map import heat_map
from .logos import file_stem
from .pairs import pairs_of

MAX_DRAWN = 50
MAX_PAIRS = 12
KNOWN_HEIGHT = 84


def write(result: Record) -> Iterator[str]:
    yield _render("report.html", result)


def overview(result: Record) -> str:
    """Return the table of motifs alone, or the findings of `enrich` or `spacing`."""
    parts = {"enrich": "enrichment.html", "spacing": "pairs.html"}
    return _render(parts.get(result.method, "overview.html"), result)


def index(title: str, rows: Iterable[tuple[Any, Motif | None]], shared: list[Any]) -> Iterator[str]:
    """Yield a batch's page: a sample and its first motif at a time, then the `shared` groups."""
    cards = ((sample, motif and _Card.of(motif)) for sample, motif in rows)
    stream = (
        _environment().get_template("index.html").stream(title=title, rows=cards, shared=shared)
    )
    return _whole_lines(stream)


def _whole_lines(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        line += str(piece)  # adding Markup would escape the line
        if line.endswith("\n"):
            yield line[:-1]
            line = ""
    yield line


@dataclass(frozen=True)
class _Card:
    """What the page shows of one motif."""

    motif: Motif
    share: float | None  # of the sequences with a site
    match: dict[str, Any] | None

    @classmethod
    def of(cls, motif: Motif) -> "_Card":
        share = motif.details.get("share")
        if share is None and motif.locations is not None:
            share = float(motif.locations.holders().mean())
        return cls(motif, share, motif.details.get("match"))

    def logos(self) -> list[Markup]:
        """Draw the motif, and its known match, if any, on the same columns."""
        if not self.match:
            before, end = self._span()
            return [_logo(self.motif, before=before, after=end - self.motif.width)]
        known = Motif(self.match["matrix"], self.match["name"], rna=self.motif.rna)
        offset = self.match["offset"]
        overhang = offset + known.width - self.motif.width
        return [
            _logo(self.motif, before=max(-offset, 0), after=max(overhang, 0)),
            _logo(known, before=max(offset, 0), after=max(-overhang, 0), height=KNOWN_HEIGHT),
        ]

    def member_logos(self) -> Iterator[tuple[str, Markup]]:
        """Draw the motifs that a cluster merged, on its columns."""
        before, end = self._span()
        for name, offset, member in self._members():
            margins = {"before": before + offset, "after": end - offset - member.width}
            yield name, _logo(member, height=KNOWN_HEIGHT, **margins)

    def _members(self) -> list[tuple[str, int, Motif]]:
        return [
            (entry["label"], entry["offset"], Motif(entry["matrix"], rna=self.motif.rna))
            for entry in self.motif.details.get("aligned", ())
        ]

    def _span(self) -> tuple[int, int]:
        """Return how far the members reach before the motif, and the column where they end."""
        spans = [(0, self.motif.width), *((at, at + m.width) for _, at, m in self._members())]
        return -min(first for first, _ in spans), max(end for _, end in spans)

    def energy_logo(self) -> Markup | None:
        energy = as_floats(self.motif.details.get("energy"), self.motif.width)
        if energy.shape != self.motif.matrix.shape:
            return None
        return Markup(logo.energy_logo(energy, self.motif.name, self.motif.rna))

    def reverse_logo(self) -> Markup:
        return _logo(self.motif.reverse_complement(), height=KNOWN_HEIGHT)

    def plots(self) -> dict[str, Markup]:
        charts = {"position": plots.position_bars(self.motif), "rank": plots.rank_bars(self.motif)}
        if "energy" in self.motif.details:  # the order of reads means nothing
            del charts["rank"]
        return {name: Markup(bars.draw()) for name, bars in charts.items() if bars}

    def near_genes(self) -> tuple[Markup, list[genes.GeneCount]] | None:
        near = genes.near_genes(sites) if (sites := self.motif.locations) else None
        return near and (Markup(near[0].draw()), near[1])

    def matrix(self) -> list[Markup]:
        rows = ([f"{value:.4f}" for value in row] for row in self.motif.matrix)
        return [Markup("\t").join(row) for row in (spell("ACGT", self.motif.rna), *rows)]


def _thumbnail(motif: Motif) -> Markup:
    return Markup(logo.thumbnail(motif.matrix, motif.name, motif.rna))


def _logo(motif: Motif, **layout: int) -> Markup:
    return Markup(logo.logo(motif.matrix, motif.name, motif.rna, **layout))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_finalize,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        scientific=scientific,
        percent=_percent,
        count="{:,}".format,
        file_stem=file_stem,
        evalue=evalue_text,
        thumbnail=_thumbnail,
    )
    return environment


def _render(template: str, result: Record) -> str:
    return (
        _environment()
        .get_template(template)
        .render(
            result=result,
            cards=[_Card.of(motif) for motif in result.motifs[:MAX_DRAWN]],
            set_aside=[_Card.of(motif) for motif in result.set_aside[:MAX_DRAWN]],
            checks={c: Markup(image) for c, image in experiment.plots(result.model or {}).items()},
            pairs=pairs_of(result),
            max_pairs=MAX_PAIRS,
            factors={motif.name: _factor(motif) for motif in result.motifs},
            enrichment=_enrichment(result),
            title=Path(str(result.input.get("source", ""))).name,
            command=shlex.join(command_line.get()),
        )
    )


def _factor(motif: Motif) -> str:
    match = motif.details.get("match")
    return f"like {match['alias'] or match['name']}" if match else motif.alias


def _enrichment(result: Record) -> dict[str, Any] | None:
    if result.enrichment is None:
        return None
    sort = result.parameters.get("sort", "")
    sets = groups_by_set(result.enrichment, sort, result.parameters.get("taxon"))
    motifs = {(motif.name, motif.consensus): motif for motif in result.motifs}
    image = heat_map(sets, motifs, evalue_field(sort)) if len(sets) > 1 else None
    return {
        "sets": {name: [g for g in groups if g.significant] for name, groups in sets.items()},
        "motifs": motifs,
        "heat_map": image and Markup(image),
        "most": MAX_DRAWN if len(sets) == 1 else max(2 * MAX_DRAWN // len(sets), 5),
    }


def _finalize(value: object) -> object:
    is_text = isinstance(value, str) and not isinstance(value, Markup)
    return svg.printable(str(value)) if is_text else value


def _percent(share: float) -> str:
    if 0 < share < 0.001:
        return "<0.1%"
    return f"{share:.1%}" if 0 < share < 0.1 or 0.99 < share < 1 else f"{share:.0%}"
