"""Small valid files of every format, for the fuzzer to start from."""

import bz2
import gzip
import lzma
import struct

from motifsmith import Motif, convert
from motifsmith._base.limits import FORMATS

INDEX_MARK = b"=fai="  # in a genome's input, what follows this is its .fai

_FASTA = b">chr1 first\nACGTAC\nggtNNa\nTT\n>chr2\nGATTAC\nA\n"
_SEQUENCES = [
    _FASTA,
    b"@one x\nACGU\nRY\n+one\n@III\n+I\n@two\nacgu\n+\nIIII\n",
    b"# reads\nACGTACGGA\r\n TTG ACC\xc2\xa0AGT\r\n\r\n",
    b">a\n" + b"ACGTTGCA" * 20 + b"\n>a\n>\n" + b"acgtNNRY" * 9,
    b"sequence,count\nACGTACGT,12\nTTGACCTA,0\nNA,3\n",
    b"a\tACGTAC\t0.5\nb\tGGTTAACC\t-1\n",
    b">a\nSequence unavailable\n>b\nACGT\n[success]\n",
    _FASTA.decode().encode("utf-16"),
    *(compress(_FASTA) for compress in (gzip.compress, bz2.compress, lzma.compress)),
]

_COUNTS = [[8, 1, 1, 0], [0, 10, 0, 0], [1, 2, 3, 4], [0, 0, 1, 9], [5, 0, 5, 0]]
_MATCH = {"name": "K", "alias": "", "offset": 1, "matrix": _COUNTS[:2]}
_MOTIFS = [
    Motif(_COUNTS, "M1", 10, -12.5, {"note": "n", "rank": [0.5, 0.5], "share": 0.5}, alias="a"),
    Motif(_COUNTS[:2], "M2", details={"match": _MATCH, "log10_evalue": 1.5}),
]
_MOTIF_FILES = [
    *(convert(_MOTIFS, format=format) for format in FORMATS if format != "table"),
    '<STREME><model><strands>both</strands><background_frequencies><alphabet_array A="1" C="1" '
    'G="2" T="1"/></background_frequencies></model><motifs><motif id="x" alt="y" nsites="3" '
    'test_evalue="1e-9"><pos A="1" C="0" G="0" U="0.5"/></motif></motifs></STREME>',
    '<?xml version="1.0"?><MEME><motifs><motif name="x" sites="3" e_value="2.0e+001">'
    "<probabilities><alphabet_matrix><alphabet_array>"
    + "".join(f'<value letter_id="letter_{base}">0.25</value>' for base in "ACGT")
    + "</alphabet_array></alphabet_matrix></probabilities></motif></motifs></MEME>",
    ">M1 name 1\nccACGTa\n>M1 name 2\nACGAtt\n",
    "TF Name\tX\nMotif\tM1\nPos\tA\tC\tG\tT\n1\t.1\t.2\t.3\t.4\n2\t1\t0\t0\t0\n",
    "Gene: X Motif: AC\nA: 0.9 0.1\nC: 0.1 0.9\nG: 0 0\nT: 0 0\n",
    ">x 2 0.5\n1 2 3 4\n4 3 2 1\n<\n\n1 0 0 9\n2 8 0 0\n3 3 4 0\n0 0 0 10\n",
    '"","A","C","G","U"\n"1",1,2,3,4\n"2",0,0,1,9\n3;0,5;0,5;0;0\n',
    ">ACGT\tname\t5.5\t-20.1\t0\tT:15.0(3%),B:1\n0.7\t0.1\t0.1\t0.1\n",
    ">x y\nT 0 0 0 1\nR .5 0 .5 0\n",
    "DE\tx\n0\t1\t2\t3\t4\tN\nXX\n",
    "1\tAC.T\t0.4\nEnergy matrix\nA: -1\nProbability matrix\nA: 1\nC: 0\nG: 0\nT: 0\n",
]

_PEAKS = [
    "track name=x\n#c\nchr1\t2\t9\nchr2 0 7\n",
    "1\t1\t9\tp\t5\t-\n1\t3\t12\tq\t7\t+\n",
    "chr1\t1\t9\t.\t0\t.\t3.5\t-1\t2e1\t4\nchr2\t0\t7\t.\t0\t.\t9\t-1\t3\t-1\n",
    "chr1\t1\t9\tp\t0\t.\t3.5\t-1\t2\nchr1\t1\t9\tp\t0\t+\t2\t8\t0\t1\t8,\t0,\n",
    "chr\tstart\tend\tlength\tabs_summit\tpileup\tp\tfold\tq\tname\n"
    "chr1\t2\t9\t8\t5\t3\t4\t5\t6\tp\n",
    "#PeakID\tchr\tstart\tend\tstrand\np1\tchr1\t2\t9\t+\t7\np2\tchr2\t1\t5\t1\t8\n",
    'sep=;\n"chrom";"start";"end"\n"chr1";1e0;9\n"chr1";2;"1,000"\n',
    "chr1\t1\t12\tp\t0\t-\t1\t12\t0\t2\t3,4,\t0,7,\nchr2\t0\t7\tq\t1\t+\t0\t7\t0\t1\t7,\t0,\n",
    "chr1\t1\t12\tp\t.\t.\t4\t8\t0\t3\t1,4,1\t0,3,10\t5\t-1\t-1\n",
    "chr1\t1\t12\t20.5\t3.1\tchr1:4-8\nchr2\t0\t7\t9\t2\tchr2:1-2\n",
    "chr1:2-9(-)\nchr2:1..7\nchrI_3_5\n",
    "##gff-version 3\nchr1\tx\tpeak\t2\t9\t5\t-\t.\tID=a;Name=b\n##FASTA\n>chr1\n",
    '"","seqnames","start","end","width","strand","peak","pvalue"\n"1","chr1",2,9,8,"-",3,1e-5\n',
    "chr1\t1\t9\tp\t5\t+\t3\t8\t8\t1.0\nchr1\t2\t8\tq\t6\t-\t1\t3\t6\t0.5\n",
    "chr1\t1\t9\tchr1\t2\t5\tg\t0\t-\n",
]


