import csv
import gzip
import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from Bio.Seq import reverse_complement

import motifsmith as ms
from motifsmith.io.regions.annotation import Annotation
from tests.reference.genes import nearest

CONTIGS = {
    f"chr{n}": letters
    for n, letters in enumerate(ms.simulate(sequences=3, length=4000).sequences, 1)
}
# Contig, first and last base, strand, identifier and name. chr3 has no gene.
GENES = [
    ("chr1", 1001, 1500, "+", "ENSG00000000001", "GATA"),
    ("chr1", 1801, 2600, "-", "ENSG00000000002", "PIP1;3"),
    ("chr2", 31, 900, "+", "ENSG00000000003", "Dl"),
    ("chr2", 2001, 3000, "-", "ENSG00000000004", "dl"),
]
EXPECTED = [("chr1", 1000, "+"), ("chr1", 2599, "-"), ("chr2", 30, "+"), ("chr2", 2999, "-")]
WORD = ms.Motif(np.eye(4)[[2, 0, 3, 0]] + 0.01, "GATA")

# The lines of one gene, each as a type, a shift of both ends inward, and attributes.
DIALECTS = {
    "GENCODE GTF": [
        ("gene", 0, 'gene_id "{id}.7"; gene_type "protein_coding"; gene_name "{name}"; level 2;'),
        ("transcript", 9, 'gene_id "{id}.7"; transcript_id "T{id}"; gene_name "{name}";'),
        ("exon", 9, 'gene_id "{id}.7"; transcript_id "T{id}"; gene_name "{name}";'),
    ],
    "GENCODE GFF3": [
        ("gene", 0, "ID={id}.7;gene_id={id}.7;gene_type=lncRNA;gene_name={escaped}"),
        ("transcript", 9, "ID=T{id};Parent={id}.7;gene_id={id}.7;gene_name={escaped}"),
    ],
    "Ensembl GFF3": [
        ("biological_region", 20, "logic_name=eponine"),
        ("ncRNA_gene", 0, "ID=gene:{id};Name={escaped};description=a b [c];gene_id={id}"),
        ("lnc_RNA", 9, "ID=transcript:T{id};Parent=gene:{id};Name={escaped}-201"),
    ],
    "old Ensembl GFF3": [("processed_transcript", 0, "ID=gene:{id};Name={escaped};gene_id={id}")],
    "NCBI GTF": [
        ("gene", 0, 'gene_id "{id}"; transcript_id ""; description "a; gene b"; gene "{name}"; '),
        ("exon", 9, 'gene_id ""; transcript_id "unknown_transcript_1"; gbkey "tRNA"; '),
    ],
    "NCBI GFF3": [
        ("pseudogene", 0, "ID=gene-{id};Dbxref=GeneID:7,HGNC:HGNC:1;Name={escaped};gene={escaped}"),
        ("primary_transcript", 9, "ID=rna-1{id};Parent=gene-{id}"),
        ("miRNA", 19, "ID=rna-2{id};Parent=rna-1{id}"),
    ],
    "SGD GFF3": [("gene", 0, "ID={id};Name={id};gene={escaped}")],
    "exons alone": [
        ("CDS", 9, 'transcript_id "A"; gene_id "{id}"; gene_name "{name}";'),
        ("exon", 0, 'transcript_id "B"; gene_id "{id}"; gene_name "{name}";'),
    ],
    "gene lines last": [
        ("exon", 9, 'gene_id "{id}";'),
        ("gene", 0, 'gene_id "{id}"; gene_name "{name}";'),
    ],
    "gffread": [
        ("mRNA", 9, "ID=A{id};geneID={id};gene_name={escaped}"),
        ("transcript", 0, "ID=B{id};geneID={id};gene_name={escaped}"),
        ("CDS", 19, "Parent=B{id}"),
    ],
    "Prokka": [("CDS", 0, "ID={id};gene={escaped};locus_tag={id}")],
}


