"""Genes from GTF or GFF3."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from urllib.parse import unquote

import numpy as np

from ... import _core
from ..._base.arrays import Integers
from ..._base.checks import FilePath
from ..._base.names import split_names
from ..._base.runtime import announce
from ..._base.text import plural, some
from ...errors import InputError
from ...genes import Genes
from ..genome import Contig
from ..streams import display_name, read_lines
from .aliases import Aliases

# The attributes, in the order of preference. SGD's `Name` is the systematic one.
NAMES = ("gene_name", "gene", "gene_symbol", "symbol", "locus", "Name")
OTHER_NAMES = ("ID", "Name", "locus_tag", "Dbxref", "db_xref")
SYNONYMS = ("gene_synonym", "Alias", "old_locus_tag")
BIOTYPES = ("gene_type", "gene_biotype", "biotype")

_PREFIX = re.compile(r"^(?:[Gg]ene[:-]|GeneID:)")  # as Ensembl, NCBI and WormBase put them
_VERSION = re.compile(r"(?<=\d{5})\.\d+(?:_\d+)?$")  # AC000068.5 is a name, so this is tried last


class Annotation:
    """The genes of one file, in its order, on its own contigs."""

    def __init__(self, path: FilePath, threads: int) -> None:
        self.source = source = display_name(path)
        announce(f"reading {source}")
        self._collected = collected = _core.text.GeneCollector()
        for piece in read_lines(path, threads=threads):
            if not collected.feed(np.frombuffer(piece, np.uint8)):
                raise InputError(
                    f"{source}, line {collected.line()}: fields 4, 5 and 7 must be a start, an end "
                    "and a strand; give --annotation a whole GTF or GFF3 file"
                )
        firsts, lasts, strands = collected.extents().reshape(-1, 3).T
        if not len(firsts):
            raise InputError(f"{source}: no line has a gene's ID or gene_id; give a file of genes")
        self.reverse = strands.astype(bool)
        self.starts: Integers = np.where(self.reverse, lasts, firsts) - 1
        numbers: dict[str, int] = {}
        contigs = split_names(collected.contigs())
        self.contigs = np.array([numbers.setdefault(name, len(numbers)) for name in contigs])
        self.contig_names = list(numbers)
        self.identifiers = [_PREFIX.sub("", name) for name in _texts(collected.identifiers())]
        names = zip(_texts(collected.first_values(NAMES)), self.identifiers, strict=True)
        self.names = [name or identifier for name, identifier in names]

    def __len__(self) -> int:
        return len(self.names)

    @property
    def biotypes(self) -> list[str]:
        return _texts(self._collected.first_values(BIOTYPES))

    def aliases(self) -> Aliases:
        """Return what matches its contigs to a genome's."""
        pairs = (line.split("\t") for line in split_names(self._collected.chromosomes()))
        return Aliases(self.contig_names, {contig: name for contig, name, *_ in pairs})

    def on(self, meant: Mapping[int, str], genome: Iterable[str]) -> Genes:
        """Place the genes on the genome's contigs, given the one `meant` by each of their own."""
        numbers = {name: number for number, name in enumerate(genome)}
        places = [numbers[meant[i]] if i in meant else -1 for i in range(len(self.contig_names))]
        contigs = np.array(places)[self.contigs]
        return Genes(self.source, self.names, contigs, self.starts, self.reverse)

    def find(self, name: str) -> list[int]:
        """Return the genes that a user may mean, by the surest kind of name that any has."""
        folded = name.casefold()
        exact, loose, synonyms = self._indices
        unversioned = _VERSION.sub("", folded)
        found = exact.get(name) or loose.get(folded) or synonyms.get(folded)
        return found or loose.get(unversioned, [])

    @cached_property
    def _indices(self) -> tuple[dict[str, list[int]], ...]:
        """Case counts first, since a fly's `Dl` is not its `dl`."""
        own = [*enumerate(self.names), *enumerate(self.identifiers)]
        unversioned = [(gene, _VERSION.sub("", name)) for gene, name in own[len(self) :]]
        loose = [*own, *unversioned, *self._listed(OTHER_NAMES)]
        return _index(own), _index(_folded(loose)), _index(_folded(self._listed(SYNONYMS)))

    def _listed(self, keys: tuple[str, ...]) -> Iterator[tuple[int, str]]:
        for gene, values in enumerate(split_names(self._collected.all_values(keys))):
            for value in values.split(",")[:-1]:
                yield gene, _PREFIX.sub("", unquote(value)).removeprefix("Ensembl:")


class GenePlacer:
    """Sees a genome's contigs pass by, and then places an annotation's genes on them."""

    def __init__(self, annotation: Annotation) -> None:
        self.annotation, self._aliases = annotation, annotation.aliases()
        self.notes: list[str] = []

    def visit(self, number: int, contig: Contig) -> None:
        self._aliases.candidates(contig.name, contig.description)

    def genes(self, genome: str, lengths: dict[str, int]) -> Genes:
        annotation = self.annotation
        if not (meant := self._aliases.resolve()):
            raise InputError(
                f"{annotation.source}: none of its contigs ({some(annotation.contig_names)}) is "
                f"in {genome} ({some(lengths)}); give the annotation of that genome"
            )
        genes = annotation.on(meant, lengths)
        ends = np.array(list(lengths.values()))[genes.contigs]
        if beyond := int(np.count_nonzero((genes.contigs >= 0) & (genes.starts >= ends))):
            self.notes.append(
                f"{annotation.source} has {plural(beyond, 'gene')} past the end of a contig; "
                "check that it is of this assembly"
            )
        return genes


def _texts(joined: bytes) -> list[str]:
    """GFF3 escapes its separators, as in PIP1%3B3."""
    texts = split_names(joined)
    return [" ".join(unquote(text).split()) for text in texts] if b"%" in joined else texts


def _folded(names: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    return ((gene, name.casefold()) for gene, name in names)


def _index(names: Iterable[tuple[int, str]]) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    for gene, name in names:
        if name and (genes := index.setdefault(name, []))[-1:] != [gene]:
            genes.append(gene)
    return {name: sorted(set(genes)) if genes[1:] else genes for name, genes in index.items()}
