"""Reading a whole annotation, beside libraries that read GTF."""

import gzip
import shutil
import sys
from collections.abc import Iterator

import numpy as np

from bench.harness.measuring import absent_modules, measure, scratch
from bench.harness.table import Table

GENES, TRANSCRIPTS, PARTS = 62_000, 4, 11  # as in GENCODE: a gene, and the parts of each transcript
# Each takes the file's name, and ends with its genes in hand.
READERS = {
    "motifsmith": "import motifsmith.io.regions.annotation as a; n = len(a.Annotation(f, 1))",
    "oxbow": (
        "import oxbow; fields = [('gene_id', 'String'), ('gene_name', 'String')]; "
        "packing = 'gzip' if f.endswith('.gz') else None; "
        "n = len(oxbow.from_gtf(f, packing, attribute_defs=fields).pl().filter(type='gene'))"
    ),
    "gtfparse": (
        "import gtfparse; columns = ['seqname', 'start', 'end', 'strand', 'gene_id', 'gene_name']; "
        "n = len(gtfparse.read_gtf(f, features={'gene'}, usecols=columns))"
    ),
}


def _lines() -> Iterator[str]:
    random = np.random.default_rng(0)
    for number, start in enumerate(random.integers(1, 10**8, GENES).tolist()):
        gene = f'gene_id "ENSG{number:011}.5"; '
        names = f'gene_type "protein_coding"; gene_name "GENE{number}"; '
        contig, strand = f"chr{1 + number * 22 // GENES}\tHAVANA", "+-"[number % 2]
        yield f"{contig}\tgene\t{start}\t{start + 50_000}\t.\t{strand}\t.\t{gene}{names}level 2;\n"
        for transcript in range(number * TRANSCRIPTS, (number + 1) * TRANSCRIPTS):
            attributes = (
                f'{gene}transcript_id "ENST{transcript:011}.2"; {names}transcript_type '
                f'"protein_coding"; transcript_name "GENE{number}-201"; level 2; protein_id '
                f'"ENSP{transcript:011}.2"; transcript_support_level "1"; hgnc_id "HGNC:{number}"; '
                f'tag "basic"; havana_gene "OTTHUMG{number:011}.4"; '
                f'havana_transcript "OTTHUMT{transcript:011}.1";'
            )
            for part, at in enumerate((start + random.integers(49_000, size=PARTS + 1)).tolist()):
                kind = ("exon", "CDS")[part % 2] if part else "transcript"
                exon = f' exon_number {part}; exon_id "ENSE{at:011}.1";' * bool(part)
                yield f"{contig}\t{kind}\t{at}\t{at + 200}\t.\t{strand}\t.\t{attributes}{exon}\n"


def speed() -> Table:
    absent, rows = absent_modules("oxbow", "gtfparse"), []
    with scratch() as folder:
        plain, packed = folder / "genes.gtf", folder / "genes.gtf.gz"
        with plain.open("w") as file:
            file.writelines(_lines())
        with plain.open("rb") as source, gzip.open(packed, "wb", 4) as target:
            shutil.copyfileobj(source, target)
        for name, code in READERS.items():
            if name not in absent:
                script = f"import sys; f = sys.argv[1]; {code}; assert n == {GENES}"
                costs = [
                    measure(sys.executable, "-c", script, path, repeats=3)
                    for path in (plain, packed)
                ]
                rows.append((name, costs[0].wall, costs[1].wall, max(c.peak_mb for c in costs)))
        lines = GENES * (1 + TRANSCRIPTS * (1 + PARTS))
        size = f"{lines:,} lines, {plain.stat().st_size / 1e9:.1f} GB"
    return Table([size, "Plain, wall s", "gzip, wall s", "MB"], rows, absent=absent)


SPEED = {"speed": speed}