def annotation_text(dialect="GENCODE GTF", genes=GENES):
    return "#!comment\n" + "".join(
        f"{contig}\tsome source\t{kind}\t{first + shift}\t{last - shift}\t.\t{strand}\t.\t"
        + attributes.format(id=id, name=name, escaped=name.replace(";", "%3B"))
        + "\n"
        for contig, first, last, strand, id, name in genes
        for kind, shift, attributes in DIALECTS[dialect]
    )


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def files(write):
    genome = "".join(f">{name}\n{letters}\n" for name, letters in CONTIGS.items())
    return {"genome": write("g.fa", genome), "annotation": write("g.gtf", annotation_text())}


def flags(files):
    return [f"--{name}={path}" for name, path in files.items()]


def starts_of(path):
    genes = Annotation(path, 1)
    contigs = [genes.contig_names[index] for index in genes.contigs]
    strands = np.where(genes.reverse, "-", "+")
    return list(zip(contigs, genes.starts.tolist(), strands, genes.names, strict=True))


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_dialect_gives_the_same_genes(write, dialect):
    path = write("a", annotation_text(dialect) + "###\n##FASTA\n>chr1\nACGT\n")
    assert starts_of(path) == [(*at, gene[5]) for at, gene in zip(EXPECTED, GENES, strict=True)]
    genes = Annotation(path, 1)
    assert [genes.find(name) for name in ("ENSG00000000002", "ensg00000000002.12")] == [[1], [1]]


def test_an_annotation_that_was_pasted_or_saved_by_a_spreadsheet(write, files):
    text, expected = annotation_text(genes=GENES[2:]), starts_of(files["annotation"])[2:]
    quoted = re.sub(r"(?m)(?<=\t)gene_id.*", lambda m: '"' + m[0].replace('"', '""') + '"', text)
    for variant in quoted, text.replace("some ", "").replace("\t", "  "), text + text:
        assert starts_of(write("a", variant)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (annotation_text()[:-70].rpartition("\t+")[0], r"line \d+: fields 4, 5 and 7"),
        ("chr1\t10\t20\tGATA\t0\t+\n", "line 1: fields"),
        ("chr1\ta\tgene\t20\t10\t.\t+\t.\tID=a\n", "line 1: fields"),
        (">chr1\nACGT\n", "line 1: fields"),
        ("", "no line has a gene"),
        (annotation_text().replace("chr", "scaffold"), "none of its contigs"),
    ],
)
def test_a_bad_annotation_is_refused(write, files, text, message):
    with pytest.raises(ms.InputError, match=f"bad.*{message}"):
        ms.read_sequences(
            write("p.bed", "chr1\t5\t90\n"), **files | {"annotation": write("bad", text)}
        )


def test_contigs_are_matched_as_those_of_peaks_are(write, files):
    region = "NC_1.1\tRefSeq\tregion\t1\t4000\t.\t+\t.\tID=r;chromosome=1;genome=chromosome\n"
    ncbi = region + annotation_text("NCBI GFF3").replace("chr1", "NC_1.1")
    expected = ms.read_sequences(["GATA"], **files)[0]
    for text in annotation_text().replace("chr", ""), ncbi:
        other = files | {"annotation": write("other", text)}
        assert ms.read_sequences(["GATA"], **other)[0] == expected
        (site, *_) = ms.scan(WORD, write("p.bed", "chr1\t0\t999\n"), pvalue=0.01, window=0, **other)
        assert site.gene == "GATA"


