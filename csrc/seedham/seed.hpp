#pragma once
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith::seedham {
struct CountedWord {
    Word word = 0;
    std::uint64_t count = 0;
};

/// Which words may be the seed.
struct SeedRules {
    int width;
    bool both_strands;
    std::uint64_t least_count;
    int wanted_index;  // the palindromic index past which only the count matters
    /// If given, only words that match this one better unshifted than at any shift, on either
    /// strand. The others would give a shifted motif.
    std::optional<Word> aligned_with;
};

/// The commonest word of each palindromic index from 0 to the width; the smallest word on ties.
///
/// On both strands a word and its reverse complement are counted together, under the smaller.
/// Words may be missed that are rarer than one of the wanted index or above.
std::vector<CountedWord> commonest_words(Runtime& runtime, const Sequences& sequences,
                                         const SeedRules& rules);

/// The same choice among `words`, with their `merits` for counts.
std::vector<CountedWord> best_words(std::span<const Word> words,
                                    std::span<const std::uint64_t> merits, const SeedRules& rules);
}  // namespace motifsmith::seedham
