#pragma once
#include <cstdint>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith {
/// The bases, with every copy but the first made unknown.
///
/// A copy is a window of 32 bases, or the whole of a sequence of 16 to 31, that occurred before on
/// either strand: a duplicated read, overlapping peaks, a young transposon or a long tandem repeat.
std::vector<std::uint8_t> mask_copies(Runtime& runtime, const Sequences& sequences);
}  // namespace motifsmith