@pytest.mark.parametrize("sort", [False, True])
@pytest.mark.parametrize("as_peaks", [False, True])
def test_sites_get_the_nearest_start_site(write, files, as_peaks, sort):
    random = np.random.default_rng(1)
    genes = [
        (f"chr{1 + i % 2}", first, first + 50, "+-"[random.integers(2)], f"id{i}", f"G{i}")
        for i, first in enumerate(random.integers(100, 3800, 600).tolist())
    ]
    options = {"annotation": write("many.gtf", annotation_text(genes=genes)), "sort": sort}
    source = files["genome"]
    if as_peaks:
        source = write(
            "p.bed", "chr1\t0\t4000\ta\t0\t-\nchr2\t9\t4000\tb\t0\t+\nchr3\t0\t999\tc\t0\t+"
        )
        options |= {"genome": files["genome"], "window": 0}
    sites = ms.scan(WORD, source, pvalue=0.02, **options)
    starts = starts_of(options["annotation"])
    for site in sites:
        assert (site.gene, site.tss_distance) in nearest(site[1:4], starts)
    assert {0, 1, -1, None} <= {site.tss_distance for site in sites}
    assert any("no gene on" in warning for warning in sites.warnings)
    rows = list(csv.DictReader(sites.format().splitlines(), delimiter="\t"))
    assert [(row["gene"], row["tss_distance"]) for row in rows] == [
        (site.gene, "" if site.tss_distance is None else str(site.tss_distance)) for site in sites
    ]
    assert list(sites.to_pandas())[-2:] == ["gene", "tss_distance"]


@pytest.mark.parametrize("promoter", [(100, 20), "100,20", "-100,+20"])
def test_promoters_are_read_on_their_genes_strands(files, promoter):
    found = ms.read_sequences(["dl", "GATA", "Dl"], **files, promoter=promoter)
    assert dict(zip(found.names, found, strict=True)) == {
        "dl": reverse_complement(CONTIGS["chr2"][2980:3100]),
        "GATA": CONTIGS["chr1"][900:1020],
        "Dl": CONTIGS["chr2"][:50],
    }
    assert list(found.other_promoters) == [reverse_complement(CONTIGS["chr1"][2580:2700])]
    sites = ms.Sites(found, 2 * (found.starts[[0, 0, 1]] + [0, 119, 100]), 1)
    assert sites.genes() == [("dl", -100), ("dl", 19), ("GATA", 0)]
    assert list(sites.to_pandas().tss_distance) == [-100, 19, 0]
    assert "<td>dl</td><td>-100</td>" in sites._repr_html_()


@pytest.mark.parametrize(
    "text",
    [
        "GATA\ndl\n",
        "gata\n\nENSG00000000004\nGATA\n",
        "Gene name\nGATA\ndl",
        "Induced in 2024\n\ngene,value\nGATA,1\ndl,2\n",
        "GATA, dl",
        "GATA dl",
        '"","x"\n"1","GATA"\n"2","dl"\n',
        "ENSG00000000001\tGATA\nENSG00000000004\tdl\n",
        ",baseMean,log2FC\nENSG00000000001.7,10.5,2\nENSG00000000004.7,3,-1\n",
        "Feature\ta\tb\nGATA\t10\t20\ndl\t30\t40\n",
    ],
)
def test_a_list_as_people_save_it(write, files, text):
    found = ms.read_sequences(write("list", text), **files)
    assert (list(found.names), found.summary()["genes_not_found"]) == (["GATA", "dl"], [])


def test_ncbi_numbers_and_synonyms_name_genes_but_a_symbol_comes_first(write, files):
    lines = [
        f"chr1\t.\tgene\t{first}\t2000\t.\t+\t.\tID=gene-{name};Name={name};{more}\n"
        for first, name, more in [
            (900, "A", "Dbxref=GeneID:11;gene_synonym=B,OLD"),
            (950, "B", "Dbxref=GeneID:12"),
            (990, "C", "locus_tag=Rv0001"),
        ]
    ]
    files["annotation"] = write("a.gff", "".join(lines))
    for given, meant in ("B", "B"), ("old", "A"), ("12", "B"), ("Rv0001", "C"):
        assert list(ms.read_sequences([given], **files).names) == [meant]


def test_peaks_that_are_named_after_genes_are_peaks(write, files):
    peaks = ms.read_sequences(write("p.bed", "chr1\t10\t30\tGATA\nchr1\t90\t99\tdl\n"), **files)
    assert (peaks.other_promoters, peaks.loci.starts.tolist()) == (None, [0, 44])


