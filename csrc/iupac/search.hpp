#pragma once
#include <vector>

#include "iupac/scorer.hpp"

namespace motifsmith::iupac {
struct Scored {
    Code code;
    double score;  // -ln p
};

/// The best patterns of a space in one set of sequences.
///
/// Results are sorted best first, ties by code. Of a pattern and its reverse complement, which
/// score alike on two strands, only one is returned.
class Search {
public:
    /// The runtime and the model, which must be stationary, have to outlive the search.
    Search(Runtime& runtime, const Sequences& sequences, const Markov& model, const Space& space,
           bool by_sequences);

    /// The best `keep` of all patterns that score at least `bar`.
    std::vector<Scored> best(std::size_t keep, double bar) const;

    /// The same, of the given patterns only.
    std::vector<Scored> best_among(std::span<const Code> codes, std::size_t keep, double bar) const;

private:
    void fill_table(const Markov& model);
    double largest_expected(Limits limits) const;
    std::vector<Scored> sift(Limits limits, std::size_t keep, double bar) const;

    /// Change one letter at a time while that raises the score. It may leave a sift's limits.
    Scored climb(Scored peak) const;

    Runtime& runtime_;
    Space space_;
    std::unique_ptr<Scorer> scorer_;
    // The planes that a sieve reads. Each is by word, with its last base moved to the front. The
    // search then fixes both end letters first, and they tell which of a pattern and its reverse
    // complement to skip.
    std::unique_ptr<float[]> table_;
    float likeliest_word_ = 0;  // the largest cell of the first plane
};
}  // namespace motifsmith::iupac
