"""How reading regions grows with their number."""

import sys

from bench.harness.measuring import measure, scratch
from bench.harness.table import Table
from bench.io.genomes import contig_lengths, write_genome, write_peaks

READ = "import sys, motifsmith as ms; ms.read_sequences(sys.argv[1], genome=sys.argv[2], threads=1)"


def size() -> Table:
    lengths, rows = contig_lengths(300_000_000), []
    with scratch() as folder:
        genome, peaks = folder / "genome.fa", folder / "peaks.narrowPeak"
        write_genome(genome, None, lengths, {})
        for count in 100_000, 1_000_000, 10_000_000:
            write_peaks(peaks, lengths, count)
            cost = measure(sys.executable, "-c", READ, peaks, genome)
            rows.append(
                (count, cost.cpu, cost.peak_mb, 1e6 * cost.cpu / count, 1e6 * cost.peak_mb / count)
            )
    return Table(["Regions", "CPU s", "MB", "Microseconds a region", "Bytes a region"], rows)


SPEED = {"size": size}
