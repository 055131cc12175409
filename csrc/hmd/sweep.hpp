// The sweep tries all 4^width words, 1024 at a time.
//
// A word is a head and a tail of five letters. A walk over the heads keeps, for every window, the
// mismatches that it has left. At the end of a head, each window that has any left covers a ball
// of tails, which is a 1024-bit set in a table. The union over a sequence is the tails that it
// holds, and most heads lose their last tail after a few sequences.
#pragma once
#include <cstdint>
#include <vector>

#include "hmd/problem.hpp"

namespace motifsmith::hmd {
inline constexpr int max_tail_width = 5;

/// A set of tails, with bit t for the tail whose word is t.
struct alignas(64) TailSet {
    static constexpr std::size_t capacity = 1 << 2 * max_tail_width;
    std::uint64_t bits[capacity / 64];
};

/// What all the blocks of a sweep share.
struct SweepTables {
    explicit SweepTables(const Problem& problem);

    int tail_width, head_width;
    int block_width;                   // the letters of the head that a block fixes
    std::vector<std::uint16_t> tails;  // of the window at each position
    std::vector<TailSet> balls;        // at capacity * radius + tail, for radius 0 to tail_width
};

/// Every centre that meets the quorum, as Centres::take gives them.
std::vector<Word> sweep(Runtime& runtime, const Problem& problem, std::size_t max_centres);
}  // namespace motifsmith::hmd
