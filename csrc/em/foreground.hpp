#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dna/markov.hpp"

namespace motifsmith::em {
/// An odd number, so that one bin is centred on the summit.
inline constexpr int position_bins = 11;
inline constexpr int rank_bins = 10;
using PositionShares = std::array<double, position_bins>;
using RankShares = std::array<double, rank_bins>;

/// How many sites a sequence may hold.
enum class SiteDistribution {
    anr,    // any number: each window is a site or not, whatever the others are
    zoops,  // zero or one, so that a long repeat does not count many times
};

/// The places where a site could be: the windows under ANR, and the sequences under ZOOPS.
struct PossibleSites {
    double total = 0;
    PositionShares position{};  // shares of the total
    RankShares rank{};
    std::vector<float> windows;  // under zoops, of each sequence on the strands in use
};

/// The sequences that EM searches, with each base's probability under the background model.
/// It keeps a view of them.
///
/// Rank bins are tenths of the sequences in order. Position bins divide the signed distance from
/// the middle of a sequence, with edges that give each about as many bases.
class Foreground {
public:
    /// Sequence i has the background models[classes[i]], or models[0] if there are no classes.
    Foreground(Runtime& runtime, const Sequences& sequences, std::span<const Markov> models,
               std::span<const std::uint8_t> classes, bool both_strands,
               SiteDistribution distribution, std::uint64_t seed);

    const Sequences& sequences() const { return sequences_; }
    bool both_strands() const { return both_strands_; }
    SiteDistribution distribution() const { return distribution_; }
    std::uint64_t seed() const { return seed_; }

    /// Log2 odds of the background against uniform bases, over the positions [begin, end).
    float background(std::size_t begin, std::size_t end) const {
        return static_cast<std::int32_t>(cumulative_[end] - cumulative_[begin]) / fixed_point;
    }

    /// Log2 of uniform draws from (0, 1), to compare with log2 probabilities.
    std::span<const float> log_draws() const { return log_draws_; }

    int rank_bin(std::size_t index) const { return (index + 0.01) * bins_per_sequence_; }

    int position_bin(std::int64_t start, std::int64_t width, std::int64_t length) const {
        int bin = 0;
        for (const auto edge : edges_) bin += 2 * start + width - length >= edge;
        return bin;
    }

    /// The distances from the middle, in bases, at which the position bins meet.
    std::vector<double> position_edges() const;

    PossibleSites possible_sites(int width) const;

private:
    static constexpr float fixed_point = 65536;

    /// A stretch of known bases, by its offsets in its sequence.
    struct Run {
        std::uint32_t index, begin, end;
    };

    void sum_background(Runtime& runtime, std::span<const Markov> models,
                        std::span<const std::uint8_t> classes);
    void find_runs();
    void place_edges();

    Sequences sequences_;
    double bins_per_sequence_ = static_cast<double>(rank_bins) / sequences_.size();
    bool both_strands_;
    SiteDistribution distribution_;
    std::uint64_t seed_;
    // Within each sequence. It wraps, so differences are exact.
    std::vector<std::uint32_t> cumulative_;
    std::vector<float> log_draws_;
    std::vector<Run> runs_;
    std::array<std::int64_t, position_bins - 1> edges_;  // in half bases
};
}  // namespace motifsmith::em
