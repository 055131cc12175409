#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "stats/saddle.hpp"

namespace motifsmith {
/// The number of sequences that hold a clump, when clumps start at some `rate` per window:
/// a sum of Bernoulli variables. Scores are -ln P(at least `observed` sequences).
class SequenceCount {
public:
    /// windows: how many each sequence has.
    explicit SequenceCount(std::span<const std::int64_t> windows);

    /// How many sequences have a window. No observed count may be larger.
    std::int64_t sequences() const { return sequences_; }

    double score(double rate, std::int64_t observed) const;

    /// At least the score, at a fraction of its cost.
    double score_bound(double rate, std::int64_t observed) const;

private:
    struct Group {
        double windows, sequences;
    };
    std::vector<double> log_odds(double rate) const;
    Tilted saddle(std::span<const double> log_odds, double observed) const;

    std::vector<Group> groups_;  // sequences of equal length are one binomial
    std::int64_t sequences_ = 0;
};
}  // namespace motifsmith
