#pragma once
#include <cstdint>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith {
/// Count the pairs of 3-letter words with 1 to `max_gap` known bases between them, on the
/// forward strand: counts[4096 * (gap - 1) + the six letters as a Word].
std::vector<std::uint32_t> count_word_pairs(Runtime& runtime, const Sequences& sequences,
                                            int max_gap);
}  // namespace motifsmith
