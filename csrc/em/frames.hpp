// The hot loops of EM: scoring the sampled windows, and counting their bases.
#pragma once
#include "scan/scoring.hpp"

namespace motifsmith::em {
/// Frames are the bases around windows, eight columns to a word and the first in the low four
/// bits. Word k of window i is frames[k * stride + i].
struct FrameView {
    const std::uint32_t* frames;
    std::size_t stride;
    std::size_t size;  // whole groups
};

/// odds[i] = 2 ^ (offsets[i] + the scores of the columns from `first` on).
template <Level>
void frame_odds(FrameView view, std::size_t first, std::span<const ColumnScores> columns,
                const float* offsets, float* odds);

/// Add weights[i] to counts[j][base] for the base in column `first` + j of each frame i.
template <Level>
void frame_counts(FrameView view, std::size_t first, const float* weights,
                  std::span<std::array<double, 4>> counts);
}  // namespace motifsmith::em
