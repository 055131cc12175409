#pragma once
#include <vector>

#include "dna/pattern.hpp"

namespace motifsmith {
/// Every site within `radius` mismatches of `pattern`, sorted, by one pass over the bases.
///
/// A window that is near on both strands gives two sites. Windows with an unknown base give none.
/// Throws std::length_error past `max_sites`.
std::vector<Site> hamming_scan(Runtime& runtime, const Sequences& sequences, const Pattern& pattern,
                               int radius, bool both_strands, std::size_t max_sites);
}  // namespace motifsmith
