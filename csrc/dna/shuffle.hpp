#pragma once
#include <cstdint>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith {
/// Shuffle each stretch of known bases, keeping its count of every word of order + 1 letters.
/// Every such shuffle is equally likely. Unknown bases stay where they are.
std::vector<std::uint8_t> shuffle(Runtime& runtime, const Sequences& sequences, int order,
                                  std::uint64_t seed);
}  // namespace motifsmith
