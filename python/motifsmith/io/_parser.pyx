# cython: boundscheck=False, wraparound=False, cdivision=True
"""FASTA, FASTQ or one sequence per line: bytes to encoded bases, with no object per record."""

from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_GET_SIZE, PyByteArray_Resize
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memcpy

cdef enum:
    # A byte's entry in the table of letters: its code in the low bits, and what kind it is.
    UNKNOWN = 4
    CODE = 7
    THYMINE = 8
    URACIL = 16
    AMBIGUOUS = 32
    SPACE = 64
    INVALID = 128

cdef enum State:
    UNDECIDED, FASTA, LINES, FASTQ_HEADER, FASTQ_BASES, FASTQ_QUALITIES

cdef enum Fault:
    NONE, BAD_LETTER, NO_FASTQ_HEADER, NO_PLUS_LINE, LONG_QUALITIES

cdef uint64_t FNV_OFFSET = 14695981039346656037ULL
cdef uint64_t FNV_PRIME = 1099511628211ULL


class ParseError(ValueError):
    """Says on which line, what is wrong and what to do."""


cdef class Buffer:
    """A bytearray that grows under the GIL and is filled without it."""

    cdef bytearray owner
    cdef uint8_t* data
    cdef Py_ssize_t size

    def __cinit__(self):
        self.owner = bytearray()

    cdef int reserve(self, Py_ssize_t extra) except -1:
        if self.size + extra > PyByteArray_GET_SIZE(self.owner):
            PyByteArray_Resize(self.owner, self.size + self.size // 4 + extra)
        self.data = <uint8_t*>PyByteArray_AS_STRING(self.owner)
        return 0

    cdef bytearray release(self):
        PyByteArray_Resize(self.owner, self.size)
        return self.owner


cdef class Parser:
    """Takes whole lines that end in LF, and tells the format from the first that has content."""

    cdef uint8_t letters[256]
    cdef Buffer bases, starts, names
    cdef State state
    cdef bint in_record
    cdef uint8_t kinds_seen, bad_byte
    cdef Py_ssize_t record_start, name_start, qualities_due, bad_column, max_read_name_bytes
    cdef readonly Py_ssize_t line, empty_records, unknown_bases, ambiguous_bases
    cdef readonly bint dropped_names

    def __cinit__(self, bint mask_lowercase, Py_ssize_t max_read_name_bytes):
        cdef int byte
        for byte in range(256):
            self.letters[byte] = INVALID
        for byte in b" \t\v\f\x1a":
            self.letters[byte] = SPACE
        for byte in b"RYSWKMBDHVryswkmbdhv":
            self.letters[byte] = UNKNOWN | AMBIGUOUS
        for byte in b"NXnx.-":
            self.letters[byte] = UNKNOWN
        for byte, code in zip(b"ACGTU", (0, 1, 2, 3 | THYMINE, 3 | URACIL)):
            self.letters[byte] = code
            self.letters[byte | 32] = UNKNOWN if mask_lowercase else code
        self.bases, self.starts, self.names = Buffer(), Buffer(), Buffer()
        self.max_read_name_bytes = max_read_name_bytes
        self.starts.reserve(8)
        self.add_start()

    @property
    def size(self):
        return self.bases.size

    @property
    def has_thymine(self):
        return self.kinds_seen & THYMINE != 0

    @property
    def has_uracil(self):
        return self.kinds_seen & URACIL != 0

    def feed(self, const uint8_t[::1] lines):
        cdef Py_ssize_t size = lines.shape[0]
        cdef Fault fault
        if size == 0:
            return
        if lines[size - 1] != b"\n":
            raise ValueError("the parser takes whole lines")
        self.bases.reserve(size + 1)
        self.names.reserve(size + 1)
        self.starts.reserve(4 * size + 16)  # a record takes two bytes or more
        with nogil:
            fault = self.parse(&lines[0], &lines[0] + size)
        if fault != NONE:
            raise ParseError(self.describe(fault))

    def finish(self):
        """Return the bases, their starts as int64, and the names, each followed by LF."""
        if self.state in (FASTQ_BASES, FASTQ_QUALITIES):
            raise ParseError(
                f"line {self.line}: the last FASTQ record is truncated; "
                "copy or download the file again"
            )
        self.bases.reserve(1)
        self.starts.reserve(8)
        self.close_record()
        return self.bases.release(), self.starts.release(), self.names.release()

    cdef str describe(self, Fault fault):
        if fault == BAD_LETTER:
            what = repr(chr(self.bad_byte)) if 32 < self.bad_byte < 127 else f"byte {self.bad_byte}"
            return (
                f"line {self.line}, column {self.bad_column}: {what} is not a base, so this is "
                "protein or not sequence; give DNA or RNA as FASTA, FASTQ or one sequence per line"
            )
        cause = {
            NO_FASTQ_HEADER: "a FASTQ record must start with '@'",
            NO_PLUS_LINE: "the FASTQ record before has no '+' line",
            LONG_QUALITIES: "the qualities are not as long as the bases",
        }[fault]
        return f"line {self.line}: {cause}; repair the record or fetch the file again"

    cdef Fault parse(self, const uint8_t* begin, const uint8_t* stop) noexcept nogil:
        cdef const uint8_t* line_start
        cdef const uint8_t* newline
        cdef const uint8_t* end
        cdef Fault fault
        while begin < stop:
            self.line += 1
            line_start = begin
            end = newline = <const uint8_t*>memchr(begin, b"\n", stop - begin)
            while begin < end and self.letters[begin[0]] == SPACE:
                begin += 1
            while begin < end and self.letters[(end - 1)[0]] == SPACE:
                end -= 1
            if begin < end:
                fault = self.parse_line(begin, end)
                if fault != NONE:
                    self.bad_column += begin - line_start
                    return fault
            begin = newline + 1
        return NONE

    cdef inline Fault parse_line(self, const uint8_t* begin, const uint8_t* end) noexcept nogil:
        cdef uint8_t first = begin[0]
        cdef Fault fault = NONE
        if self.state == FASTQ_QUALITIES:
            self.qualities_due -= end - begin
            return self.end_read()
        if self.state == FASTQ_BASES:
            if first == b"@":
                return NO_PLUS_LINE
            if first != b"+":
                return self.add_bases(begin, end)
            self.qualities_due = self.bases.size - self.record_start
            self.state = FASTQ_QUALITIES
            return self.end_read()
        if first == b"#" or first == b";":
            return NONE
        if self.state == UNDECIDED:
            self.state = FASTA if first == b">" else FASTQ_HEADER if first == b"@" else LINES

        if self.state == FASTQ_HEADER:
            if first != b"@":
                return NO_FASTQ_HEADER
            if self.names.size > self.max_read_name_bytes:
                self.dropped_names = True
                self.names.size = 0
            self.open_record(begin + 1, end)
            self.state = FASTQ_BASES
        elif self.state == LINES:
            self.open_record(end, end)
            fault = self.add_bases(begin, end)
            self.close_record()
        elif first == b">":
            self.close_record()
            self.open_record(begin + 1, end)
        else:
            fault = self.add_bases(begin, end)
        return fault

    cdef inline Fault end_read(self) noexcept nogil:
        if self.qualities_due < 0:
            return LONG_QUALITIES
        if self.qualities_due == 0:
            self.close_record()
            self.state = FASTQ_HEADER
        return NONE

    cdef inline void open_record(self, const uint8_t* name, const uint8_t* end) noexcept nogil:
        cdef const uint8_t* name_end
        self.in_record = True
        self.record_start = self.bases.size
        self.name_start = self.names.size
        if self.state == LINES or self.dropped_names:
            return
        while name < end and name[0] <= 32:
            name += 1
        name_end = name
        while name_end < end and name_end[0] > 32:
            name_end += 1
        memcpy(self.names.data + self.names.size, name, name_end - name)
        self.names.size += name_end - name + 1
        self.names.data[self.names.size - 1] = b"\n"

    cdef inline void close_record(self) noexcept nogil:
        if not self.in_record:
            return
        self.in_record = False
        if self.bases.size == self.record_start:
            self.empty_records += 1
            self.names.size = self.name_start
            return
        self.bases.data[self.bases.size] = UNKNOWN
        self.bases.size += 1
        self.add_start()

    cdef inline void add_start(self) noexcept nogil:
        cdef int64_t start = self.bases.size
        memcpy(self.starts.data + self.starts.size, &start, 8)
        self.starts.size += 8

    cdef inline Fault add_bases(self, const uint8_t* begin, const uint8_t* end) noexcept nogil:
        cdef uint8_t* target = self.bases.data + self.bases.size
        cdef const uint8_t* letters = self.letters
        cdef Py_ssize_t i, size = end - begin
        cdef uint8_t letter, kinds = 0
        for i in range(size):
            letter = letters[begin[i]]
            kinds |= letter
            target[i] = letter & CODE
        self.kinds_seen |= kinds
        if kinds & (UNKNOWN | SPACE | INVALID):
            return self.add_odd_bases(begin, end)
        self.bases.size += size
        return NONE

    cdef Fault add_odd_bases(self, const uint8_t* begin, const uint8_t* end) noexcept nogil:
        """The slow path, for a line with more than the four bases in it."""
        cdef Py_ssize_t i = 0
        cdef uint8_t letter
        while i < end - begin:
            letter = self.letters[begin[i]]
            if begin[i] == 0xC2 and begin[i + 1] == 0xA0:  # a no-break space, from a web page
                i += 1
            elif letter == INVALID:
                self.bad_byte = begin[i]
                self.bad_column = i + 1
                return BAD_LETTER
            elif letter != SPACE:
                self.unknown_bases += letter & UNKNOWN != 0
                self.ambiguous_bases += letter & AMBIGUOUS != 0
                self.bases.data[self.bases.size] = letter & CODE
                self.bases.size += 1
            i += 1
        return NONE


def hash_names(const uint8_t[::1] names, uint64_t[::1] hashes):
    """Fill `hashes` with a hash of each LF-terminated name; an empty name gets 0."""
    cdef Py_ssize_t i, index = 0
    cdef uint64_t value = FNV_OFFSET
    with nogil:
        for i in range(names.shape[0]):
            if names[i] != b"\n":
                value = (value ^ names[i]) * FNV_PRIME
            elif index < hashes.shape[0]:
                hashes[index] = value ^ FNV_OFFSET
                index += 1
                value = FNV_OFFSET
