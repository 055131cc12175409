# cython: boundscheck=False, wraparound=False, cdivision=True
"""FASTA, FASTQ or one sequence per line: bytes to encoded bases, with no object per record."""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_GET_SIZE, PyByteArray_Resize
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy

cdef extern from * nogil:
    """
    #include <stdint.h>
    #include <string.h>
    #ifdef __linux__
    #include <sys/mman.h>
    #endif

    typedef uint8_t Bytes __attribute__((vector_size(16)));
    typedef uint64_t Halves __attribute__((vector_size(16)));

    /* The index of the first byte that is not zero. Every supported CPU is little-endian. */
    static inline int first_set(Halves bits) {
        return bits[0] ? __builtin_ctzll(bits[0]) / 8 : 8 + __builtin_ctzll(bits[1]) / 8;
    }

    /* Encode while letter & fold is A, C, G or `fourth`, and 16 bytes remain; return how many. */
    static inline Py_ssize_t encode_plain(const uint8_t* text, Py_ssize_t size, uint8_t* target,
                                          uint8_t fold, uint8_t fourth) {
        Py_ssize_t done = 0;
        for (; done + 16 <= size; done += 16) {
            Bytes letters;
            memcpy(&letters, text + done, 16);
            letters &= fold;
            const Bytes codes = (Bytes)((Halves)letters >> 1 ^ (Halves)letters >> 2) & 3;
            memcpy(target + done, &codes, 16);
            const Halves odd = ~(Halves)((letters == 'A') | (letters == 'C') | (letters == 'G') |
                                         (letters == fourth));
            if (odd[0] | odd[1]) return done + first_set(odd);
        }
        return done;
    }

    /* Copy up to the first space or control character, which `size` bytes must hold. */
    static inline Py_ssize_t copy_word(const uint8_t* text, Py_ssize_t size, uint8_t* target) {
        Py_ssize_t done = 0;
        for (; done + 16 <= size; done += 16) {
            Bytes letters;
            memcpy(&letters, text + done, 16);
            memcpy(target + done, &letters, 16);
            const Halves ends = (Halves)(letters <= ' ');
            if (ends[0] | ends[1]) return done + first_set(ends);
        }
        for (; text[done] > ' '; ++done) target[done] = text[done];
        return done;
    }

    /* Faulting memory in by 4 kB pages would cost as much as parsing into it. */
    static void ask_for_huge_pages(uint8_t* data, Py_ssize_t size) {
    #ifdef MADV_HUGEPAGE
        const uintptr_t lead = (uintptr_t)data % sysconf(_SC_PAGESIZE);
        madvise((void*)((uintptr_t)data - lead), size + lead, MADV_HUGEPAGE);
    #endif
    }
    """
    Py_ssize_t encode_plain(const uint8_t*, Py_ssize_t, uint8_t*, uint8_t, uint8_t)
    Py_ssize_t copy_word(const uint8_t*, Py_ssize_t, uint8_t*)
    void ask_for_huge_pages(uint8_t*, Py_ssize_t)

cdef enum:
    LINES_AT_ONCE = 1 << 15  # room is made for as many records
    HUGE_BUFFER = 1 << 22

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
    FASTA, LINES, FASTQ_BASES,  # in these a line may be bases
    UNDECIDED, FASTQ_HEADER, FASTQ_QUALITIES

cdef enum Fault:
    NONE, BAD_LETTER, NO_FASTQ_HEADER, NO_PLUS_LINE, LONG_QUALITIES

cdef uint64_t FNV_OFFSET = 14695981039346656037ULL
cdef uint64_t FNV_PRIME = 1099511628211ULL


cdef inline bint is_remark(const uint8_t* line, Py_ssize_t size) noexcept nogil:
    """BioMart writes these where it has no sequence, and at the end of a download."""
    return (
        size >= 19 and memcmp(line, b"Sequence unavailable", 19) == 0
        or size >= 19 and memcmp(line, b"Sequenceunavailable", 19) == 0
        or size >= 19 and memcmp(line, b"No UTR is annotated", 19) == 0
        or size == 9 and memcmp(line, b"[success]", 9) == 0
    )


class ParseError(ValueError):
    """Says on which line, what is wrong and what to do."""


@cython.final
cdef class Buffer:
    """A bytearray that grows under the GIL and is filled without it."""

    cdef bytearray owner
    cdef uint8_t* data
    cdef Py_ssize_t size

    def __cinit__(self):
        self.owner = bytearray()

    cdef int reserve(self, Py_ssize_t extra) except -1:
        cdef Py_ssize_t capacity = self.size + self.size // 2 + extra
        if self.size + extra > PyByteArray_GET_SIZE(self.owner):
            PyByteArray_Resize(self.owner, capacity)
            if capacity >= HUGE_BUFFER:
                ask_for_huge_pages(<uint8_t*>PyByteArray_AS_STRING(self.owner), capacity)
        self.data = <uint8_t*>PyByteArray_AS_STRING(self.owner)
        return 0

    cdef bytearray release(self):
        PyByteArray_Resize(self.owner, self.size)
        return self.owner


