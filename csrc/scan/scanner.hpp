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
    Scanner(Runtime& runtime, const Sequences& sequences, const LogOddsMatrix& weights,
            bool both_strands);

    /// The best site of each sequence: the leftmost on ties, and forward before reverse.
    ScoredSites best_sites() const;

    /// The sites whose score reaches `threshold`, in order.
    ScoredSites sites_above(float threshold) const;

    /// Of those, the first best of each run of overlapping ones.
    ScoredSites separate_sites_above(float threshold) const;

    /// Take each window with the probability min(1, rate * 2 ^ its rough score), and give it the
    /// inverse as its "score". In order. A rough score has each column rounded to a 254th of the
    /// range in which windows are drawn at all.
    ///
    /// log_draws: log2 of 2,048 or more evenly spaced draws, shuffled. Each stretch of windows
    /// takes its own from a place among them that depends only on `seed` and the stretch's
    /// position.
    ScoredSites draw(double rate, std::span<const float> log_draws, std::uint64_t seed) const;

private:
    Runtime& runtime_;
    Sequences sequences_;
    std::vector<ColumnScores> columns_, reverse_columns_;
};
}  // namespace motifsmith
