#pragma once
#include <algorithm>
#include <span>
#include <vector>

#include "dna/pattern.hpp"

namespace motifsmith::seedham {
/// A window's distance to the seed for dominance: the smaller over the strands in use.
class SeedDistance {
public:
    SeedDistance(const Pattern& seed, bool both_strands)
        : seed_(seed), opposite_(both_strands ? seed.reverse_complement() : seed) {}

    int operator()(Word word) const {
        return std::min(seed_.distance(word), opposite_.distance(word));
    }

private:
    Pattern seed_, opposite_;
};

/// The sites that are strictly nearer the seed than every other window of their sequence that
/// starts within `gap` bases.
std::vector<Site> dominant_sites(Runtime& runtime, const Sequences& sequences,
                                 std::span<const Site> sites, const Pattern& seed,
                                 bool both_strands, int gap);

/// Every word within `radius` of the seed, sorted. Throws std::length_error past `max_words`.
std::vector<Word> hamming_ball(const Pattern& seed, int radius, std::size_t max_words);

/// Step 4 of SeedHam: counts[4 * column + base], from the words of the ball and their weights.
///
/// A word on the rim counts only in its mismatched columns: in any other, a change of base would
/// have left the ball. At radius 0, words count in every column.
std::vector<double> multinomial_counts(const Pattern& seed, int radius, std::span<const Word> words,
                                       std::span<const double> weights);
}  // namespace motifsmith::seedham