@cython.final
cdef class Parser:
    """Takes whole lines that end in LF, and tells the format from the first that has content."""

    cdef uint8_t letters[256]
    cdef Buffer bases, starts, names
    cdef State state
    cdef bint in_record, whole_headers
    cdef uint8_t kinds_seen, bad_byte
    cdef uint8_t fold  # clears the bit of lower case, unless that is masked
    cdef uint8_t fourth  # T or U, once it is among the kinds seen
    cdef const uint8_t* cursor
    cdef const uint8_t* stop
    cdef Py_ssize_t record_start, name_start, qualities_due, bad_column, max_read_name_bytes
    cdef readonly Py_ssize_t line, empty_records, unknown_bases, ambiguous_bases
    cdef readonly bint dropped_names

    def __cinit__(self, bint mask_lowercase, Py_ssize_t max_read_name_bytes, bint whole_headers=False):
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
        self.max_read_name_bytes, self.whole_headers = max_read_name_bytes, whole_headers
        self.state, self.fold, self.fourth = UNDECIDED, 0xFF if mask_lowercase else 0xDF, b"A"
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
        self.cursor, self.stop = &lines[0], &lines[0] + size
        while self.cursor < self.stop:
            self.starts.reserve(8 * min(size, LINES_AT_ONCE))
            with nogil:
                fault = self.parse()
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

    cdef Fault parse(self) noexcept nogil:
        cdef const uint8_t* begin = self.cursor
        cdef const uint8_t* stop = self.stop
        cdef const uint8_t* line_start
        cdef const uint8_t* end
        cdef Py_ssize_t size, last_line = self.line + LINES_AT_ONCE
        cdef Fault fault
        while begin < stop and self.line < last_line:
            self.line += 1
            if self.state <= FASTQ_BASES and begin[0] >= b"A":
                # Most lines are plain bases, and encoding those finds their end.
                size = encode_plain(
                    begin, stop - begin, self.bases.data + self.bases.size, self.fold, self.fourth
                )
                if begin[size] == b"\n":
                    self.bases.size += size
                    if self.state == LINES:
                        self.end_bases()
                    begin += size + 1
                    continue
            line_start = begin
            self.cursor = end = <const uint8_t*>memchr(begin, b"\n", stop - begin)
            while begin < end and self.letters[begin[0]] == SPACE:
                begin += 1
            while begin < end and self.letters[(end - 1)[0]] == SPACE:
                end -= 1
            if begin < end:
                fault = self.parse_line(begin, end)
                if fault != NONE:
                    self.bad_column += begin - line_start
                    return fault
            begin = self.cursor + 1
        self.cursor = begin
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
            self.in_record, self.record_start = True, self.bases.size
            fault = self.add_bases(begin, end)
            self.close_record()
        elif first == b">":
            self.close_record()
            self.open_record(begin + 1, end)
        elif not is_remark(begin, end - begin):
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
        self.in_record = True
        self.record_start = self.bases.size
        self.name_start = self.names.size
        if self.dropped_names:
            return
        while name < end and name[0] <= 32:
            name += 1
        cdef uint8_t* target = self.names.data + self.names.size
        if self.whole_headers:
            memcpy(target, name, end - name)
            self.names.size += end - name + 1
        else:
            self.names.size += copy_word(name, self.stop - name, target) + 1
        self.names.data[self.names.size - 1] = b"\n"

    cdef inline void close_record(self) noexcept nogil:
        if not self.in_record:
            return
        self.in_record = False
        if self.bases.size == self.record_start:
            self.empty_records += 1
            self.names.size = self.name_start
        else:
            self.end_bases()

    cdef inline void end_bases(self) noexcept nogil:
        self.bases.data[self.bases.size] = UNKNOWN
        self.bases.size += 1
        self.add_start()

    cdef inline void add_start(self) noexcept nogil:
        cdef int64_t start = self.bases.size
        memcpy(self.starts.data + self.starts.size, &start, 8)
        self.starts.size += 8

    cdef Fault add_bases(self, const uint8_t* begin, const uint8_t* end) noexcept nogil:
        """Take plain stretches whole, and the 16 bytes after each one by one."""
        cdef uint8_t* target = self.bases.data + self.bases.size
        cdef const uint8_t* letters = self.letters
        cdef Py_ssize_t i = 0, size = end - begin, plain, pause, unknown = 0, ambiguous = 0
        cdef uint8_t letter, kinds = self.kinds_seen
        while i < size:
            plain = encode_plain(begin + i, size - i, target, self.fold, self.fourth)
            i, target = i + plain, target + plain
            pause = min(i + 16, size)
            while i < pause:
                letter = letters[begin[i]]
                if letter < SPACE:
                    kinds |= letter
                    unknown += letter & UNKNOWN != 0
                    ambiguous += letter & AMBIGUOUS != 0
                    target[0] = letter & CODE
                    target += 1
                elif begin[i] == 0xC2 and begin[i + 1] == 0xA0:  # a web page's no-break space
                    i += 1
                elif letter == INVALID:
                    self.bad_byte, self.bad_column = begin[i], i + 1
                    return BAD_LETTER
                i += 1
            self.fourth = b"T" if kinds & THYMINE else b"U" if kinds & URACIL else b"A"
        self.kinds_seen = kinds
        self.unknown_bases += unknown
        self.ambiguous_bases += ambiguous
        self.bases.size = target - self.bases.data
        return NONE


def names_ascend(const uint8_t[::1] names):
    """Tell whether each LF-terminated name is longer than the last, or as long and sorts after."""
    cdef Py_ssize_t size = names.shape[0], begin = 0, length, last = 0
    cdef const uint8_t* end
    with nogil:
        while begin < size:
            end = <const uint8_t*>memchr(&names[begin], b"\n", size - begin)
            length = end - &names[begin] if end else 0
            if length == 0 or length < last:
                break
            if length == last and memcmp(&names[begin - last - 1], &names[begin], last) >= 0:
                break
            begin, last = begin + length + 1, length
    return begin == size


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