def _two_bit(order: str, version: int) -> bytes:
    """One contig of 14 bases, with a run of N and one of lower case."""
    pointer = order + "IQ"[version]
    header = struct.pack(f"{order}4I", 0x1A412743, version, 1, 0) + b"\4chr1"
    record = struct.pack(f"{order}8I", 14, 1, 9, 2, 1, 6, 3, 0) + b"\x9c\x9f\x02\x00"
    return header + struct.pack(pointer, len(header) + struct.calcsize(pointer)) + record


_GENOMES = [
    _FASTA,
    gzip.compress(_FASTA),
    _FASTA + INDEX_MARK + b"chr1\t14\t12\t6\t7\nchr2\t7\t35\t6\t7\n",
    b">1\r\nACGT\r\nAC\r\n" + INDEX_MARK + b"1\t6\t4\t4\t6\n",
    _two_bit("<", 0),
    _two_bit(">", 1),
]
_BACKGROUNDS = [
    "# order 0\nA 0.3\nC 2e-1 # note\nG .2\nU 0.3\n",
    "A 1\nC 1\nG 1\nT 1\n" + "".join(f"{a}{b}\t0.0625\n" for a in "ACGT" for b in "ACGT"),
    _FASTA.decode(),
]
_VALUES = [
    "chr1\t1.5\nchr2\tNA\n",
    "# c\nname,x\nchr1,-2e3\nother,4\n",
    'title\n"x";"y"\n"chr1";0,5;2\n"chr2";1;3\n',
    "chr1 1\nchr2  2\n",
    '"","x","name"\n"1",0.5,"chr1"\n"2",2,"chr2"\n',
]
_SHEETS = [
    "name,input\na,a.fa\nb,~/b.fa\n",
    "Title\n\nName\tInput\tfinder\twidth\tplus\t#note\na\ta.fa\tseedham\t8.0\tyes\tx\n",
    'name;input;n;genome;background;keep_flanks\n"a b";"a;.bed";3;g.fa;uniform;no\n# c\n',
    'name,input,method,sampling-rate,control\na,a.fa,seme,"0,5",/c.fa\n',
    '"","name","input","control"\n"1","a","a.fa",NA\n',
]

_ANNOTATIONS = [
    'chr1\t.\tgene\t5\t9\t.\t+\t.\tgene_id "a"; gene_name "A;1";\n'
    'chr1\t.\texon\t7\t12\t.\t-\t.\tgene_id "b"; transcript_id "";\n',
    "##gff-version 3\nNC_1\t.\tregion\t1\t99\t.\t+\t.\tchromosome=1;genome=chromosome\n"
    "NC_1\t.\tgene\t5\t9\t.\t-\t.\tID=gene-a;Name=A%3B1;Dbxref=GeneID:7;gene_synonym=x,y\n"
    "NC_1\t.\tmRNA\t5\t9\t.\t-\t.\tID=t;Parent=gene-a\n##FASTA\n>NC_1\nACGT\n",
]
_GENE_LISTS = ["gene\na\nB\nlost\n", "a, b", '"","id","value"\n"1","a",0.5\n"2","b",2\n']

SEEDS: dict[str, list[bytes]] = {
    "sequences": _SEQUENCES,
    "motifs": [text.encode() for text in _MOTIF_FILES],
    "peaks": [text.encode() for text in _PEAKS],
    "genome": _GENOMES,
    "background": [text.encode() for text in _BACKGROUNDS],
    "values": [text.encode() for text in _VALUES],
    "sheet": [text.encode() for text in _SHEETS],
    "annotation": [text.encode() for text in _ANNOTATIONS],
    "genes": [text.encode() for text in _GENE_LISTS],
}

# What random changes of bytes would seldom come upon.
TOKENS = [
    *b"0 -1 1e308 1e-320 1e99 e999 nan inf 1,000 1_0 null true [] {} \\ud800 \\n ~x".split(),
    *(char.encode() for char in "\ufeff\xa0\x85\u2028\u2212\xb2\u0663\u0130\xdf\x1c"),
    *(b"9" * digits for digits in (10, 20, 400)),
    *(b"\xff\xff\xff\xff", b"\r\n", b"\x1b[0m", b"```\n", b"\x28\xb5\x2f\xfd", b"PK\x03\x04"),
]
