"""A genome, one contig at a time: FASTA in any compression, or 2bit. No index is ever written."""

import os
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial

from ..._base.checks import FilePath
from ...errors import InputError
from ..fastx import parse_records
from ..sniffing import is_fasta, peek
from ..streams import display_name, read_lines
from .contig import Contig, join_ranges
from .fasta import indexed_contigs
from .files import open_seekable
from .two_bit import is_two_bit, two_bit_contigs

__all__ = ["Contig", "read_contigs"]


def read_contigs(path: FilePath, mask_lowercase: bool, threads: int = 1) -> Iterator[Contig]:
    """Yield the contigs in the file's order. Each can be read until the next is asked for."""
    name = display_name(path)
    with ExitStack() as stack:
        if file := open_seekable(path, name, stack):
            if is_two_bit(file):
                yield from two_bit_contigs(file, mask_lowercase)
                return
            if contigs := indexed_contigs(file, mask_lowercase, threads):
                yield from contigs
                return
    if name.isalnum() and not os.path.lexists(name):  # as hg38
        raise InputError(f"{name}: no such file; give a FASTA or 2bit file, as none is downloaded")
    head, pieces = peek(read_lines(path, threads=threads))
    if not is_fasta(head):
        raise InputError(f"{name}: not a genome; give --genome a FASTA or uncompressed 2bit file")
    for header, bases in parse_records(pieces, name, mask_lowercase):
        yield Contig.headed(header, len(bases), partial(join_ranges, bases))
