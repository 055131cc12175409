// The sweep tries all 4^width words, 65,536 at a time.
//
// A word is a head, a middle of three letters and a tail of five. Given the head, each window has
// some mismatches left. It spends them on blanks in its middle, which stand for any base, and the
// rest on a ball of tails, which is a 1024-bit set in a table. A sequence holds a middle and a tail
// if the tail is in the set of that middle with any blanks. Most heads lose their last word after
// a few sequences.
#pragma once
#include <array>
#include <cstdint>
#include <vector>

#include "hmd/problem.hpp"

namespace motifsmith::hmd {
inline constexpr int max_middle_width = 3, max_tail_width = 5;
inline constexpr std::size_t middles = 1 << 2 * max_middle_width;
inline constexpr std::size_t blank_choices = 1 << max_middle_width;
inline constexpr std::size_t blanked_middles = 5 * 5 * 5;

/// A set of tails, with bit t for the tail whose word is t.
struct alignas(64) TailSet {
    static constexpr std::size_t capacity = 1 << 2 * max_tail_width;
    std::uint64_t bits[capacity / 64];
};

/// What all the heads of a sweep share.
struct SweepTables {
    explicit SweepTables(const Problem& problem);

    /// The word whose letters, read from `first_column` round to it again, are these.
    Word word_of(Word head, Word middle, Word tail) const;

    int tail_width, middle_width, head_width;
    int first_column;  // at the word's centre, so that a head tells it from its reverse complement
    std::vector<std::uint16_t> endings;  // the middle and tail of the window at each position
    std::vector<TailSet> balls;          // at capacity * radius + tail, for radius 0 to tail_width

    /// For each middle and set of blank columns, the result as a number in base 5.
    std::array<std::array<std::uint8_t, blank_choices>, middles> blanked{};
};

/// Every centre that meets the quorum, as Centres::take gives them.
std::vector<Word> sweep(Runtime& runtime, const Problem& problem, std::size_t max_centres);

/// Add the centres that have one of the `heads`.
template <Level>
void sweep_heads(Runtime& runtime, const Problem& problem, const SweepTables& tables, Range heads,
                 Centres& centres);
}  // namespace motifsmith::hmd
