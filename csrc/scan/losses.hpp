#pragma once
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "simd/level.hpp"

namespace motifsmith {
/// What each code loses in one column against the column's best base, on each strand.
struct ColumnLosses {
    std::array<std::uint8_t, 16> forward, reverse;
};

/// Sums of losses stop here, and no limit may be so high.
inline constexpr std::uint8_t lost = 255;

inline constexpr std::size_t loss_windows = 2048;

/// The most that each window may lose.
struct LossLimits {
    const std::uint8_t *forward, *reverse;
};

/// Write 512 * start + 256 * (1 if reverse) + loss for each window within its limit, in order.
/// Returns how many.
///
/// bases: loss_windows and a width of them. Those past the `windows` must make them lost.
/// found: room for 2 * loss_windows + 1.
template <Level>
std::size_t find_within_limits(const std::uint8_t* bases, std::size_t windows,
                               std::span<const ColumnLosses> columns, LossLimits limits,
                               std::uint32_t* found);
}  // namespace motifsmith
