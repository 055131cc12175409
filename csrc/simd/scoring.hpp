#pragma once
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/level.hpp"

namespace motifsmith::simd {
/// A column's score for each code: the four bases, then four times that of an unknown base.
using ColumnScores = std::array<float, 8>;

/// Kernels on floats read and write whole groups of this many, and reduce each lane on its own,
/// so that every level gives the same bits.
inline constexpr std::size_t group = 16;
constexpr std::size_t whole_groups(std::size_t size) { return (size + group - 1) / group * group; }

inline constexpr std::size_t max_scored_width = 256;
inline constexpr std::size_t max_scored_windows = 2048;

/// scores[i] is the sum of the columns' scores for the window at i, for i below `windows`.
/// One with an unknown base, or past the end of `bases`, scores -infinity. `reverse_*` may be
/// empty, for one strand.
template <Level>
void score_windows(std::span<const std::uint8_t> bases, std::size_t windows,
                   std::span<const ColumnScores> columns, float* scores,
                   std::span<const ColumnScores> reverse_columns, float* reverse_scores);

/// The first index below `size` at which either array has the largest value of both. A whole group
/// after them must be readable.
template <Level>
std::size_t find_largest(const float* first, const float* second, std::size_t size);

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
}  // namespace motifsmith::simd