def test_a_contig_that_is_also_a_genes_name_is_a_contig(write, files):
    """Arabidopsis has genes CHR1 to CHR5."""
    genes = [("chr1", 1001, 1500, "+", "AT5G66750", "CHR1")]
    for text in annotation_text(genes=genes), annotation_text(genes=genes).replace("chr1", "1"):
        files["annotation"] = write("a.gtf", text)
        peaks = ms.read_sequences(write("p.bed", "chr1\t10\t30\nchr1\t90\t99\n"), **files)
        assert peaks.loci.starts.tolist() == [0, 44]
        assert list(ms.read_sequences(write("list", "CHR1\n"), **files).names) == ["CHR1"]


def test_names_that_are_not_found_are_counted_and_shown(cli, write, files, tmp_path):
    listed = write("list", "lost<b>\nGATA\n2-Sep\nDL\n")
    run = cli("discover", listed, *flags(files), "-o", tmp_path / "out")
    assert "2 of 4 names not found" in run.err and "made dates" in run.err
    assert "took the first gene for 1 name" in run.err
    result = json.loads((tmp_path / "out/result.json").read_text())
    assert result["input"]["genes_not_found"] == ["lost<b>", "2-Sep"]
    assert (result["input"]["control"]["sequences"], result["parameters"]["kind"]) == (
        1,
        "promoters",
    )
    assert "lost&lt;b&gt;" in (tmp_path / "out/report.html").read_text()


def test_the_other_genes_are_the_control_unless_another_is_given(cli, write, files):
    def control_size(*arguments):
        run = cli(*arguments, write("list", "GATA\ndl\n"), *flags(files), "--format=json")
        return (json.loads(run.out)["input"]["control"] or {}).get("sequences")

    assert control_size("dips", "--width=5") == 2
    assert control_size("dips", "--width=5", "--score=mean") is None
    assert control_size("seme", "--control", write("other", "Dl\n")) == 1
    assert control_size("iupac", "--width=4") is None


def test_wrong_use(fails, write, files):
    listed, (genome, annotation) = write("list", "GATA\ndl\n"), flags(files)
    assert "--genome too" in fails("discover", listed, annotation)
    assert "--annotation too" in fails("discover", listed, genome, "--promoter=5,5")
    assert "--annotation" in fails("discover", write("names", "TP53\nSOX2\n"), genome)
    assert "--annotation" in fails("discover", write("names", "TP53\nSOX2\n"))
    assert "not --window" in fails("discover", listed, genome, annotation, "--window=50")
    for promoter in "500", "a,b", "0,0", "5,-5":
        assert "--promoter" in fails("discover", listed, genome, annotation, "--promoter", promoter)
    assert "none of its names (a, b)" in fails("discover", write("x", "a\nb\n"), genome, annotation)
    assert "no name in it" in fails("discover", write("empty", ""), genome, annotation)
    two = write("two", "GATA\tDl\nPIP1;3\tdl\n")
    assert "one gene a line" in fails("discover", two, genome, annotation)


def test_the_table_of_sites_is_written_replaced_and_removed(cli, fails, write, files, tmp_path):
    peaks, table = write("p.bed", "chr1\t0\t4000\t=peak\n"), tmp_path / "out/sites.tsv"
    command = "seedham", peaks, "--seed=GATA", "--window=0", "-o", table.parent
    for _ in range(2):
        assert cli(*command, *flags(files)).status == 0
    rows = list(csv.DictReader(table.read_text().splitlines(), delimiter="\t"))
    bed = (table.parent / "sites.bed").read_text().splitlines()
    assert ["\t".join(list(row.values())[:6]) for row in rows] == bed != []
    for row in rows:
        site = row["contig"], int(row["start"]), int(row["end"])
        assert (row["gene"], int(row["tss_distance"])) in nearest(
            site, starts_of(files["annotation"])
        )
        assert row["region"] == "'=peak"
    assert cli(*command, flags(files)[0]).status == 0
    assert not table.exists()
    table.write_text("my own\n")
    assert "sites.tsv exists" in fails(*command, *flags(files))
    assert (cli(*command, flags(files)[0]).status, table.read_text()) == (0, "my own\n")


