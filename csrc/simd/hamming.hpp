#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/level.hpp"

namespace motifsmith::simd {
/// Append the start of every window of `bases` within `radius` mismatches of `letters`, in order.
///
/// letters: one set of bases per position, bit b for base b.
/// Windows with an unknown base are left out.
template <Level>
void hamming_matches(std::span<const std::uint8_t> bases, std::span<const std::uint8_t> letters,
                     int radius, std::vector<std::uint32_t>& starts);
}  // namespace motifsmith::simd
