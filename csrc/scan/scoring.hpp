#pragma once
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "simd/level.hpp"

namespace motifsmith {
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
}  // namespace motifsmith