def test_a_batch_takes_an_annotation(write, files, tmp_path):
    write("list", "GATA\ndl\n")
    row = "name,input,genome,annotation,promoter\na,list,g.fa,g.gtf,"
    for promoter in '"300,0"', '"400,0"':
        assert ms.batch(write("s.csv", row + promoter), tmp_path / "out")[0].status == "done"
    assert ms.read_motifs(tmp_path / "out/a").input["promoter"] == [400, 0]
    assert (tmp_path / "out/a/sites.tsv").exists()


def test_human_distances_are_those_of_bedtools(data, write):
    if not shutil.which("bedtools"):
        pytest.skip("bedtools is not installed")
    human, starts = data / "human", []
    for line in gzip.decompress((human / "genes.gtf.gz").read_bytes()).decode().splitlines():
        contig, _, _, first, last, _, strand, _, attributes = line.split("\t")
        at, name = int(first if strand == "+" else last), attributes.split('gene_name "')[1]
        starts.append((at, f"{contig}\t{at - 1}\t{at}\t{name.split(chr(34))[0]}\t0\t{strand}\n"))
    tss = write("tss.bed", "".join(line for _, line in sorted(starts)))
    peaks = write("all", "".join(path.read_text() for path in sorted(human.glob("peaks/*_K562.*"))))
    for annotation in "genes.gtf.gz", "transcripts.gtf.gz":
        files = {"genome": human / "chr22.fa.gz", "annotation": human / annotation}
        sites = sorted(ms.scan(WORD, peaks, pvalue=0.02, **files), key=lambda site: site.start)
        bed = write("sites.bed", "".join(f"chr22\t{s.start}\t{s.end}\n" for s in sites))
        command = ["bedtools", "closest", "-a", bed, "-b", tss, "-D", "b"]
        lines = subprocess.run(command, capture_output=True, check=True, text=True).stdout
        closest = {(int(c[1]), c[6], int(c[9])) for c in map(str.split, lines.splitlines())}
        assert len(sites) > 300
        assert {(site.start, site.gene, site.tss_distance) for site in sites} <= closest


def test_yeast_families_give_what_their_upstream_files_give(data, write):
    yeast, lines = data / "yeast", []
    text = gzip.decompress((yeast / "all_up800.fa.gz").read_bytes()).decode()
    for id, name, contig, low, high, strand in re.findall(
        r">(\S+) (\S+) (\w+):(\d+)-(\d+).(.)", text
    ):
        at = int(high) + 1 if strand == "+" else int(low) - 1
        attributes = f'gene_id "{id}"; gene_name "{name}";'
        lines.append(f"{contig}\t.\tgene\t{at}\t{at}\t.\t{strand}\t.\t{attributes}\n")
    files = {"genome": yeast / "genome.fa.gz", "annotation": write("yeast.gtf", "".join(lines))}
    everything = ms.read_sequences(yeast / "all_up800.fa.gz")
    for row in csv.DictReader((yeast / "families.tsv").read_text().splitlines(), delimiter="\t"):
        upstream = ms.read_sequences(yeast / f"{row['family']}_up800.fa")
        promoters = ms.read_sequences(row["members"].split(","), **files, promoter=(800, 0))
        others = everything.subset(np.flatnonzero(~np.isin(everything.names, upstream.names)))
        assert list(promoters) == list(upstream)
        assert list(promoters.other_promoters) == list(others)
        if row["family"] in ("MET", "PDR"):
            ours, theirs = ms.discover(promoters), ms.discover(upstream, control=others)
            assert ms.compare(ours.motifs[0], theirs.motifs[0])[0].similarity > 0.95
