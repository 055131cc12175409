"""Genes and their start sites, the slow way."""


def signed_distance(start, end, tss, strand):
    """From a 0-based start site to the nearest base of a range."""
    offset = min((base - tss for base in range(start, end)), key=abs)
    return -offset if strand == "-" else offset


def nearest(site, genes):
    """Return each (name, distance) that ties for nearest. A gene is (contig, tss, strand, name)."""
    contig, start, end = site
    found = {
        (name, signed_distance(start, end, tss, strand))
        for own, tss, strand, name in genes
        if own == contig
    }
    least = min((abs(distance) for _, distance in found), default=0)
    return {pair for pair in found if abs(pair[1]) == least} or {("", None)}
