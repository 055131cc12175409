#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "simd/level.hpp"

namespace motifsmith {
/// What each pair of bases, 4 * first + second, loses against the best pair in two columns.
struct PairLosses {
    std::array<std::uint8_t, 16> forward, reverse;
};

/// The losses of a window that may be a site sum to less than this.
inline constexpr int fatal_loss = 255;

/// The kernel takes this many windows at a time, at most.
inline constexpr std::size_t prefilter_step = 256;

/// Append 2 * start + (1 if reverse) for each window whose losses are not fatal, in no order.
///
/// pairs:  pairs[i] codes bases i and i + 1. It must hold 2 * losses.size() more than `windows`
///         rounded up to prefilter_step; windows past `windows` may be reported.
/// losses: of columns 0 and 1, 2 and 3, and so on.
template <Level>
void prefilter(const std::uint8_t* pairs, std::size_t windows, std::span<const PairLosses> losses,
               std::vector<std::uint32_t>& passed);
}  // namespace motifsmith
