#pragma once
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "dna/sequences.hpp"
#include "runtime/level.hpp"

namespace motifsmith::simd {
/// All of the w-score's model that does not depend on the candidate matrix.
///
/// Arrays are indexed by `reach` + the position at which a window starts, and are padded with
/// `reach` zeros at each end.
struct WScoreText {
    std::span<const std::int64_t> starts;  // of the sequences
    std::vector<int> widths;               // the candidate's, then each width of known motifs
    int reach;                             // the greatest of them
    bool both_strands;
    std::vector<std::uint8_t> triplets;
    // An array per width, end to end. The first turns the candidate's odds against uniform bases
    // into the odds of a site. The others are the summed odds of the known motifs' sites.
    std::variant<std::vector<float>, std::vector<double>> odds;
    int period;  // so many bases cannot overflow the forward variables; at least `reach`
};

/// Write the w-score of each candidate in a range of sequences, one candidate to a lane.
///
/// matrices[(candidate * width + column) * 4 + base]; scores[candidate * sequences + sequence].
template <Level>
void candidate_wscores(const WScoreText& text, Range sequences, std::span<const double> matrices,
                       double* scores);

/// Add the derivative of sum(slope * w-score) by the logarithm of each cell to `gradients`.
///
/// `slopes` is laid out as `scores` above, and `gradients` as `matrices`.
template <Level>
void candidate_gradients(const WScoreText& text, Range sequences, std::span<const double> matrices,
                         const double* slopes, double* gradients);
}  // namespace motifsmith::simd
