// Where the records of a FASTA text lie, found in one quick pass.
#pragma once
#include <cstdint>
#include <string_view>
#include <vector>

namespace motifsmith {
/// Takes the text in chunks that may end anywhere.
class FastaIndexer {
public:
    /// Returns false once the text cannot be indexed: a line holds more than letters, or a line
    /// that is not its record's last differs in length from the first.
    bool feed(std::string_view chunk);

    /// Three numbers a record, as in a .fai: its bases, the offset of the first, bases per line.
    /// The text must have ended in LF.
    std::vector<std::int64_t> records() const { return records_; }

private:
    bool end_line();

    std::vector<std::int64_t> records_;
    std::int64_t offset_ = 0;   // of the chunk
    std::int64_t letters_ = 0;  // of the line so far
    bool in_header_ = false, had_last_line_ = false;
};
}  // namespace motifsmith
