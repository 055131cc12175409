#include "text/fasta_index.hpp"

#include <cstring>

namespace motifsmith {
namespace {
using Bytes = std::int8_t __attribute__((vector_size(16)));
using Halves = std::uint64_t __attribute__((vector_size(16)));

/// Not zero in each of the 16 bytes that sorts before the letters, or is not ASCII.
Halves non_letters(const char* text) {
    Bytes bytes;
    std::memcpy(&bytes, text, sizeof bytes);
    return Halves(bytes < 'A');
}

/// Whether `size` bytes, at least 16, are all letters.
bool are_letters(const char* text, std::size_t size) {
    Halves others = non_letters(text + size - 16);
    for (std::size_t done = 0; done + 16 < size; done += 16) others |= non_letters(text + done);
    return (others[0] | others[1]) == 0;
}

std::size_t end_of_letters(std::string_view text, std::size_t next) {
    while (next + 64 <= text.size() && are_letters(&text[next], 64)) next += 64;
    while (next < text.size() && std::int8_t(text[next]) >= 'A') ++next;
    return next;
}
}  // namespace

bool FastaIndexer::feed(std::string_view chunk) {
    for (std::size_t next = 0; next < chunk.size(); ++next) {
        if (in_header_) {
            if ((next = chunk.find('\n', next)) == chunk.npos) break;
            records_.insert(records_.end(), {0, offset_ + std::int64_t(next) + 1, 0});
            in_header_ = had_last_line_ = false;
            continue;
        }
        // Nearly every line is as long as the one before.
        const std::size_t usual = records_.empty() ? 0 : records_.back();
        if (usual >= 16 && letters_ == 0 && !had_last_line_) {
            std::size_t lines = 0;
            while (next + usual < chunk.size() && chunk[next + usual] == '\n' &&
                   are_letters(&chunk[next], usual)) {
                next += usual + 1;
                ++lines;
            }
            records_.end()[-3] += lines * usual;
        }
        const std::size_t end = end_of_letters(chunk, next);
        letters_ += end - next;
        if ((next = end) == chunk.size()) break;
        in_header_ = chunk[next] == '>' && letters_ == 0;
        if (!in_header_ && (chunk[next] != '\n' || !end_line())) return false;
    }
    offset_ += chunk.size();
    return true;
}

bool FastaIndexer::end_line() {
    if (letters_ > 0) {
        if (records_.empty() || had_last_line_) return false;
        std::int64_t& usual = records_.back();
        if (usual == 0) usual = letters_;
        if (letters_ > usual) return false;
        records_.end()[-3] += letters_;
    }
    had_last_line_ = letters_ == 0 || letters_ < records_.back();
    letters_ = 0;
    return true;
}
}  // namespace motifsmith
