"""Write the simulated example files into the current folder."""

import gzip
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

import motifsmith as ms

# Textbook consensus words, with the names that known.meme gives them.
WORDS = {
    "CTCF": "CCASYAGRKGGC",
    "AP1": "TGASTCAB",
    "GATA": "WGATAASR",
    "FOXA": "TGTTTACWYW",
    "PHO4": "CCCACGTGSG",
    "PUM": "TGTAHATA",
}
NOISE = 0.04


def write(name: str, lines: Iterable[str]) -> None:
    path, content = Path(name), "".join(lines).encode()
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


def write_fasta(name: str, prefix: str, sequences: Iterable[str]) -> None:
    write(name, (f">{prefix}_{i}\n{letters}\n" for i, letters in enumerate(sequences, 1)))


def ctcf_peaks(count: int, length: int, random_seed: int) -> ms.Simulation:
    return ms.simulate(
        [WORDS["CTCF"], WORDS["AP1"]],
        fraction=[0.6, 0.25],
        sequences=count,
        length=length,
        mutation_rate=NOISE,
        spread=15,
        rank_decay=1,
        random_seed=random_seed,
    )


def peak_sequences() -> None:
    made = ctcf_peaks(500, 100, random_seed=1)
    write_fasta("sequences.fa", "seq", made.sequences)
    write("truth.meme", made.truth.format("meme"))


def peaks_and_genome(count: int = 300, span: int = 300) -> None:
    """Join the peaks' surroundings into two contigs, in an order that is not their rank."""
    stretches = ctcf_peaks(count, span, random_seed=2).sequences
    genome, peaks = [], []
    for number, ranks in enumerate(np.random.default_rng(2).permutation(count).reshape(2, -1), 1):
        contig = "".join(stretches[rank] for rank in ranks)
        genome += [
            f">chr{number}\n",
            *(f"{contig[i : i + 60]}\n" for i in range(0, len(contig), 60)),
        ]
        for place, rank in enumerate(ranks):
            summit, signal = place * span + span // 2, 50 / (1 + rank / 20)
            where = f"chr{number}\t{summit - 70}\t{summit + 90}\tpeak_{len(peaks) + 1}"
            peaks.append(f"{where}\t0\t.\t{signal:.2f}\t-1\t-1\t70\n")
    write("genome.fa", genome)
    write("peaks/CTCF.narrowPeak", peaks)


def study(genes: int = 100, peaks_per_gene: int = 4, induced: int = 20) -> None:
    """Each gene has a promoter of 600 bp, and then peaks of 300 bp."""
    random, shape = np.random.default_rng(50), {"mutation_rate": NOISE, "gc": 0.45}
    count = genes * peaks_per_gene
    alone = {"fraction": [0.6, 0.3], "spread": 18, "rank_decay": 1, "length": 300, **shape}
    stretches = list(
        ms.simulate(
            [WORDS["FOXA"], WORDS["GATA"]], sequences=count, random_seed=50, **alone
        ).sequences
    )
    pair = WORDS["FOXA"] + "N" * 14 + WORDS["GATA"]
    paired = {"fraction": 1, "spread": 10, "length": 300, **shape}
    stretches[::12] = ms.simulate(pair, sequences=34, random_seed=51, **paired).sequences
    promoters = [
        *ms.simulate(
            [WORDS["PHO4"]] * 2, fraction=[0.9, 0.4], sequences=induced, length=600, **shape
        ).sequences,
        *ms.simulate(sequences=genes - induced, length=600, random_seed=52, **shape).sequences,
    ]
    contig, peaks, annotation = "", [], []
    ranks = random.permutation(count).reshape(genes, -1)
    for gene, own in zip(random.permutation(genes), ranks, strict=True):
        attributes = f'gene_id "G{gene + 1:04}"; gene_name "GENE{gene + 1}";'
        extent = f"{len(contig) + 501}\t{len(contig) + 1700}"
        annotation.append(f"chr1\tsimulated\tgene\t{extent}\t.\t+\t.\t{attributes}\n")
        contig += promoters[gene]
        for rank in own:
            where = f"chr1\t{len(contig) + 80}\t{len(contig) + 240}\tpeak_{len(peaks) + 1}"
            peaks.append(f"{where}\t0\t.\t{50 / (1 + rank / 20):.2f}\t-1\t-1\t70\n")
            contig += stretches[rank]
    write("study/genome.fa.gz", [f">chr1\n{contig}\n"])
    write("study/FOXA.narrowPeak", peaks)
    write("study/genes.gtf", annotation)
    write("study/induced.txt", [*(f"GENE{n + 1}\n" for n in range(induced)), "GENE999\n"])


def selex() -> None:
    """Each cycle is richer in the site. All carry a bias of the library."""
    for cycle, fraction in (1, 0.01), (2, 0.05), (4, 0.5):
        reads = ms.simulate(
            [WORDS["GATA"], "CCTCCCC"],
            fraction=[fraction, 0.1],
            sequences=3000,
            length=30,
            mutation_rate=NOISE,
            random_seed=10 + cycle,
        ).sequences
        records = (f"@{i}\n{read}\n+\n{'I' * len(read)}\n" for i, read in enumerate(reads, 1))
        write(f"selex/GATA_{cycle}.fastq.gz", records)


def promoters() -> None:
    """A TATA box is common everywhere; only the family has Pho4 sites, one or two each."""
    tata, pho4 = "TATATAAAAG", WORDS["PHO4"]
    shape = {"length": 400, "gc": 0.38, "mutation_rate": 0.02}
    family = ms.simulate(
        [tata, pho4, pho4], fraction=[0.9, 0.8, 0.4], sequences=25, random_seed=20, **shape
    )
    others = ms.simulate(tata, fraction=0.9, sequences=100, random_seed=21, **shape)
    write_fasta("promoters.fa", "gene", family.sequences)
    write_fasta("other_promoters.fa", "other", others.sequences)


def two_sets() -> None:
    """Both sets have AP-1 sites. FOXA sites are in the gained set, and raise its values."""
    shape = {"sequences": 150, "length": 100, "mutation_rate": NOISE}
    gained = ms.simulate(
        [WORDS["AP1"], WORDS["FOXA"]], fraction=[0.8, 0.4], random_seed=30, **shape
    )
    lost = ms.simulate(WORDS["AP1"], fraction=0.8, random_seed=31, **shape)
    write_fasta("gained.fa", "gained", gained.sequences)
    write_fasta("lost.fa", "lost", lost.sequences)
    values = np.random.default_rng(30).normal(1, 0.4, len(gained.sequences))
    values[gained.truth.motifs[1].locations.indices] += 1.5
    rows = (f"gained_{i}\t{value:.2f}\n" for i, value in enumerate(values, 1))
    write("changes.tsv", ["name\tlog2_change\n", *rows])


def clip() -> None:
    made = ms.simulate(
        WORDS["PUM"],
        sequences=300,
        length=60,
        gc=0.42,
        mutation_rate=NOISE,
        spread=8,
        strand="forward",
        random_seed=40,
    )
    write_fasta("clip.fa", "site", made.sequences)


def known_motifs() -> None:
    planted = ms.simulate(list(WORDS.values()), length=200, mutation_rate=NOISE).truth.motifs
    named = [replace(m, name=name, sites=100) for name, m in zip(WORDS, planted, strict=True)]
    write("known.meme", ms.convert(named, format="meme"))


if __name__ == "__main__":
    peak_sets = peak_sequences, peaks_and_genome, study, two_sets
    for make in *peak_sets, selex, promoters, clip, known_motifs:
        make()
