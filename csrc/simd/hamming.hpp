#pragma once
#include <vector>

#include "dna/pattern.hpp"
#include "runtime/level.hpp"

namespace motifsmith::simd {
/// Append the sites that start in a range of positions and lie within `radius` mismatches of the
/// pattern, in order. Windows with an unknown base are left out.
///
/// strands: the pattern, then its reverse complement if that counts.
template <Level>
void hamming_sites(const Sequences& sequences, Range starts, std::span<const Pattern> strands,
                   int radius, std::vector<Site>& sites);
}  // namespace motifsmith::simd
