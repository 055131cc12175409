#pragma once
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith::hmd {
/// An (l, d) problem: which words lie within `mismatches` of a window in `quorum` sequences?
///
/// It holds its own text of the sequences. Each is followed by its reverse complement if both
/// strands count, and is padded with unknown bases to whole rows, so no vector spans two.
struct Problem {
    static constexpr std::size_t row = 64;
    static constexpr std::size_t max_text = 1 << 26;
    static constexpr std::size_t max_members = 8;

    Problem(Runtime& runtime, const Sequences& sequences, int width, int mismatches,
            std::size_t quorum, bool both_strands, std::size_t clique_size);

    std::size_t size() const { return starts.size() - 1; }
    std::size_t sequence_at(std::size_t position) const { return row_owners[position / row]; }
    bool is_window(std::size_t position) const { return budgets[position] >= 0; }

    int width, mismatches;
    std::size_t quorum;
    bool both_strands;
    std::size_t clique_size;                // the paper's f: a clique grows no further
    std::vector<std::uint8_t> text;         // with one spare row at the end
    std::vector<std::size_t> starts;        // of each sequence in the text, then of the spare row
    std::vector<std::size_t> forward_ends;  // where each sequence's own strand ends
    std::vector<std::uint32_t> row_owners;  // the sequence of each row
    std::vector<Word> words;                // of the window at each position
    std::vector<std::int8_t> budgets;       // `mismatches` where a window starts, otherwise -1
};

/// The distinct centres that a search has found. Any thread may add to it.
class Centres {
public:
    Centres(const Problem& problem, std::size_t limit) : problem_(problem), limit_(limit) {}

    /// Throws std::length_error once the limit is known to be passed.
    void add(Word centre);

    /// The centres in order; of a word and its reverse complement, the first if both strands count.
    std::vector<Word> take();

private:
    void compact();

    const Problem& problem_;
    std::size_t limit_;
    std::mutex mutex_;
    std::vector<Word> words_;
};
}  // namespace motifsmith::hmd
