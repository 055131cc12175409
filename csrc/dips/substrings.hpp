#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith::dips {
/// A word that could join one of several site-sets.
struct Addition {
    double estimate;
    std::int64_t set;
    Word word;
};

/// The words of all windows of some sequences: what site-sets are made of.
class Substrings {
public:
    Substrings(Runtime& runtime, const Sequences& sequences, int width, bool both_strands);

    std::span<const Word> words() const { return words_; }

    /// The `limit` additions of highest estimate, best first, by branch and bound.
    ///
    /// sets:  site-sets of one size, end to end. None gets a word more often than it occurs.
    /// gains: [(set * width + column) * 4 + base]; an estimate is the sum over the word's bases.
    std::vector<Addition> best_additions(Runtime& runtime, std::span<const Word> sets,
                                         std::span<const double> gains, std::size_t limit) const;

private:
    int width_;
    std::vector<Word> words_;  // sorted, so that the words of each prefix are a range
};

/// For each of the 4^width words, the summed weights of the sequences of its occurrences.
std::vector<double> weigh_words(Runtime& runtime, const Sequences& sequences,
                                std::span<const double> weights, int width);
}  // namespace motifsmith::dips
