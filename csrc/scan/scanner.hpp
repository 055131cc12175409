#pragma once
#include <vector>

#include "dna/sequences.hpp"
#include "scan/matrix.hpp"

namespace motifsmith {
struct ScoredSites {
    std::vector<Site> sites;
    std::vector<float> scores;
};

/// Scores every window with a matrix of log2 odds. One with an unknown base scores -infinity.
class Scanner {
public:
    Scanner(Runtime& runtime, const Sequences& sequences, const Matrix& weights, bool both_strands);

    /// The best site of each sequence: the leftmost on ties, and forward before reverse.
    ScoredSites best_sites() const;

    /// The sites whose score reaches their limit, in order.
    ///
    /// limits: max_scored_windows of them, or more. With more, each stretch of windows takes its
    /// limits from a place among them that depends only on `seed` and the stretch's position.
    ScoredSites sites_reaching(std::span<const float> limits, std::uint64_t seed = 0) const;

private:
    template <class Visit>
    void for_each_stretch(Range positions, Visit visit) const;

    Runtime& runtime_;
    Sequences sequences_;
    std::vector<simd::ColumnScores> columns_, reverse_columns_;
};
}  // namespace motifsmith
